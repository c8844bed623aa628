// An activity in words, for the tooltip, the inspector and a screen reader.
import { h } from "./dom.js";
import { duration, settings, time, title } from "./format.js";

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
  const { job, late, customer } = bar.order;
  const { booking, ghost, load } = bar;
  const crew = Object.entries(bar.with).map(([role, holder]) => {
    const was = ghost && Object.hasOwn(ghost.with, role) ? ghost.with[role] : holder;
    return [title(role), was === holder ? holder : `${holder}, in place of ${was}`];
  });
  const began = booking?.began;
  /** @type {(string | false | undefined)[][]} */
  const facts = [
    ["Product", job && `${job.quantity} × ${job.product}`],
    ["Customer", customer],
    ["Makes", job?.makes],
    ["On", bar.resource + (booking && booking.amount > 1 ? `, ${booking.amount} units` : "")],
    ...crew,
    ["Load", load && `${load.length} together${booking?.family ? `, as ${booking.family}` : ""}`],
    ["From", time(bar.from)],
    ["To", time(bar.to)],
    ["Was", ghost && `${ghost.resource}, ${time(ghost.from)}`],
    ["Resumes", began !== undefined && `with ${booking?.done} done since ${time(began)}`],
    ["Due", typeof job?.due === "number" && time(job.due)],
    ["Late", late > 0 && `▲ by ${duration(late)}`],
    ["State", condition(bar)],
  ];
  return facts.filter(([, value]) => value);
}

/** @param {Bar} bar */
export function factList(bar) {
  const items = factsOf(bar).map(([term, value]) => [
    h("dt", {}, term),
    h("dd", { class: term === "Late" && "bad" }, value),
  ]);
  return h("dl", { class: "facts" }, items);
}
