// All that the pointer does on the chart, by keys.
import { togglePin } from "../mediation/decide.js";

/** @import {Chart} from "./chart.js" */

export const ZOOM_STEP = 1.5;

/** @param {Bar[]} bars @param {number} position */
function nearest(bars, position) {
  const distance = (/** @type {Bar} */ { left }) => Math.abs(left - position);
  return bars.reduce((best, bar) => (distance(bar) < distance(best) ? bar : best), bars[0]);
}

/** @param {Chart} chart @param {number} across @param {number} down @returns {Bar | undefined} */
function neighbour({ layout, selected, view }, across, down) {
  if (!layout) return undefined;
  if (!selected) {
    const row = view.visibleRows(layout).find(({ lanes }) => lanes.length);
    return (
      row && nearest(row.lanes.flat(), Math.max(view.origin, layout.timeline.position(layout.now)))
    );
  }
  if (across) {
    const bars = layout.rows[selected.row].lanes.flat().sort((a, b) => a.from - b.from);
    return bars[bars.indexOf(selected.load?.[0] ?? selected) + across];
  }
  for (let index = selected.row + down; layout.rows[index]; index += down) {
    const { lanes } = layout.rows[index];
    if (lanes.length) return nearest(lanes.flat(), selected.left);
  }
  return undefined;
}

/** @param {Chart} chart @param {number} way @returns the next or the previous step of the order */
function sibling({ selected }, way) {
  return selected?.order.bars[selected.order.bars.indexOf(selected.main ?? selected) + way];
}

/** @param {Chart} chart @param {() => void} inspect */
export function followKeys(chart, inspect) {
  const pan = (/** @type {number} */ part) =>
    chart.steer((view) => (view.origin += part * (view.end - view.origin)));
  const zoom = (/** @type {number} */ factor) => chart.steer((view) => view.zoom(factor));
  /** @type {Record<string, (event: KeyboardEvent) => unknown>} */
  const keys = {
    ArrowLeft: ({ shiftKey }) => (shiftKey ? pan(-0.25) : chart.reveal(neighbour(chart, -1, 0))),
    ArrowRight: ({ shiftKey }) => (shiftKey ? pan(0.25) : chart.reveal(neighbour(chart, 1, 0))),
    ArrowUp: () => chart.reveal(neighbour(chart, 0, -1)),
    ArrowDown: () => chart.reveal(neighbour(chart, 0, 1)),
    "[": () => chart.reveal(sibling(chart, -1)),
    "]": () => chart.reveal(sibling(chart, 1)),
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    0: () => chart.fit(),
    n: () => chart.goToNow(),
    p: () => chart.selected && togglePin(chart.selected),
    Enter: inspect,
    Escape: () => chart.select(undefined),
  };
  chart.scroller.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key](event);
  });
}
