import { button, fill, h, segments } from "../core/dom.js";
import { count, hasDates } from "../core/format.js";
import { state, update } from "../core/store.js";
import { ZOOM_STEP } from "./keyboard.js";
import { listOrders } from "./order-list.js";

/** @import {Chart} from "./chart.js" */

const IDLE = "Orders with no work in the plan";

/** @param {Chart} chart */
function searchBox(chart) {
  const input = h("input", {
    type: "search",
    placeholder: "Order, customer, resource",
    "aria-label": "Find in the plan",
  });
  let visited = -1;
  input.addEventListener("input", () => {
    visited = -1;
    chart.arrange({ search: input.value });
  });
  input.addEventListener("keydown", (event) => {
    const hits = chart.layout?.hits;
    if (event.key !== "Enter" || !hits) return;
    event.preventDefault(); // or the key would press a button of the list
    if (hits.idleFirst) listOrders(chart, IDLE, hits.idle);
    else chart.reveal(hits.bars[++visited % hits.bars.length]);
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement || !input.offsetParent)
      return;
    event.preventDefault();
    input.select();
  });
  return input;
}

/** @param {Chart} chart @param {import("./layout.js").Layout} layout */
function summary(chart, { hits, bars, orders, now }) {
  /** @param {string} label @param {string} title @param {ChartOrder[]} list */
  const opens = (label, title, list) =>
    button(label, () => listOrders(chart, title, list), { class: "text link", "data-key": title });
  if (hits && !chart.options.search.trim())
    return [
      `Following ${chart.options.follow} · `,
      button("Show all", () => chart.arrange({ follow: "" }), { class: "text link" }),
    ];
  if (hits) {
    const { length } = hits.bars;
    const idle = hits.idle.length > 0;
    return [
      length ? `${length.toLocaleString("en")} found; Enter shows each` : !idle && "Nothing found",
      length > 0 && idle && " · ",
      idle && opens(`${count(hits.idle.length, "order")} with no work`, IDLE, hits.idle),
    ];
  }
  const late = orders.filter((order) => order.late && order.end > now);
  const label = count(late.length, "late order");
  late.sort((a, b) => b.late - a.late || 0);
  return [
    `${count(bars.length, "activity", "activities")} · `,
    late.length ? opens(label, "Late orders", late) : label,
  ];
}

/** @param {import("./layout.js").Layout} layout @returns a key to the marks that the chart has */
function legend({ compares, byOrder, rows, orders }) {
  const has = (/** @type {string} */ kind) =>
    rows.some(({ resource }) => resource?.periods.some((period) => period.kind === kind));
  const marks = {
    proposed: compares,
    was: compares,
    late: orders.some(({ late }) => late),
    due: byOrder,
    outage: has("outage"),
    maintenance: has("maintenance"),
    overtime: has("overtime"),
    closed: rows.some(({ resource }) => resource?.closed.length),
  };
  return Object.entries(marks).map(
    ([name, shown]) => shown && h("li", {}, h("span", { class: `key ${name}` }), name),
  );
}

/** @param {Chart} chart */
export function toolbar(chart) {
  const zoom = (/** @type {number} */ factor) => () => chart.steer((view) => view.zoom(factor));
  const folded = h("input", {
    type: "checkbox",
    checked: true,
    onchange: () => chart.arrange({ fold: folded.checked }),
  });
  const fold = h(
    "label",
    { class: "check", title: "Narrow the times when every resource is closed" },
    folded,
    "Fold nights",
  );
  const past = h("input", {
    type: "checkbox",
    onchange: () => update({ withArchive: past.checked }),
  });
  const archive = h("label", { class: "check", hidden: true }, past, "Show archive");
  const totals = h("span", { class: "soft totals", role: "status" });
  const keys = h("ul", { class: "legend", "aria-label": "Key" });
  chart.addEventListener("layout", () => {
    if (!chart.layout) return;
    fill(totals, summary(chart, chart.layout));
    fill(keys, legend(chart.layout));
    fold.hidden = !hasDates();
    archive.hidden = !state.status?.archived;
  });
  return h(
    "div",
    { class: "toolbar" },
    segments("Rows", { resource: "By resource", order: "By order" }, (rows) =>
      chart.arrange({ byOrder: rows === "order" }),
    ),
    searchBox(chart),
    totals,
    keys,
    archive,
    fold,
    h(
      "div",
      { class: "segments", role: "group", "aria-label": "View" },
      button("−", zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" }),
      button("+", zoom(ZOOM_STEP), { "aria-label": "Zoom in" }),
      button("Fit", () => chart.fit()),
      button("Now", () => chart.goToNow()),
    ),
  );
}
