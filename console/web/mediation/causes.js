// What led to a mediation: the newest event first, what that broke, and what it costs.
import { button, h } from "../core/dom.js";
import { money } from "../core/format.js";
import { awaitsDecision, state } from "../core/store.js";
import { openDialog } from "../forms/dialog.js";
import { inWords } from "./restrictions.js";
import { closeWhatIf, isEvent } from "./what-if.js";

/** The mediator keeps so many lines of events for a mediation. */
const EVENTS_KEPT = 20;

/** @param {string} label @param {string[]} lines @param {number} total */
function listAll(label, lines, total) {
  const cut = Number.isFinite(total)
    ? total > lines.length && `These are the first ${lines.length} of ${total}.`
    : "History has any earlier ones.";
  const items = lines.map((text) => h("li", {}, text));
  openDialog(label, () =>
    h("div", {}, h("ol", { class: "lines" }, items), h("p", { class: "soft" }, cut)),
  );
}

/** @param {string} label @param {string[]} lines @param {string} [style] @param {number} [total] */
function cause(label, lines, style, total = lines.length) {
  const more = Number.isFinite(total) ? `and ${(total - 1).toLocaleString("en")} more` : "and more";
  const open = { class: "text link", "data-key": label };
  return (
    lines.length > 0 &&
    h(
      "p",
      { class: style },
      h("strong", {}, label),
      h("span", { title: lines[0] }, lines[0]),
      total > 1 && button(more, () => listAll(label, lines, total), open),
    )
  );
}

/** @param {Mediation} mediation */
function prices({ cost_before: before, cost_unrepaired: unrepaired, price, events }) {
  const known = (/** @type {string} */ words, /** @type {typeof price} */ amount) =>
    typeof amount === "number" ? [`${words} ${money(amount)}`] : [];
  const parts = [
    ...known("before the news", before),
    ...known("if work is only pushed later", unrepaired),
    ...known("added by the news once repaired", price),
  ];
  return events.length > 0 && cause("Cost", parts.length ? [parts.join(" · ")] : []);
}

/** A what-if covers the real mediation, which may be another desk's news. */
function meanwhile() {
  const { number, events = [] } = state.mediation ?? {};
  return h(
    "p",
    { class: "meanwhile", role: "status" },
    h("strong", {}, `● Mediation ${number} is real, and awaits a decision`),
    h("span", {}, events.at(-1)),
    button("Go to it", closeWhatIf, { class: "text link" }),
  );
}

/** @param {Mediation | null} mediation the one that is shown */
export function causes(mediation) {
  const { events = [], missing = [], restrictions = [] } = mediation ?? {};
  const { broken = [], breaches = [], broken_count: total = 0 } = mediation ?? {};
  const { reopened = [], warnings = [] } = mediation ?? {};
  const { whatIf } = state;
  const newest = [...events].reverse();
  return [
    whatIf && awaitsDecision() && meanwhile(),
    whatIf
      ? cause("Suppose", events.length && isEvent(whatIf.disruption) ? newest : [whatIf.title])
      : cause("Event", newest, "", newest.length < EVENTS_KEPT ? newest.length : Infinity),
    breaches.length ? cause("Broken", breaches, "soft", total) : cause("Broken", broken, "soft"),
    cause(
      "No longer assumed",
      reopened.map(({ order, step, resource }) => `${order} step ${step} on ${resource}`),
    ),
    cause("⚠ Check", warnings, "bad"),
    mediation && prices(mediation),
    !whatIf && cause("Under", restrictions.map(inWords)),
    cause("⚠ No answer, so held fixed", missing.length ? [missing.join(", ")] : [], "bad"),
  ];
}
