// What a proposal decides: what moves where, what is bought and who is late. Then what follows.
import { button, firstFew, fold, h, table } from "../core/dom.js";
import { count, difference, time } from "../core/format.js";
import { state } from "../core/store.js";
import { openDialog } from "../forms/dialog.js";

/** @typedef {(order: string, step?: number) => void} ShowOrder */

/** So many of each group are shown at first, so that no group buries the next. */
const MOST_OF_A_GROUP = 2;
const MOVES = ["move", "option", "quality", "interrupt"];
const CUSTOMERS = ["late", "decline"];
const ABOUT_ORDERS = [...MOVES, "late", "holding", "transport", "wait", "change"];

/** @param {Mediation} mediation @returns a way to look up committed work, if we hold its plan */
function committed({ revision }) {
  const jobs = revision === state.plan?.revision ? state.plan.jobs : [];
  const byName = new Map(jobs.map((job) => [job.order, job]));
  return (/** @type {Placement} */ { order, step }) =>
    byName.get(order)?.bookings.find((booking) => booking.step === step);
}

/** A move that has no price is no relaxation, but is still a decision. @param {Mediation} mediation @param {Proposal} proposal */
function freeMoves(mediation, { placed, relaxations }) {
  const bookingOf = committed(mediation);
  const priced = relaxations.filter(({ kind }) => MOVES.includes(kind));
  const told = new Set(priced.map(({ subject, step }) => `${step} ${subject}`));
  return placed.flatMap((placement) => {
    const { order, step, resource, with: crew = {} } = placement;
    const was = bookingOf(placement);
    if (!was || told.has(`${step} ${order}`)) return [];
    const changes = [
      was.resource !== resource && `moves from ${was.resource} to ${resource}`,
      ...Object.entries(was.with ?? {}).map(
        ([role, holder]) =>
          crew[role] && crew[role] !== holder && `has ${crew[role]} as ${role}, not ${holder}`,
      ),
    ].filter(Boolean);
    const text = `${order} step ${step} ${changes.join(" and ")}`;
    const move = { kind: "move", owner: "", subject: order, step, text, cost: 0 };
    return changes.length ? { ...move, side_effect: false } : [];
  });
}

/** @param {string} id @param {Relaxation} relaxation @param {ShowOrder} show */
function line(id, { kind, owner, subject, step, text, cost }, show) {
  const words = ABOUT_ORDERS.includes(kind)
    ? button(text, () => show(subject, step), {
        class: "text",
        "data-key": `${id} ${text}`,
        title: "Show it in the chart",
      })
    : h("span", {}, text);
  return h(
    "div",
    { class: "give" },
    h("span", { class: `tag ${kind}`, title: owner && `Borne by ${owner}` }, kind),
    words,
    h("span", { class: "number" }, cost ? difference(cost) : ""),
  );
}

/** @param {Mediation} mediation @param {Proposal} proposal @param {ShowOrder} show */
export function gives(mediation, proposal, show) {
  const { id, relaxations } = proposal;
  const decisions = relaxations.filter(({ side_effect }) => !side_effect);
  const effects = relaxations.filter(({ side_effect }) => side_effect);
  const groups = [
    [...decisions.filter(({ kind }) => MOVES.includes(kind)), ...freeMoves(mediation, proposal)],
    decisions.filter(({ kind }) => !MOVES.includes(kind) && !CUSTOMERS.includes(kind)),
    decisions.filter(({ kind }) => CUSTOMERS.includes(kind)),
  ];
  const each = (/** @type {Relaxation} */ relaxation) => line(id, relaxation, show);
  const kinds = [...new Set(effects.map(({ kind }) => kind))].join(", ");
  const sum = effects.reduce((total, { cost }) => total + cost, 0);
  const summary = `${count(effects.length, "side effect")} (${kinds}): ${difference(sum)}`;
  const nothing = effects.length ? "Work only shifts in time." : "Nothing has to give.";
  return h(
    "div",
    {
      class: "gives",
      role: "group",
      "aria-label": "What gives",
    },
    groups.flatMap((group, index) =>
      firstFew(`gives ${id} ${index}`, group, MOST_OF_A_GROUP, each),
    ),
    groups.every(({ length }) => !length) && h("p", { class: "soft" }, nothing),
    effects.length > 0 && fold(`effects ${id}`, summary, () => effects.map(each)),
  );
}

/** @param {Booking | Placement | undefined} place */
function placeInWords(place) {
  const crew = Object.values(place?.with ?? {}).join(", ");
  return place && `${place.resource}${crew && ` with ${crew}`}, ${time(place.start)}`;
}

/** @param {Mediation} mediation @param {Proposal} proposal @param {string} name */
export function listChanges(mediation, { placed, removed }, name) {
  const bookingOf = committed(mediation);
  const unknown = mediation.revision === state.plan?.revision ? "not planned" : "";
  const rows = [
    ...placed.map((to) => [
      to.order,
      to.step,
      placeInWords(bookingOf(to)) ?? unknown,
      placeInWords(to),
    ]),
    ...removed.map((from) => [from.order, from.step, placeInWords(from), "dropped"]),
  ];
  openDialog(`What ${name} changes`, () => table(["Order", "Step", "Was", "Becomes"], rows));
}
