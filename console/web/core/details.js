// An activity in words, for the tooltip, the inspector and a screen reader.
import { h } from "./dom.js";
import { duration, settings, time } from "./format.js";

/** @param {Bar} bar */
export function nameOf({ order, step, booking }) {
  return `${order.name}, step ${step}${booking?.name ? ` (${booking.name})` : ""}`;
}

/** @param {Bar} bar */
export function hasStarted({ booking }) {
  return Boolean(booking && booking.start < settings().now);
}

/** @param {Bar} bar */
function condition(bar) {
  const progress = bar.to <= settings().now ? "finished" : "started";
  return [
    bar.changed && (bar.ghost ? "changed by the proposal" : "added by the proposal"),
    hasStarted(bar) && progress,
    bar.booking?.pinned && "pinned",
    bar.booking?.reduced && !bar.changed && "reduced quality",
    bar.order.job?.cancelled && "order cancelled",
  ]
    .filter(Boolean)
    .join(", ");
}

/** @param {Bar} bar @returns pairs of a term and its value */
export function factsOf(bar) {
  const { job, late } = bar.order;
  const facts = {
    Product: job && `${job.quantity} × ${job.product}`,
    On: bar.resource,
    From: time(bar.from),
    To: time(bar.to),
    Was: bar.ghost && `${bar.ghost.resource}, ${time(bar.ghost.from)}`,
    Due: typeof job?.due === "number" && time(job.due),
    Late: late > 0 && `▲ by ${duration(late)}`,
    State: condition(bar),
  };
  return Object.entries(facts).flatMap(([term, value]) => (value ? [[term, value]] : []));
}

/** @param {Bar} bar */
export function factList(bar) {
  const items = factsOf(bar).map(([term, value]) => [
    h("dt", {}, term),
    h("dd", { class: term === "Late" && "bad" }, value),
  ]);
  return h("dl", { class: "facts" }, items);
}
