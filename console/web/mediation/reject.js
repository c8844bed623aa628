// Rejecting a proposal: the reason is recorded, and what is ticked binds the next search.
import { ApiError, faultAt, post } from "../core/api.js";
import { firstFew, h } from "../core/dom.js";
import { same } from "../core/format.js";
import { openDialog } from "../forms/dialog.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { toast } from "../core/toasts.js";
import { state } from "../core/store.js";
import { inWords, objectionTo } from "./restrictions.js";

const MOST_OFFERED = 8;

/** @param {Proposal} proposal */
function objections({ relaxations }) {
  const all = relaxations.flatMap((relaxation) => objectionTo(relaxation) ?? []);
  const distinct = new Map(all.map((restriction) => [inWords(restriction), restriction]));
  return [...distinct].map(([words, restriction]) => {
    const box = h("input", { type: "checkbox" });
    return { restriction, box, label: h("label", { class: "check" }, box, words) };
  });
}

/** @param {Proposal} proposal */
export function askWhyNot(proposal) {
  const offered = objections(proposal);
  const onTime = new Field("on_time", "Keep this order on time");
  const leave = new Field("leave", "Leave this order's work alone");
  const reason = new Field("reason", "Reason", { help: "Kept in the history", wide: true });
  const jobs = state.plan?.jobs.filter(({ cancelled }) => !cancelled) ?? [];
  onTime.suggest(jobs.filter(({ due }) => due !== null).map(({ order }) => order));
  leave.suggest(jobs.filter(({ bookings }) => bookings.length).map(({ order }) => order));

  /** The mediator's refusal names the order, and not the field. @param {unknown} error */
  function placeFault(error) {
    const refused = error instanceof ApiError && error.code === "bad_input" ? error.message : "";
    const field = [onTime, leave].find(
      ({ value }) => value && refused.toLowerCase().includes(value.toLowerCase()),
    );
    throw field ? faultAt(field.name, refused) : error;
  }

  async function reject() {
    for (const { name, value } of [onTime, leave])
      if (value && !jobs.some(({ order }) => same(order, value)))
        throw faultAt(name, "There is no such open order; choose one from the list");
    const restrictions = offered.filter(({ box }) => box.checked).map((each) => each.restriction);
    if (onTime.value) restrictions.push({ kind: "on_time", order: onTime.value });
    if (leave.value) restrictions.push({ kind: "leave", order: leave.value, all_steps: true });
    await post(`proposals/${proposal.id}/reject`, { reason: reason.value, restrictions }).catch(
      placeFault,
    );
    toast(`Proposal ${proposal.id} is rejected.${restrictions.length ? " Searching again." : ""}`);
  }

  const preface = h(
    "p",
    { class: "soft wide" },
    "Say what must not happen, and the mediator searches again under that. With nothing chosen, the proposal is only withdrawn.",
  );
  const boxes = h(
    "div",
    { class: "wide checks" },
    firstFew(`objections ${proposal.id}`, offered, MOST_OFFERED, ({ label }) => label),
  );
  openDialog(`Reject proposal ${proposal.id}`, (close) =>
    form([preface, boxes, onTime, leave, reason], { Reject: () => reject().then(close) }, close),
  );
}
