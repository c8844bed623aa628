// Rejecting a proposal: the reason is recorded, and what is ticked binds the next search.
import { post } from "../core/api.js";
import { h } from "../core/dom.js";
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
  return [...distinct].slice(0, MOST_OFFERED).map(([words, restriction]) => {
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
  for (const field of [onTime, leave])
    field.suggest(state.plan?.jobs.map(({ order }) => order) ?? []);

  async function reject() {
    const restrictions = offered.filter(({ box }) => box.checked).map((each) => each.restriction);
    if (onTime.value) restrictions.push({ kind: "on_time", order: onTime.value });
    if (leave.value) restrictions.push({ kind: "leave", order: leave.value, all_steps: true });
    await post(`proposals/${proposal.id}/reject`, { reason: reason.value, restrictions });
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
    offered.map(({ label }) => label),
  );
  openDialog(`Reject proposal ${proposal.id}`, (close) =>
    form([preface, boxes, onTime, leave, reason], { Reject: () => reject().then(close) }, close),
  );
}
