// The pointer on the chart: hover for details, drag the ground to pan, drag a bar to price a move.
import { fill, h } from "../core/dom.js";
import { count, hasDates, settings, time } from "../core/format.js";
import { actsAs } from "../core/store.js";
import { tryPlacing } from "../mediation/what-if.js";
import { factList, hasStarted, nameOf } from "../core/details.js";

/** @import {Chart} from "./chart.js" */
/** @typedef {{x: number, y: number}} Point */

const DRAG_THRESHOLD = 4;
const SNAP_SECONDS = [3600, 900, 300, 60];

/** @param {Chart} chart @param {number} ticks @returns a round time within a few pixels of it */
function snap({ view }, ticks) {
  const { unit, epoch = 0 } = settings();
  const fits = (/** @type {number} */ seconds) =>
    seconds >= unit && (seconds / unit) * view.scale < 12;
  const seconds = hasDates() && SNAP_SECONDS.find(fits);
  if (!seconds) return Math.round(ticks);
  return Math.round((Math.round((epoch + ticks * unit) / seconds) * seconds - epoch) / unit);
}

/**
 * @param {Chart} chart
 * @param {Bar} bar
 * @param {number} shift in pixels
 * @param {number} y
 * @returns {Bar | undefined} a copy, at the place where it would drop
 */
function carried(chart, bar, shift, y) {
  const { layout, view } = chart;
  if (!layout) return undefined;
  const { timeline } = layout;
  const pointed = snap(chart, timeline.time(bar.left + shift / view.scale));
  const from = timeline.unfolded(
    Math.max(layout.now, Math.abs(shift) < DRAG_THRESHOLD ? bar.from : pointed),
  );
  const left = timeline.position(from);
  const row = view.rowAt(layout, y);
  const elsewhere = row?.resource &&
    row.label !== bar.resource && { resource: row.label, top: row.top + 3 };
  return { ...bar, from, left, right: left + bar.right - bar.left, ...elsewhere };
}

/** A load is several activities, and a person's bar only follows the machine's. @param {Bar} bar */
function canCarry(bar) {
  return actsAs("planner") && !hasStarted(bar) && !bar.load && !bar.main;
}

/** @param {Chart} chart @param {Point} point */
function periodAt({ layout, view }, { x, y }) {
  if (!layout || x < view.names) return undefined;
  const ticks = layout.timeline.time(view.position(x));
  return view
    .rowAt(layout, y)
    ?.resource?.periods.find(({ from, to }) => from <= ticks && ticks < to);
}

/** @param {Chart} chart @param {Point} point */
function describe(chart, point) {
  const { dragged, hovered } = chart;
  if (dragged)
    return [
      h("strong", {}, `${dragged.resource}, ${time(dragged.from)}`),
      "Drop to see what this would cost",
    ];
  if (hovered) return [h("strong", {}, nameOf(hovered)), factList(hovered)];
  const period = periodAt(chart, point);
  return period
    ? [
        h("strong", {}, `${period.name} (${period.kind})`),
        `${time(period.from)} to ${time(period.to)}`,
        period.amount > 0 && h("span", {}, `${count(period.amount, "unit")} lost`),
      ]
    : [];
}

/** @param {Chart} chart @param {WheelEvent} event */
function onWheel(chart, event) {
  const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
  if (event.ctrlKey || event.metaKey) {
    const amount = Math.max(-50, Math.min(50, event.deltaY));
    chart.steer((view) => view.zoom(Math.exp(-amount / 150), event.offsetX));
  } else if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)) {
    chart.steer((view) => (view.origin += sideways / view.scale));
  } else return;
  event.preventDefault();
}

/** @param {Chart} chart @returns the tooltip */
export function followPointer(chart) {
  const { canvas, scroller, view } = chart;
  const tooltip = h("div", { class: "tooltip", "aria-hidden": true });
  /** @type {(Point & {bar?: Bar, origin: number, scrollTop: number, moved: boolean}) | undefined} */
  let press;

  /** @param {PointerEvent} [event] */
  function explain(event) {
    fill(tooltip, event && describe(chart, { x: event.offsetX, y: event.offsetY }));
    if (event) {
      tooltip.style.left = `${Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 8)}px`;
      tooltip.style.top = `${Math.min(event.clientY + 16, innerHeight - tooltip.offsetHeight - 8)}px`;
    }
    chart.redraw();
  }

  function letGo() {
    press = chart.dragged = chart.hovered = undefined;
    explain();
  }

  canvas.addEventListener("pointerdown", ({ offsetX: x, offsetY: y, button, pointerId }) => {
    if (button || !chart.layout) return;
    canvas.setPointerCapture(pointerId);
    const bar = view.barAt(chart.layout, x, y);
    press = { x, y, bar, origin: view.origin, scrollTop: scroller.scrollTop, moved: false };
  });
  canvas.addEventListener("pointermove", (event) => {
    const { offsetX: x, offsetY: y } = event;
    if (!press) chart.hovered = chart.layout && view.barAt(chart.layout, x, y);
    else if ((press.moved ||= Math.hypot(x - press.x, y - press.y) > DRAG_THRESHOLD)) {
      const { bar, origin, scrollTop, x: fromX, y: fromY } = press;
      if (bar && canCarry(bar)) chart.dragged = carried(chart, bar, x - fromX, y);
      else {
        chart.steer(() => (view.origin = origin - (x - fromX) / view.scale));
        scroller.scrollTop = scrollTop - (y - fromY);
      }
    }
    canvas.style.cursor = press?.moved ? "grabbing" : chart.hovered ? "pointer" : "";
    explain(event);
  });
  canvas.addEventListener("pointerup", () => {
    const { dragged } = chart;
    if (dragged) tryPlacing(dragged.order.name, dragged.step, dragged.resource, dragged.from);
    else if (press && !press.moved) chart.select(press.bar);
    letGo();
  });
  for (const name of ["pointercancel", "pointerleave"]) canvas.addEventListener(name, letGo);
  scroller.addEventListener("keydown", ({ key }) => key === "Escape" && letGo());
  canvas.addEventListener("wheel", (event) => onWheel(chart, event), { passive: false });
  return tooltip;
}
