// The chart above and the mediation below, with a bar between them that can be moved.
import { empty, fill, h, waiting } from "../core/dom.js";
import { remedies } from "../disruption/remedies.js";
import { Chart } from "../gantt/chart.js";
import { inspector } from "../gantt/inspector.js";
import { followKeys } from "../gantt/keyboard.js";
import { followPointer } from "../gantt/pointer.js";
import { toolbar } from "../gantt/toolbar.js";
import { dock } from "../mediation/dock.js";
import { actsAs, state, watch } from "../core/store.js";

const KEY_STEP = 40;

/** @returns why there is no chart to show, if there is none */
function absence() {
  const { link, status, plan, planError } = state;
  if (plan)
    return (
      !plan.jobs.length &&
      !state.whatIf &&
      empty("There are no orders", "Report a new order, and the mediator plans it.")
    );
  if (planError) return empty("The plan could not be fetched", planError);
  if (link === "connecting") return waiting("Connecting…");
  if (link !== "live" || status?.failure)
    return empty("No plan to show", "It appears when the set is running.");
  return waiting(status?.waiting_for ? `Waiting for ${status.waiting_for}…` : "Loading the plan…");
}

/** @param {HTMLElement} below */
function splitter(below) {
  const bar = h("div", {
    class: "splitter",
    role: "separator",
    tabindex: 0,
    "aria-label": "Height of the mediation panel",
  });
  /** @param {number} height */
  function resize(height) {
    const percent = Math.round(Math.min(85, Math.max(6, (100 * height) / innerHeight)));
    below.style.height = `${percent}vh`;
    bar.ariaValueNow = String(percent);
  }
  bar.addEventListener("pointerdown", ({ pointerId }) => bar.setPointerCapture(pointerId));
  bar.addEventListener(
    "pointermove",
    ({ pointerId, clientY }) => bar.hasPointerCapture(pointerId) && resize(innerHeight - clientY),
  );
  bar.addEventListener("keydown", ({ key }) => {
    const way = { ArrowUp: 1, ArrowDown: -1 }[key];
    if (way) resize(below.offsetHeight + way * KEY_STEP);
  });
  return bar;
}

export function planPage() {
  const chart = new Chart();
  const details = inspector(chart);
  followKeys(chart, details.focus);
  const notice = h("div", { class: "absence" });
  const stage = h(
    "div",
    { class: "stage" },
    chart.scroller,
    notice,
    details.elements,
    followPointer(chart),
  );

  // A click in a card may also choose its proposal, which lays the chart out anew at the next frame.
  const show = (/** @type {string} */ order, /** @type {number | undefined} */ step) =>
    setTimeout(() => requestAnimationFrame(() => chart.reveal(chart.barOf(order, step))));
  const below = !actsAs("floor") && dock({ show, remedies });
  watch(["link", "status", "plan", "planError", "whatIf"], () => fill(notice, absence()));
  const parts = [toolbar(chart), stage, below && splitter(below), below];
  return { element: h("div", { class: "plan" }, parts) };
}
