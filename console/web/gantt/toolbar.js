import { button, fill, h, segments } from "../core/dom.js";
import { count, hasDates } from "../core/format.js";
import { ZOOM_STEP } from "./keyboard.js";

/** @import {Chart} from "./chart.js" */

/** @param {Chart} chart */
function searchBox(chart) {
  const input = h("input", {
    type: "search",
    placeholder: "Find an order or resource",
    "aria-label": "Find in the plan",
  });
  const found = () => [...(chart.layout?.found ?? [])];
  input.addEventListener("input", () => chart.arrange({ search: input.value }));
  input.addEventListener("keydown", ({ key }) => {
    const bars = found();
    if (key === "Enter")
      chart.reveal(bars[(bars.findIndex((bar) => bar === chart.selected) + 1) % bars.length]);
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement || !input.offsetParent)
      return;
    event.preventDefault();
    input.select();
  });
  return input;
}

/** @param {import("./layout.js").Layout} layout */
function summary({ found, bars, orders, now }) {
  if (found)
    return found.size
      ? `${found.size.toLocaleString("en")} found; Enter shows each`
      : "Nothing found";
  const late = orders.filter((order) => order.late && order.end > now).length;
  return `${count(bars.length, "activity", "activities")} · ${count(late, "late order")}`;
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
  const totals = h("span", { class: "soft totals", role: "status" });
  const keys = h("ul", { class: "legend", "aria-label": "Key" });
  chart.addEventListener("layout", () => {
    if (!chart.layout) return;
    totals.textContent = summary(chart.layout);
    fill(keys, legend(chart.layout));
    fold.hidden = !hasDates();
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
