// The marks on the time axis: round times, as close as their labels allow.
import { clock, DAY, day, hasDates, settings } from "../core/format.js";

/** @import {Timeline} from "./timeline.js" */
/** @import {Viewport} from "./viewport.js" */
/** @typedef {{x: number, label: string}} Tick */

const CLOCK_STEPS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 3 * 3600, 6 * 3600, 12 * 3600];
const [CLOCK_ROOM, DAY_ROOM, NUMBER_ROOM] = [46, 84, 70];
const MONDAY = 4 * DAY;

/** @param {number} least @returns 1, 2 or 5 times a power of ten */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return [1, 2, 5].map((digit) => digit * power).find((step) => step >= least) ?? 10 * power;
}

/**
 * A mark that falls in a fold moves to its end, or is left out.
 * @param {Viewport} view
 * @param {Timeline} timeline
 * @param {{step: number, shift: number, room: number, label: (time: number) => string, moves?: boolean}} series
 */
function marks(view, timeline, { step, shift, room, label, moves }) {
  const onGrid = (/** @type {number} */ time) => Math.floor((time + shift) / step) * step - shift;
  /** @type {Tick[]} */
  const ticks = [];
  const last = timeline.time(view.end);
  for (let time = onGrid(timeline.time(view.origin)); time < last; time += step) {
    const shown = timeline.unfolded(time);
    const x = view.x(timeline.position(shown));
    const previous = ticks[ticks.length - 1];
    const clear = !previous || x - previous.x >= room;
    if (clear && (moves || shown === time)) ticks.push({ x, label: label(shown) });
    if (shown > time) time = onGrid(shown) - (onGrid(shown) === shown && !moves ? step : 0);
  }
  return ticks;
}

/**
 * @param {Viewport} view
 * @param {Timeline} timeline
 * @returns {{major: Tick[], minor: Tick[]}}
 */
export function axisTicks(view, timeline) {
  if (!hasDates()) {
    const step = roundStep(NUMBER_ROOM / view.scale);
    return { major: [], minor: marks(view, timeline, { step, shift: 0, room: 0, label: String }) };
  }
  const { unit, epoch = 0 } = settings();
  const shift = (epoch - MONDAY) / unit;
  const seconds = CLOCK_STEPS.find(
    (step) => step >= unit && (step / unit) * view.scale >= CLOCK_ROOM,
  );
  const shownDays = ((timeline.time(view.end) - timeline.time(view.origin)) * unit) / DAY;
  const least = (shownDays * DAY_ROOM) / (view.width - view.names);
  const days = least <= 1.4 ? 1 : least <= 2 ? 2 : 7 * roundStep(least / 7);
  const major = marks(view, timeline, {
    step: (days * DAY) / unit,
    shift,
    room: DAY_ROOM * 0.85,
    label: day,
    moves: true,
  });
  const minor = seconds
    ? marks(view, timeline, { step: seconds / unit, shift, room: CLOCK_ROOM * 0.8, label: clock })
    : [];
  return { major, minor };
}
