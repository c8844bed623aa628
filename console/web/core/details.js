// An activity in words, for the tooltip, the inspector and a screen reader.
import { h } from "./dom.js";
import { duration, settings, time, title } from "./format.js";

/** @param {Bar} bar */
export function nameOf({ order, step, booking }) {
  return `${order.name}, step ${step}${booking?.name ? ` (${booking.name})` : ""}`;
}

/** It has not started, though its time may have come. @param {Booking} booking */
export function isWaiting({ begun }) {
  return ["withdrawn", "denied", "awaited"].includes(begun);
}

/** @param {{booking?: Booking}} work */
export function hasStarted({ booking }) {
  if (!booking || isWaiting(booking)) return false;
  return booking.begun !== "as_planned" || booking.start < settings().now;
}

/** @param {Booking} booking */
export function hasFinished(booking) {
  return hasStarted({ booking }) && booking.end !== null && booking.end <= settings().now;
}

/** Whether how far it has come is only taken from the plan. @param {Booking} booking */
export function isAssumed(booking) {
  if (hasFinished(booking)) return !booking.end_reported;
  return hasStarted({ booking }) && booking.begun === "as_planned";
}

/** How far it has come, and on whose word. @param {Booking} booking */
export function standingOf(booking) {
  if (isWaiting(booking)) return "not started";
  if (!hasStarted({ booking })) return "";
  const progress = hasFinished(booking) ? "finished" : "started";
  const counts = [
    booking.good && `${booking.good} good`,
    booking.scrap && `${booking.scrap} scrap`,
  ];
  return [`${progress} (${isAssumed(booking) ? "assumed" : "reported"})`, ...counts]
    .filter(Boolean)
    .join(", ");
}

/** @param {Bar} bar */
function condition(bar) {
  return [
    bar.changed && (bar.ghost ? "changed by the proposal" : "added by the proposal"),
    !bar.changed && bar.booking && standingOf(bar.booking),
    bar.booking?.pinned && "pinned",
    bar.booking?.reduced && !bar.changed && "reduced quality",
    bar.order.job?.cancelled && (bar.order.job.done ? "order delivered" : "order cancelled"),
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
