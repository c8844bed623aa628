// The forms that would resolve a clash, with what is known filled in.
import { button } from "../core/dom.js";
import { same, settings } from "../core/format.js";
import { actsAs, state } from "../core/store.js";
import { reportDisruption } from "./disruption.js";
import { KINDS } from "./kinds.js";

/** @import {Kind} from "./kinds.js" */

/** @param {string} label @param {Kind} kind @param {Cells} usual @returns {Kind} */
function filled(label, kind, usual) {
  return { ...kind, label, usual: { ...kind.usual, ...usual } };
}

/** @param {string} table @param {string[]} columns @returns {Kind} */
function changing(table, ...columns) {
  return { label: "", table, act: "change", columns };
}

/** @param {string} resource */
function openings(resource) {
  const periods =
    state.plant?.resources.find((each) => same(each.resource, resource))?.periods ?? [];
  const coming = periods.filter(({ to }) => (to ?? Infinity) > settings().now);
  const stops = coming.flatMap(({ kind, name }) => {
    if (kind === "outage") return filled(`Shorten ${name}`, KINDS.back, { outage: name });
    const move = changing("maintenance", "from", "to", "waive_cost");
    return kind === "maintenance" ? filled(`Move ${name}`, move, { maintenance: name }) : [];
  });
  return [...stops.slice(0, 3), filled("Offer overtime", KINDS.overtime, { resource })];
}

/** @param {Clash} clash @returns {Kind[]} */
function formsFor({ kind, subject, step }) {
  const job = state.plan?.jobs.find(({ order }) => same(order, subject));
  const resource = job?.bookings.find((booking) => booking.step === step)?.resource ?? subject;
  const ofStep = { product: job?.product ?? "", step: String(step ?? "") };
  const terms = (/** @type {string} */ column) =>
    filled(`Change the ${column}`, changing("orders", column, "decline_cost"), { order: subject });
  /** @type {Record<string, () => Kind[]>} */
  const forms = {
    deadline: () => [terms("deadline")],
    release: () => [terms("release")],
    pin: () => [
      filled("Unpin it", changing("plan", "pinned"), {
        order: subject,
        step: ofStep.step,
        pinned: "no",
      }),
    ],
    material: () => [
      filled("Order more", KINDS.purchase, { material: subject }),
      filled("Count the stock", KINDS.count, { material: subject }),
    ],
    open: () => openings(resource),
    capacity: () => [
      filled("Change the capacity", changing("resources", "capacity"), { resource }),
    ],
    routing: () => [filled("Add another way", KINDS.way, ofStep)],
    wait: () => [
      filled("Allow a longer wait", changing("routings", "max_wait", "wait_cost"), {
        product: ofStep.product,
      }),
    ],
  };
  return Object.hasOwn(forms, kind) ? forms[kind]() : [];
}

/** @param {Clash} clash */
export function remedies(clash) {
  return (actsAs("planner") ? formsFor(clash) : []).map((kind) =>
    button(`${kind.label}…`, () => reportDisruption(kind), {
      class: "text link",
      "data-key": `${kind.label} ${clash.text}`,
    }),
  );
}
