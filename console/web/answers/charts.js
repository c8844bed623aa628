// Small charts in SVG. Each has its figures in a table too, so they serve the eye alone.
import { h, svg } from "../core/dom.js";
import { money, time } from "../core/format.js";

const [WIDTH, HEIGHT, LEFT, TOP, FOOT] = [400, 170, 48, 10, 22];
const MOST_LABELS = 5;

/** @param {number[]} values @param {(value: number) => string} words for the scale */
function scaleOf(values, words) {
  const least = values.reduce((low, value) => Math.min(low, value), 0);
  const most = values.reduce((high, value) => Math.max(high, value), 0) || (least ? 0 : 1);
  const y = (/** @type {number} */ value) =>
    TOP + ((most - value) / (most - least)) * (HEIGHT - TOP - FOOT);
  const clear = (/** @type {number} */ value) => !value || Math.abs(y(value) - y(0)) > 12;
  const grid = [...new Set([least, 0, most])]
    .filter(clear)
    .flatMap((value) => [
      svg("path", { class: value ? "grid" : "zero", d: `M${LEFT} ${y(value)}H${WIDTH}` }),
      svg("text", { x: LEFT - 5, y: y(value) + 3.5, "text-anchor": "end" }, words(value)),
    ]);
  return { y, grid };
}

/** @param {string} caption @param {Node[]} shapes @param {Node} [key] */
function figure(caption, shapes, key) {
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": caption },
    shapes,
  );
  return h("figure", { class: "chart" }, h("figcaption", {}, caption), picture, key);
}

/** @param {number} amount */
function brief(amount) {
  return Math.abs(amount) < 100
    ? money(amount)
    : amount.toLocaleString("en", { notation: "compact" });
}

/**
 * Columns side by side for each label. The first series is solid and the second hollow.
 * @param {string} caption
 * @param {string[]} series their names
 * @param {{label: string, values: (number | null)[]}[]} groups
 * @param {{words?: (value: number) => string, top?: number}} [scale] `top` is always in it
 */
export function columns(caption, series, groups, { words = brief, top = 0 } = {}) {
  const { y, grid } = scaleOf([top, ...groups.flatMap(({ values }) => values.map(Number))], words);
  const pitch = (WIDTH - LEFT) / groups.length;
  const width = Math.min(36, (0.8 * pitch) / series.length);
  const every = Math.ceil(groups.length / MOST_LABELS);
  const shapes = groups.flatMap(({ label, values }, index) => {
    const middle = LEFT + (index + 0.5) * pitch;
    const bars = values.flatMap((value, at) => {
      if (value === null) return [];
      const x = middle + (at - series.length / 2) * width;
      const box = { x, y: Math.min(y(value), y(0)), width, height: Math.abs(y(value) - y(0)) || 1 };
      const tip = `${label}: ${series[at]} ${words(value)}`;
      return svg("rect", { ...box, class: `series-${at}` }, svg("title", {}, tip));
    });
    const under = { x: middle, y: HEIGHT - 6, "text-anchor": "middle" };
    return index % every ? bars : [...bars, svg("text", under, label)];
  });
  const names = series.map((name, at) =>
    h("li", {}, h("span", { class: `key series-${at}` }), name),
  );
  return figure(
    caption,
    [...grid, ...shapes],
    series.length > 1 ? h("ul", { class: "legend" }, names) : undefined,
  );
}

/**
 * A level that holds from each point to the next, marked where it is below 0.
 * @param {string} caption
 * @param {{at: number, level: number}[]} points in order
 */
export function steps(caption, points) {
  const { y, grid } = scaleOf(
    points.map(({ level }) => level),
    brief,
  );
  const [first, last] = [points[0].at, points[points.length - 1].at];
  const x = (/** @type {number} */ at) =>
    LEFT + (0.96 * (WIDTH - LEFT) * (at - first)) / (last - first || 1);
  const through = (/** @type {(level: number) => number} */ clip) =>
    points.map(({ at, level }) => `H${x(at)}V${y(clip(level))}`).join("");
  const area = (/** @type {(level: number) => number} */ clip) =>
    `M${LEFT} ${y(0)}${through(clip)}H${WIDTH}V${y(0)}z`;
  return figure(caption, [
    svg("path", { class: "held", d: area((level) => Math.max(0, level)) }),
    svg("path", { class: "short", d: area((level) => Math.min(0, level)) }),
    ...grid,
    svg("path", { class: "level", d: `M${LEFT} ${y(points[0].level)}${through(Number)}H${WIDTH}` }),
    svg("text", { x: LEFT, y: HEIGHT - 6 }, time(first)),
    svg("text", { x: WIDTH, y: HEIGHT - 6, "text-anchor": "end" }, last > first && time(last)),
  ]);
}
