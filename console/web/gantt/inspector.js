// The selected activity: its facts, and what can be done with it.
import { factList, factsOf, hasStarted, nameOf } from "../core/details.js";
import { button, fill, firstFew, h } from "../core/dom.js";
import { actsAs } from "../core/store.js";
import { togglePin } from "../mediation/decide.js";
import { askWhereTo } from "./move.js";
import { reached } from "./pegging.js";

/** @import {Chart} from "./chart.js" */

const MOST_LINKS = 4;

/** @param {Chart} chart @param {Bar} bar @returns the ways to the rest of its load and of its chain */
function links(chart, { order, load, step }) {
  /** @param {string} heading @param {(Bar | undefined)[]} bars */
  function list(heading, bars) {
    const items = firstFew(
      `${heading} ${order.name} ${step}`,
      bars.flatMap((bar) => bar ?? []),
      MOST_LINKS,
      (bar) => {
        const { name, customer, job, late } = bar.order;
        const about = [customer ?? job?.makes, late > 0 && "▲ late"].filter(Boolean).join(", ");
        const link = button(name, () => chart.reveal(bar), { class: "text link" });
        return h("div", {}, link, about && h("span", { class: "soft" }, ` ${about}`));
      },
    );
    return items.length > 0 && h("section", {}, h("h4", {}, heading), items);
  }
  const customers = reached(order, "feeds").filter(
    (each) => !each.job?.makes && !order.feeds.includes(each),
  );
  return [
    list("In this load", load?.filter((bar) => bar.order !== order || bar.step !== step) ?? []),
    list(
      "Its parts come from",
      order.parts.map(({ bars }) => bars.at(-1)),
    ),
    list(
      "It feeds",
      order.feeds.map(({ bars }) => bars[0]),
    ),
    list(
      "And through those",
      customers.map(({ bars }) => bars[0]),
    ),
  ];
}

/** @param {Chart} chart @param {Bar} bar */
function actions(chart, bar) {
  const { name, parts, feeds } = bar.order;
  const followed = chart.options.follow === name;
  const follow = () => chart.arrange({ follow: followed ? "" : name });
  const movable = actsAs("planner") && !hasStarted(bar);
  const pinned = bar.booking?.pinned && !bar.changed;
  return [
    movable &&
      button(pinned ? "Unpin" : "Pin", () => togglePin(bar), {
        "data-key": "pin",
        title: "A pinned activity keeps this resource and start in every repair",
      }),
    movable && button("Move…", () => askWhereTo(bar)),
    parts.length + feeds.length > 0 &&
      button("Follow", follow, {
        "aria-pressed": followed,
        title: "Fade all but this order, its parts and the orders that it feeds",
      }),
  ];
}

/** @param {Chart} chart */
export function inspector(chart) {
  const element = h("aside", { class: "inspector", "aria-label": "Selected activity" });
  const spoken = h("div", { class: "unseen", "aria-live": "polite" });

  function close() {
    chart.select(undefined);
    chart.scroller.focus();
  }

  /** @param {Bar} bar */
  function contents(bar) {
    const dismiss = button("×", close, { class: "quiet", "aria-label": "Close" });
    return [
      h("header", {}, h("strong", {}, nameOf(bar)), dismiss),
      factList(bar),
      h("div", { class: "actions" }, actions(chart, bar)),
      ...links(chart, bar),
    ];
  }

  chart.addEventListener("select", () => {
    const bar = chart.selected;
    fill(element, bar && contents(bar));
    element.classList.toggle("left", Boolean(bar && chart.view.x(bar.left) > chart.view.width / 2));
    spoken.textContent = bar
      ? [nameOf(bar), ...factsOf(bar).map((fact) => fact.join(" "))].join(". ")
      : "";
  });
  element.addEventListener("keydown", ({ key }) => key === "Escape" && close());

  function focus() {
    const first =
      element.querySelector(".actions button:enabled") ?? element.querySelector("button");
    if (first instanceof HTMLElement) first.focus();
  }
  return { elements: [element, spoken], focus };
}
