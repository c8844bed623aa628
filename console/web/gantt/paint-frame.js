// What surrounds the bars: the rows and their closed time, the axis, and the now line.
import { rounded } from "./brush.js";
import { firstWhere } from "./spans.js";
import { AXIS_HEIGHT } from "./viewport.js";

/** @import {Scene} from "./paint.js" */
/** @import {Tick} from "./ticks.js" */

const NOW_WIDTH = 32;

/** @param {Scene} scene @param {Span} span @returns its left edge and its width */
function extent({ view, layout }, { from, to }) {
  const left = view.x(layout.timeline.position(from));
  return [left, view.x(layout.timeline.position(to ?? Infinity)) - left];
}

/** @param {Scene} scene @param {ChartRow[]} rows @param {{major: Tick[], minor: Tick[]}} ticks */
export function paintGround({ brush, view }, rows, { major, minor }) {
  const { colour } = brush;
  for (const { x } of minor) brush.rect(colour.wash, Math.round(x), 0, 1, view.height);
  for (const { x } of major) brush.rect(colour.line, Math.round(x), 0, 1, view.height);
  for (const { top, height } of rows)
    brush.rect(colour.wash, 0, view.y(top + height) - 1, view.width, 1);
}

/** Once under the bars and once over them, so that work can be seen to pause. @param {Scene} scene @param {ChartRow} row */
export function paintClosures(scene, row) {
  const { brush, view, layout } = scene;
  const closed = row.resource?.closed ?? layout.timeline.folds;
  const [first, last] = [view.origin, view.end].map((at) => layout.timeline.time(at));
  const y = view.y(row.top);
  for (let at = firstWhere(closed, ({ to }) => to > first); closed[at]?.from < last; at++) {
    const [left, width] = extent(scene, closed[at]);
    if (width > 1.5) brush.rect(brush.colour.closed, left, y, width, row.height);
  }
  for (const shift of row.resource?.shortfalls ?? []) {
    if (shift.to <= first || shift.from >= last) continue;
    const [[left, width], lost] = [extent(scene, shift), heightLost(row, shift)];
    brush.rect(brush.colour.closed, left, y + row.height - lost, width, lost);
  }
}

/** @param {ChartRow} row @param {Period} period @returns as much of the row as it takes of the units */
function heightLost({ height, resource }, { amount }) {
  const part = amount ? amount / Math.max(amount, resource?.capacity ?? 1) : 1;
  return Math.max(9, part * height);
}

/** @param {Scene} scene @param {ChartRow} row */
export function paintPeriods(scene, row) {
  const { brush, view } = scene;
  const y = view.y(row.top);
  for (const period of row.resource?.periods ?? []) {
    const [left, width] = extent(scene, period);
    if (left > view.width || left + width < view.names) continue;
    if (period.kind === "overtime") {
      brush.stroke(brush.colour.good, rounded(left, y + 1, width, row.height - 3), 1.5, [1.5, 2.5]);
      continue;
    }
    const broken = period.kind === "outage";
    const colour = broken ? brush.colour.bad : brush.colour.soft;
    const height = heightLost(row, period);
    const top = y + row.height - height;
    brush.rect(broken ? brush.outage : brush.maintenance, left, top + 2, width, height - 5);
    brush.stroke(colour, rounded(left + 0.5, top + 2.5, width - 1, height - 6));
    const start = Math.max(left, view.names) + 5;
    const lost = period.amount ? `−${period.amount} of ${row.resource?.capacity}` : "";
    const label = (lost ? [`${period.name} ${lost}`, lost] : [period.name]).find(
      (text) => start + brush.widthOf(text) + 8 <= left + width,
    );
    if (!label) continue;
    const line = Math.min(top + 6, y + row.height - 17);
    brush.fill(brush.colour.paper, rounded(start, line, brush.widthOf(label) + 8, 15));
    brush.text(colour, label, start + 4, line + 8);
  }
}

/** @param {Scene} scene @param {ChartRow[]} rows */
export function paintNames({ brush, view }, rows) {
  const { colour } = brush;
  brush.rect(colour.paper, 0, 0, view.names, view.height);
  brush.rect(colour.line, view.names - 1, 0, 1, view.height);
  for (const row of rows) {
    const y = view.y(row.top);
    if (row.heading) {
      brush.rect(colour.wash, 0, y, view.width, row.height);
      brush.setFont(11, 700);
      brush.text(colour.soft, row.label, 16, y + row.height / 2 + 0.5);
      continue;
    }
    brush.setFont(11);
    const note = row.note ? brush.widthOf(row.note) + 8 : 0;
    brush.text(row.order?.late ? colour.bad : colour.soft, row.note, view.names - note, y + 14);
    brush.setFont(12.5);
    brush.text(colour.ink, brush.shorten(row.label, view.names - 22 - note), 16, y + 14);
  }
}

/** @param {Scene} scene @param {{major: Tick[], minor: Tick[]}} ticks */
export function paintAxis({ brush, view, layout }, { major, minor }) {
  const { colour } = brush;
  brush.rect(colour.paper, 0, 0, view.width, AXIS_HEIGHT);
  brush.rect(colour.line, 0, AXIS_HEIGHT - 1, view.width, 1);
  brush.setFont(11.5, 700);
  major.forEach(({ x, label }, index) => {
    const left = Math.max(x, view.names) + 5;
    if (x >= view.names) brush.rect(colour.line, Math.round(x), 3, 1, AXIS_HEIGHT - 3);
    if (left + brush.widthOf(label) < (major[index + 1]?.x ?? Infinity))
      brush.text(colour.ink, label, left, 11);
  });
  brush.setFont(10.5);
  const now = view.x(layout.timeline.position(layout.now));
  for (const { x, label } of minor) {
    if (x < view.names) continue;
    brush.rect(colour.line, Math.round(x), AXIS_HEIGHT - 8, 1, 8);
    const right = x + 4 + brush.widthOf(label);
    const crossed = major.some((day) => day.x > x + 1 && day.x < right);
    if (!crossed && (right < now - NOW_WIDTH / 2 || x + 4 > now + NOW_WIDTH / 2))
      brush.text(colour.soft, label, x + 4, AXIS_HEIGHT - 10);
  }
}

/** @param {Scene} scene */
export function paintNow({ brush, view, layout }) {
  const x = Math.round(view.x(layout.timeline.position(layout.now)));
  if (x < view.names) return;
  brush.rect(brush.colour.ink, x - 1, AXIS_HEIGHT - 4, 1.5, view.height);
  brush.fill(brush.colour.ink, rounded(x - NOW_WIDTH / 2, AXIS_HEIGHT - 18, NOW_WIDTH, 15));
  brush.setFont(10.5, 700);
  brush.text(brush.colour.paper, "now", x - brush.widthOf("now") / 2, AXIS_HEIGHT - 10.5);
}
