import { h, meter } from "../core/dom.js";
import { count, day, difference, duration, hasDates, money } from "../core/format.js";
import { answerPage, grouped, part, when } from "./answer.js";
import { columns } from "./charts.js";

const MOST_VERSIONS = 30;
/** A resource that is this full has no room to catch up. */
const TIGHT = 0.9;

/** @param {number} share */
function percent(share) {
  return `${Math.round(100 * share)}%`;
}

/** @param {number} week */
function weekOf(week) {
  return hasDates() ? day(week) : String(week);
}

/** @param {Overview["load"]} rows */
function loads(rows) {
  const resources = grouped(rows, ({ resource }) => resource);
  const weeks = resources[0]?.[1].map(({ week }) => weekOf(week)) ?? [];
  /** @param {Overview["load"][0]} cell */
  function gauge({ load, capacity, share }) {
    if (share === null) return h("span", { class: "soft" }, "closed");
    const style = share >= TIGHT ? "gauge tight" : "gauge";
    const detail = `${duration(load)} of ${duration(capacity)}`;
    return h("span", { class: style, title: detail }, meter(share), percent(share));
  }
  return part(
    "Load against capacity by week, from now on",
    ["Resource", ...weeks],
    resources.map(([resource, own]) => [h("strong", {}, resource), ...own.map(gauge)]),
    "There are no resources.",
  );
}

/** @param {Overview} answer */
function charts({ on_time: punctuality, costs }) {
  const weeks = punctuality.map(({ week, share }) => ({ label: weekOf(week), values: [share] }));
  const versions = costs.slice(-MOST_VERSIONS).map(({ version, accepted, unrepaired }) => ({
    label: `v${version}`,
    values: [accepted, unrepaired],
  }));
  return h(
    "div",
    { class: "charts" },
    weeks.length > 0 &&
      columns("Orders on time, by the week in which they are due", ["on time"], weeks, {
        words: percent,
        top: 1,
      }),
    versions.length > 0 &&
      columns(
        "What each disruption added to the cost",
        ["as repaired", "left unrepaired"],
        versions,
      ),
  );
}

/** @param {Overview} answer */
function show(answer) {
  const { in_all: all, load, on_time: punctuality, costs } = answer;
  const added = (/** @type {number | null} */ amount) =>
    amount === null ? "–" : difference(amount);
  const repairs = [...costs]
    .reverse()
    .map((each) => [
      each.version,
      when(each.time),
      each.who,
      each.events.join("; ") || each.summary,
      added(each.unrepaired),
      added(each.accepted),
      money(each.plan_cost),
      each.changed,
    ]);
  const weeks = punctuality.map(({ week, orders, on_time: kept, share }) => [
    weekOf(week),
    orders,
    kept,
    percent(share ?? 0),
  ]);
  const verdict = all.share !== null && [
    h("strong", {}, `${percent(all.share)} on time`),
    `: ${all.on_time} of ${count(all.orders, "order")} with a due date.`,
  ];
  return [
    h("p", { class: "verdict" }, verdict),
    charts(answer),
    loads(load),
    part(
      "On time",
      ["Due in the week of", "Orders#", "On time#", "Share#"],
      weeks,
      "No order has a due date.",
    ),
    part(
      "Disruptions and repairs",
      ["Version", "When", "Who", "What", "Unrepaired#", "As repaired#", "Plan's cost#", "Changes#"],
      repairs,
      "No proposal has been accepted.",
    ),
  ];
}

export function overviewPage() {
  return answerPage({
    name: "overview",
    heading: "Overview",
    purpose: "How full the plant is, how much is on time, and what disruptions have cost.",
    show,
  });
}
