// The Gantt chart: a canvas that stays still in a scrolling box, and what is selected in it.
import { h } from "../core/dom.js";
import { drawnProposal, state, watch } from "../core/store.js";
import { Brush } from "./brush.js";
import { BAR_HEIGHT, layOut } from "./layout.js";
import { paint } from "./paint.js";
import { suppose } from "./suppose.js";
import { AXIS_HEIGHT, Viewport } from "./viewport.js";

/** The most bars in a row that the first view shows; more would be too thin to read. */
const READABLE_BARS = 25;

/** Tells its listeners of "layout" and "select". */
export class Chart extends EventTarget {
  view = new Viewport();
  /** @type {import("./layout.js").LayoutOptions} */
  options = { byOrder: false, fold: true, search: "", follow: "" };
  /** @type {import("./layout.js").Layout | undefined} */
  layout;
  /** @type {Bar | undefined} */
  selected;
  /** @type {Bar | undefined} */
  hovered;
  /** @type {Bar | undefined} */
  dragged;
  /** @type {Brush | undefined} */
  #brush;
  #due = false;
  /** Until the user moves the view, it follows the plan. */
  #steered = false;

  canvas = h("canvas");
  #spacer = h("div");
  scroller = h(
    "div",
    {
      class: "scroller",
      tabindex: 0,
      role: "application",
      "aria-roledescription": "Gantt chart",
      "aria-label":
        "The plan. Arrow keys select an activity, Enter acts on it, plus and minus zoom.",
    },
    this.canvas,
    this.#spacer,
  );

  constructor() {
    super();
    new ResizeObserver(() => this.#resize()).observe(this.scroller);
    this.scroller.addEventListener("scroll", () => this.redraw());
    /** @type {unknown[]} */
    let sources = [];
    watch(["plan", "plant", "rows", "mediation", "whatIf", "chosen"], () => {
      const latest = [state.plan, state.plant, state.whatIf?.outcome, drawnProposal(), state.rows];
      if (latest.some((source, index) => source !== sources[index])) this.arrange();
      if (latest[3] && !sources[3]) this.#showChanges();
      sources = latest;
    });
    watch(["theme"], () => {
      this.#brush = undefined;
      this.redraw();
    });
  }

  /** @param {Partial<import("./layout.js").LayoutOptions>} [options] */
  arrange(options = {}) {
    Object.assign(this.options, options);
    if (!state.plan || !state.plant) return;
    const { view, selected } = this;
    const before = this.layout?.timeline;
    const [plan, plant] = suppose(state.plan, state.plant, state.whatIf?.outcome);
    const layout = (this.layout = layOut(plan, plant, drawnProposal(), state.rows, this.options));
    view.bounds = this.#extent(layout.bars);
    if (before && this.#steered) {
      const [left, right] = [view.origin, view.end].map((at) =>
        layout.timeline.position(before.time(at)),
      );
      view.scale *= (view.end - view.origin) / (right - left);
      view.origin = left;
    }
    this.hovered = undefined;
    this.#resize();
    this.dispatchEvent(new Event("layout"));
    this.select(selected && this.barOf(selected.order.name, selected.step));
  }

  /** @param {string} order @param {number} [step] its last, if none is given */
  barOf(order, step) {
    const bars = this.layout?.orders.find(({ name }) => name === order)?.bars;
    return step === undefined ? bars?.at(-1) : bars?.find((bar) => bar.step === step);
  }

  #resize() {
    const { clientWidth: width, clientHeight: height } = this.scroller;
    if (!width) return;
    const shrunk = height < this.view.height;
    Object.assign(this.view, { width, height });
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    this.#spacer.style.height = `${Math.max(0, AXIS_HEIGHT + (this.layout?.height ?? 0) - height)}px`;
    if (!this.#steered) this.#frameWhatMatters();
    if (shrunk) this.#scrollTo(this.selected ?? this.#placed());
    this.redraw();
  }

  /** @param {Bar[]} bars @returns the positions that hold them and the now line */
  #extent(bars) {
    const now = this.layout?.timeline.position(this.layout.now) ?? 0;
    let [left, right] = [now, now];
    for (const bar of bars) {
      left = Math.min(left, bar.left);
      right = Math.max(right, Number.isFinite(bar.right) ? bar.right : bar.left);
    }
    return [left, right];
  }

  /** As much of the work to come as can be read: from now, or from the first change if that is far. */
  #frameWhatMatters() {
    if (!this.layout) return;
    const { bars, rows, now } = this.layout;
    const coming = bars.filter(({ to }) => to > now);
    const [first, last] = this.#extent(bars);
    if (!coming.length) return this.view.frame(first, last);
    const [present] = this.#extent([]);
    const resources = this.options.byOrder ? (state.plant?.resources.length ?? 1) : rows.length;
    const share = Math.min(1, (READABLE_BARS * resources) / coming.length);
    const span = share * (last - present);
    const changed = coming.filter((bar) => bar.changed);
    const change = changed.reduce((least, bar) => Math.min(least, bar.left), last);
    const left = changed.length && share < 1 && change > present + 0.8 * span ? change : present;
    this.view.frame(Math.max(first, left - 0.15 * span), left + span);
  }

  /** @param {(view: Viewport) => void} move */
  steer(move) {
    this.#steered = true;
    move(this.view);
    this.view.keepPlanInSight();
    this.redraw();
  }

  fit() {
    this.steer((view) => view.frame(view.bounds[0], view.bounds[1]));
  }

  goToNow() {
    this.steer((view) => (view.origin = this.#extent([])[0] - 0.1 * (view.end - view.origin)));
  }

  /** @param {Bar | undefined} bar */
  select(bar) {
    this.selected = bar;
    this.dispatchEvent(new Event("select"));
    this.redraw();
  }

  /** Selects a bar, and scrolls as little as will show it. @param {Bar | undefined} bar */
  reveal(bar) {
    if (!bar) return;
    const { view } = this;
    if (bar.right < view.origin || bar.left > view.end - 20 / view.scale)
      this.steer(() => (view.origin = bar.left - (view.end - view.origin) / 3));
    this.#scrollTo(bar);
    this.hovered = undefined;
    this.select(bar);
  }

  /** @param {Bar | undefined} bar */
  #scrollTo(bar) {
    if (!bar) return;
    const { view, scroller } = this;
    const lowest = bar.top + 2 * BAR_HEIGHT + AXIS_HEIGHT - view.height;
    scroller.scrollTop = Math.min(bar.top - BAR_HEIGHT, Math.max(lowest, scroller.scrollTop));
  }

  /** The bar whose move the what-if asks about, if it is about one. */
  #placed() {
    const { order, step } = state.whatIf?.disruption.restrictions?.[0] ?? {};
    return order ? this.barOf(order, step) : undefined;
  }

  /** In a large plant, all that a proposal changes may lie below the rows on the screen. */
  #showChanges() {
    const { view, scroller } = this;
    const changed = this.layout?.bars.filter((bar) => bar.changed) ?? [];
    const inSight = (/** @type {Bar} */ { top }) =>
      top >= scroller.scrollTop &&
      top + BAR_HEIGHT + AXIS_HEIGHT <= scroller.scrollTop + view.height;
    this.#scrollTo(this.#placed() ?? (changed.some(inSight) ? undefined : changed[0]));
  }

  redraw() {
    if (!this.#due) requestAnimationFrame(() => this.#draw());
    this.#due = true;
  }

  #draw() {
    this.#due = false;
    const { canvas, view, layout, dragged } = this;
    if (!layout || !view.width) return;
    const [width, height] = [view.width, view.height].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const brush = (this.#brush ??= new Brush(canvas));
    brush.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    view.scrollTop = this.scroller.scrollTop;
    paint({ brush, view, layout, dragged, focus: this.hovered ?? this.selected });
  }
}
