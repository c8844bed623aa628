// The selected activity: its facts, and what can be done with it.
import { button, fill, h } from "../core/dom.js";
import { typedTime } from "../core/format.js";
import { openDialog } from "../forms/dialog.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { togglePin } from "../mediation/decide.js";
import { askWhatIf, placing } from "../mediation/what-if.js";
import { state } from "../core/store.js";
import { factList, factsOf, hasStarted, nameOf } from "../core/details.js";

/** @import {Chart} from "./chart.js" */

/** A drag, for those who do not drag, or who know the exact time. @param {Bar} bar */
function askWhereTo(bar) {
  const resource = new Field("resource", "Resource", { value: bar.resource, required: true });
  const start = new Field("time", "Start", { value: typedTime(bar.from), required: true });
  resource.suggest(state.plant?.resources.map((each) => each.resource) ?? []);
  const ask = () => askWhatIf(placing(bar.order.name, bar.step, resource.value, start.value));
  openDialog(`Move ${nameOf(bar)}`, (close) =>
    form([resource, start], { "See what it would cost": () => ask().then(close) }, close),
  );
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
    const pin = button(bar.booking?.pinned ? "Unpin" : "Pin", () => togglePin(bar), {
      "data-key": "pin",
      disabled: !bar.booking,
      title: "A pinned activity keeps its committed resource and start in every repair",
    });
    const dismiss = button("×", close, { class: "quiet", "aria-label": "Close" });
    const actions = h(
      "div",
      { class: "actions" },
      pin,
      button("Move…", () => askWhereTo(bar)),
    );
    return [
      h("header", {}, h("strong", {}, nameOf(bar)), dismiss),
      factList(bar),
      !hasStarted(bar) && actions,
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
