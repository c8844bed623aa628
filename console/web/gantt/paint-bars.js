// The activities. Each state has a shape or a weight as well as a colour.
import { isAssumed, isWaiting } from "../core/details.js";
import { rounded } from "./brush.js";
import { BAR_HEIGHT, GHOST_HEIGHT } from "./layout.js";
import { firstWhere } from "./spans.js";

/** @import {Scene} from "./paint.js" */

const MIDDLE = BAR_HEIGHT / 2;
/** Narrower bars than this are plain rectangles, which cost a tenth as much. */
const DETAILED = 10;
/** A lane is crowded with a bar in every so many pixels. */
const CROWDED = 6;

/** @param {Scene} scene @param {Bar} bar */
function boxOf({ view }, bar) {
  const x = view.x(bar.left);
  return { x, y: view.y(bar.top), width: Math.max(2, view.x(bar.right) - x - 1) };
}

/** @param {Scene} scene @param {Bar[]} lane */
function visible({ view }, lane) {
  const { origin, end } = view;
  return lane.slice(
    firstWhere(lane, ({ right }) => right >= origin),
    firstWhere(lane, ({ left }) => left > end),
  );
}

/** @param {Scene} scene @param {Bar} bar */
function fade({ brush, layout }, bar) {
  brush.context.globalAlpha = !layout.found || layout.found.has(bar) ? 1 : 0.25;
}

/**
 * Slivers too thin to tell apart are drawn as one stretch of busy time.
 * @param {Scene} scene
 * @param {string} colour
 * @param {Bar[]} slivers of one lane
 */
function paintStretches(scene, colour, slivers) {
  const { brush, view } = scene;
  for (let at = 0; at < slivers.length; at++) {
    const first = slivers[at];
    while ((slivers[at + 1]?.left - slivers[at].right) * view.scale < 1) at++;
    const { x, y } = boxOf(scene, first);
    fade(scene, first);
    brush.rect(colour, x, y, Math.max(1, view.x(slivers[at].right) - x), BAR_HEIGHT);
  }
}

/** @param {Scene} scene @param {Bar} bar */
function paintBar(scene, bar) {
  const { brush, layout } = scene;
  const { x, y, width } = boxOf(scene, bar);
  const muted =
    layout.compares || (bar.to <= layout.now && !(bar.booking && isWaiting(bar.booking)));
  const usual = muted ? brush.colour.kept : brush.tints[bar.order.tint];
  const colour = bar.changed ? brush.colour.accent : usual;
  fade(scene, bar);
  if (width < DETAILED) brush.rect(colour, x, y, width, BAR_HEIGHT);
  else brush.fill(colour, rounded(x, y, width, BAR_HEIGHT));
  if (width >= DETAILED && !bar.changed && bar.booking && isAssumed(bar.booking))
    brush.stroke(brush.colour.soft, rounded(x, y, width, BAR_HEIGHT), 1, [2, 2]);
}

/** @param {Scene} scene @param {ChartRow} row */
export function paintBars(scene, row) {
  const { brush, view, layout } = scene;
  for (const lane of row.lanes) {
    const bars = visible(scene, lane);
    const crowded = bars.length * CROWDED > view.width;
    const stands = (/** @type {Bar} */ bar) =>
      !crowded || layout.found?.has(bar) || (bar.right - bar.left) * view.scale > DETAILED;
    const slivers = (/** @type {boolean} */ changed) =>
      bars.filter((bar) => bar.changed === changed && !stands(bar));
    paintStretches(scene, brush.colour.kept, slivers(false));
    paintStretches(scene, brush.colour.accent, slivers(true));
    for (const bar of bars.filter(stands)) paintBar(scene, bar);
  }
  brush.context.globalAlpha = 1;
}

/** Where an outage or maintenance, which has a label of its own, interrupts. @param {Scene} scene @param {Bar} bar */
function nextStop({ layout, view }, bar) {
  const stops = (layout.rows[bar.row].resource?.periods ?? []).filter(
    ({ kind, from, amount }) => kind !== "overtime" && !amount && from >= bar.from,
  );
  return view.x(layout.timeline.position(Math.min(...stops.map(({ from }) => from))));
}

/** @param {Bar} bar @param {boolean} byOrder @returns from the longest to the shortest */
function labelsOf({ order: { name }, step: number, booking, resource, main, load }, byOrder) {
  const step = booking?.name || `step ${number}`;
  if (byOrder) return [`${step} · ${resource}`, resource, step];
  if (load) {
    const names = load.map(({ order }) => order.name).join(" + ");
    return [names, `${name} +${load.length - 1}`, `×${load.length}`];
  }
  return [
    main ? `${name} on ${resource}` : `${name} ${step}`,
    name,
    /\d+$/.exec(name)?.[0] ?? name,
  ];
}

/** @param {Scene} scene @param {Bar} bar */
function paintLabel(scene, bar) {
  const { brush, view, layout } = scene;
  const { x, y, width } = boxOf(scene, bar);
  const colour = bar.changed ? brush.colour["on-accent"] : brush.colour.ink;
  let left = Math.max(x, view.names) + 3;
  if (bar.booking?.pinned) {
    brush.fill(colour, new Path2D(`M${left - 1} ${y + 3}h8l-2 2v3l2 3h-3l-1 5l-1 -5h-3l2 -3v-3z`));
    left += 9;
  }
  const room = Math.min(x + width, nextStop(scene, bar)) - left - 2;
  if (room < DETAILED) return;
  const label = labelsOf(bar, layout.byOrder).find((text) => brush.widthOf(text) <= room);
  if (label) brush.text(colour, label, left, y + MIDDLE + 0.5);
}

/** @param {Scene} scene @param {Bar} bar the last of a late order */
function paintLateness(scene, bar) {
  const { x, y, width } = boxOf(scene, bar);
  const { brush } = scene;
  const triangle = new Path2D(`M${x + width - 7} ${y + 7}l6 -10l6 10z`);
  if (width >= DETAILED / 2) brush.stroke(brush.colour.bad, rounded(x, y, width, BAR_HEIGHT), 1.5);
  brush.stroke(brush.colour.paper, triangle, 2);
  brush.fill(brush.colour.bad, triangle);
}

/** @param {Scene} scene @param {ChartRow} row */
export function paintMarks(scene, row) {
  const { brush, view, layout } = scene;
  const ghosts = new Path2D();
  const crowded = row.ghosts.length * CROWDED > view.width;
  for (const ghost of row.ghosts) {
    const { x, y, width } = boxOf(scene, ghost);
    if (x < view.width && x + width > view.names && (width > 2 || !crowded))
      ghosts.rect(Math.round(x) + 0.5, y + 0.5, Math.round(width) - 1, GHOST_HEIGHT - 1);
  }
  brush.stroke(brush.colour.soft, ghosts, 1, [3, 2]);

  let marked = -Infinity; // Marks of lateness that would cover each other are left out.
  for (const bar of row.lanes.flatMap((lane) => visible(scene, lane))) {
    const labelled = bar.booking?.pinned || (bar.right - bar.left) * view.scale > DETAILED;
    const edge = view.x(bar.right);
    const late =
      !bar.main && bar.order.late && bar.to === bar.order.end && Math.abs(edge - marked) > DETAILED;
    if (late) marked = edge;
    if (labelled || late) fade(scene, bar);
    if (labelled) paintLabel(scene, bar);
    if (late) paintLateness(scene, bar);
  }
  brush.context.globalAlpha = 1;

  const due = row.order?.job?.due;
  if (typeof due !== "number") return;
  const diamond = `M${view.x(layout.timeline.position(due))} ${view.y(row.top) + 7}l5 5l-5 5l-5 -5z`;
  brush.stroke(brush.colour.paper, new Path2D(diamond), 2);
  brush.fill(brush.colour.ink, new Path2D(diamond));
}

/** A line from each lot that feeds the order, and to each order that it feeds. @param {Scene} scene @param {ChartOrder} order */
function paintFeeding(scene, order) {
  const ties = [
    ...order.parts.map((part) => [part, order]),
    ...order.feeds.map((fed) => [order, fed]),
  ];
  for (const [maker, user] of ties) {
    const last = maker.bars.find(({ to }) => to === maker.end);
    const first = user.bars.find(({ from }) => from >= maker.end) ?? user.bars[0];
    if (!last || !first) continue;
    const [start, end] = [boxOf(scene, last), boxOf(scene, first)];
    const line = `M${start.x + start.width} ${start.y + MIDDLE}L${end.x} ${end.y + MIDDLE}`;
    scene.brush.stroke(scene.brush.colour.good, new Path2D(line), 1.5);
    for (const { x, y, width } of [start, end])
      scene.brush.stroke(scene.brush.colour.good, rounded(x, y, width, BAR_HEIGHT), 2);
  }
}

/** Outlines one bar and its order's others, and ties each to where it was. @param {Scene} scene @param {Bar} focus */
export function paintFocus(scene, focus) {
  const { brush } = scene;
  paintFeeding(scene, focus.order);
  for (const bar of focus.order.bars.flatMap((each) => [each, ...each.echoes])) {
    const { x, y, width } = boxOf(scene, bar);
    const grow = bar === focus ? 1.5 : 0;
    const outline = rounded(x - grow, y - grow, width + 2 * grow, BAR_HEIGHT + 2 * grow);
    brush.stroke(brush.colour.ink, outline, bar === focus ? 2 : 1);
    if (!bar.ghost || bar.main) continue;
    const was = boxOf(scene, bar.ghost);
    brush.rect(brush.colour.ink, was.x, was.y, was.width, GHOST_HEIGHT);
    brush.stroke(
      brush.colour.ink,
      new Path2D(`M${was.x} ${was.y + 2}L${x} ${y + MIDDLE}`),
      1,
      [2, 2],
    );
  }
}

/** @param {Scene} scene @param {Bar} dragged a copy of the bar, at the place where it would drop */
export function paintDragged(scene, dragged) {
  const { brush } = scene;
  const { x, y, width } = boxOf(scene, dragged);
  const outline = rounded(x, y, width, BAR_HEIGHT);
  brush.fill(brush.colour.paper, outline);
  brush.stroke(brush.colour.accent, outline, 2, [4, 2]);
  paintLabel(scene, { ...dragged, changed: false });
}
