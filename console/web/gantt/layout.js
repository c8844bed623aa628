// Gives every bar its row and its place, once for each plan, so that a frame has only to draw.
import { duration, hasDates, settings } from "../core/format.js";
import { composeOrders, composeResources } from "./compose.js";
import { chainOf, peg } from "./pegging.js";
import { find } from "./search.js";
import { intersect } from "./spans.js";
import { Timeline } from "./timeline.js";

export const BAR_HEIGHT = 18;
export const GHOST_HEIGHT = 4;
const LANE = BAR_HEIGHT + 2;
const [ABOVE, BELOW, HEADING] = [3, 5, 18];
const FOLD_SECONDS = 1800;

/** @typedef {{byOrder: boolean, fold: boolean, search: string, follow: string}} LayoutOptions */
/** @typedef {ReturnType<typeof layOut>} Layout */

/**
 * @param {string} label
 * @param {Partial<ChartRow>} rest
 * @returns {ChartRow}
 */
function rowOf(label, rest) {
  return {
    label,
    note: "",
    heading: false,
    top: 0,
    height: HEADING,
    lanes: [],
    ghosts: [],
    ...rest,
  };
}

/**
 * @param {Resource[]} resources
 * @param {Bar[]} bars any that are on a resource that the plant did not list get a row too
 */
function resourceRows(resources, bars) {
  const known = new Set(resources.map(({ resource }) => resource));
  const held = bars.flatMap((bar) => [bar.resource, ...Object.values(bar.with)]);
  const strays = [...new Set(held)].filter((name) => !known.has(name));
  const rows = resources.flatMap((resource, index) => {
    const { factory, capacity } = resource;
    const note = capacity > 1 ? `×${capacity}` : capacity ? "" : "no answer";
    const row = rowOf(resource.resource, { resource, note });
    const alone = factory === resource.resource && resources[index + 1]?.factory !== factory;
    const first = resources[index - 1]?.factory !== factory;
    return first && !alone ? [rowOf(factory, { heading: true }), row] : [row];
  });
  return [...rows, ...strays.map((name) => rowOf(name, {}))];
}

/** @param {ChartOrder} order */
function orderRow(order) {
  const idle = order.job?.cancelled ? "cancelled" : order.bars.length ? "" : "not planned";
  return rowOf(order.name, { order, note: order.late ? `▲ ${duration(order.late)}` : idle });
}

/** @param {Bar[]} bars of a batch resource @returns one for each load, which stands for the rest */
function loadsOf(bars) {
  /** @type {Map<string, Bar[]>} */
  const loads = new Map();
  const weight = (/** @type {Bar} */ bar) => 2 * Number(bar.changed) + Number(bar.order.late > 0);
  for (const bar of bars.sort((a, b) => weight(b) - weight(a))) {
    const key = `${bar.from} ${bar.to}`;
    loads.set(key, [...(loads.get(key) ?? []), bar]);
  }
  for (const load of loads.values()) if (load.length > 1) for (const bar of load) bar.load = load;
  return [...loads.values()].map(([first]) => first);
}

/** @param {Bar[]} bars */
function stack(bars) {
  /** @type {Bar[][]} */
  const lanes = [];
  for (const bar of bars.sort((a, b) => a.from - b.from || a.to - b.to)) {
    const lane = lanes.find((others) => others[others.length - 1].to <= bar.from);
    if (lane) lane.push(bar);
    else lanes.push([bar]);
  }
  return lanes;
}

/**
 * @param {ChartRow[]} rows each with all of its bars in one lane
 * @param {Timeline} timeline
 * @returns the height of them all
 */
function place(rows, timeline) {
  let top = 0;
  rows.forEach((row, index) => {
    const put = (/** @type {Bar} */ bar, /** @type {number} */ y) =>
      Object.assign(bar, {
        left: timeline.position(bar.from),
        right: timeline.position(bar.to),
        top: y,
        row: index,
      });
    row.top = top;
    row.lanes = stack(row.resource?.batch ? loadsOf(row.lanes[0] ?? []) : (row.lanes[0] ?? []));
    if (!row.heading) row.height = ABOVE + Math.max(1, row.lanes.length) * LANE + BELOW;
    row.lanes.forEach((lane, at) => {
      for (const bar of lane.flatMap((each) => each.load ?? each))
        put(bar, top + ABOVE + at * LANE);
    });
    row.ghosts.forEach((ghost) => put(ghost, top + row.height - BELOW - 1));
    top += row.height;
  });
  return top;
}

/** @param {Resource[]} resources @param {boolean} fold */
function timelineOf(resources, fold) {
  const known = resources.filter(({ capacity }) => capacity); // Their factories answered.
  if (!fold || !hasDates() || !known.length) return new Timeline([], 0);
  const closed = known.map((resource) => resource.closed).reduce(intersect);
  return new Timeline(closed, FOLD_SECONDS / settings().unit);
}

/** @param {ChartOrder[]} orders @param {LayoutOptions} options @returns what is to stand out */
function pick(orders, { search, follow }) {
  if (search.trim()) return find(orders, search);
  const followed = orders.find(({ name }) => name === follow);
  const bars = followed && chainOf(followed).flatMap((order) => order.bars);
  return bars && { bars: bars.sort((a, b) => a.from - b.from), idle: [], idleFirst: false };
}

/**
 * @param {Plan} plan
 * @param {Plant} plant
 * @param {Proposal | undefined} proposal
 * @param {State["rows"]} tables
 * @param {LayoutOptions} options
 */
export function layOut(plan, plant, proposal, tables, options) {
  const { byOrder, fold } = options;
  const { orders, ghosts } = composeOrders(plan, proposal, tables.orders);
  peg(orders, tables);
  const resources = composeResources(plant, proposal);
  const bars = orders.flatMap((order) => order.bars);
  const rows = byOrder ? orders.map(orderRow) : resourceRows(resources, [...bars, ...ghosts]);

  const named = new Map(rows.filter(({ heading }) => !heading).map((row) => [row.label, row]));
  /** @param {Bar} bar @param {(row: ChartRow) => Bar[]} listOf */
  function enter(bar, listOf) {
    const add = (/** @type {string} */ name, /** @type {Bar} */ each) =>
      listOf(/** @type {ChartRow} */ (named.get(name))).push(each);
    add(byOrder ? bar.order.name : bar.resource, bar);
    for (const holder of byOrder ? [] : new Set(Object.values(bar.with))) {
      const echo = { ...bar, main: bar };
      bar.echoes.push(echo);
      add(holder, echo);
    }
  }
  for (const bar of bars) enter(bar, (row) => (row.lanes[0] ??= []));
  for (const ghost of ghosts) enter(ghost, (row) => row.ghosts);

  const timeline = timelineOf(resources, fold);
  const height = place(rows, timeline);
  const { now } = plan.settings;
  const compares = Boolean(proposal && (proposal.placed.length || ghosts.length));
  const hits = pick(orders, options);
  const found = hits && new Set(hits.bars.flatMap((bar) => [bar.load?.[0] ?? bar, ...bar.echoes]));
  return {
    rows,
    bars,
    orders,
    timeline,
    height,
    now,
    byOrder,
    compares,
    hits,
    found,
  };
}
