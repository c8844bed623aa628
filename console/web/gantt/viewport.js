// Which part of the chart is on the screen, and what lies under a point.
import { settings } from "../core/format.js";
import { BAR_HEIGHT } from "./layout.js";
import { firstWhere } from "./spans.js";

/** @import {Layout} from "./layout.js" */

export const AXIS_HEIGHT = 38;
/** In pixels. */
const [WIDEST_TICK, WIDEST_MINUTE] = [240, 20];
/** How many times the plan's length the view may hold. */
const MOST_PLANS = 3;
const REACH = 3;

export class Viewport {
  width = 0;
  height = 0;
  /** The position at the left edge of the bars, and the pixels for each unit of position. */
  origin = 0;
  scale = 1;
  scrollTop = 0;
  /** The positions of the plan's two ends, which the view does not lose sight of. */
  bounds = [0, 1];

  /** The width of the column of names. */
  get names() {
    return this.width < 600 ? 112 : 168;
  }

  /** @param {number} scale @returns the nearest that makes sense */
  #limit(scale) {
    const widest = Math.min(WIDEST_TICK, (WIDEST_MINUTE * settings().unit) / 60 || Infinity);
    const length = Math.max(1, this.bounds[1] - this.bounds[0]);
    return Math.min(widest, Math.max(scale, (this.width - this.names) / (MOST_PLANS * length)));
  }

  keepPlanInSight() {
    const margin = 0.9 * (this.end - this.origin);
    const [first, last] = this.bounds;
    this.origin = Math.min(last - margin / 9, Math.max(first - margin, this.origin));
  }

  /** @param {number} position @returns a pixel, kept near the screen, where a canvas is exact */
  x(position) {
    const x = this.names + (position - this.origin) * this.scale;
    return Math.min(this.width + 1000, Math.max(-1000, x));
  }

  /** @param {number} top */
  y(top) {
    return AXIS_HEIGHT + top - this.scrollTop;
  }

  /** @param {number} x */
  position(x) {
    return this.origin + (x - this.names) / this.scale;
  }

  get end() {
    return this.position(this.width);
  }

  /** @param {number} left @param {number} right */
  frame(left, right) {
    const span = Math.max(right - left, 1);
    this.scale = this.#limit(Math.max(100, this.width - this.names) / (1.05 * span));
    this.origin = left - 0.02 * span;
  }

  /** @param {number} factor @param {number} [x] the pixel that stays where it is */
  zoom(factor, x = (this.names + this.width) / 2) {
    const anchor = this.position(x);
    this.scale = this.#limit(this.scale * factor);
    this.origin += anchor - this.position(x);
  }

  /** @param {Layout} layout */
  visibleRows({ rows }) {
    const first = firstWhere(rows, ({ top, height }) => top + height > this.scrollTop);
    return rows.slice(
      first,
      firstWhere(rows, ({ top }) => this.y(top) >= this.height),
    );
  }

  /** @param {Layout} layout @param {number} y @returns {ChartRow | undefined} */
  rowAt({ rows }, y) {
    if (y < AXIS_HEIGHT) return undefined;
    return rows[firstWhere(rows, ({ top, height }) => this.y(top + height) > y)];
  }

  /** @param {Layout} layout @param {number} x @param {number} y */
  barAt(layout, x, y) {
    const lanes = x > this.names ? this.rowAt(layout, y)?.lanes : [];
    const lane = lanes?.find(([{ top }]) => y <= this.y(top) + BAR_HEIGHT + 1) ?? [];
    const index = firstWhere(lane, ({ right }) => this.x(right) >= x);
    /** @param {Bar | undefined} bar */
    const near = (bar) => bar && this.x(bar.left) - REACH <= x && x <= this.x(bar.right) + REACH;
    return [lane[index], lane[index - 1]].find(near);
  }
}
