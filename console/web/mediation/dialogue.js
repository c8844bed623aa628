// Lines of the dialogue between the mediator, the agents and people.
import { h, table } from "../core/dom.js";
import { time } from "../core/format.js";

/** @param {Entry} entry @param {boolean} dated */
function stamp({ wall_us }, dated) {
  const when = new Date(wall_us / 1000);
  if (dated) return when.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
  return `${when.toLocaleTimeString("en-GB")}.${String(when.getMilliseconds()).padStart(3, "0")}`;
}

/** @param {Entry} entry */
function speech({ from, to, kind, text }) {
  const who = h("span", { class: "who" }, from, to && h("span", { class: "soft" }, ` → ${to}`));
  return [who, h("span", { class: `tag ${kind}` }, kind), text];
}

/** @param {Entry[]} entries */
export function dialogueTable(entries) {
  const rows = entries.map((entry) => [h("time", {}, stamp(entry, false)), ...speech(entry)]);
  return h("div", { class: "entries", role: "log" }, table(["When", "Who", "Kind", "What"], rows));
}

/** @param {Entry[]} entries @param {(mediation: number) => Node} link */
export function historyTable(entries, link) {
  const rows = entries.map((entry) => [
    h("time", {}, stamp(entry, true)),
    h("time", {}, time(entry.now)),
    entry.mediation > 0 && link(entry.mediation),
    ...speech(entry),
  ]);
  return h(
    "div",
    { class: "entries" },
    table(["When", "Plan time", "Mediation", "Who", "Kind", "What"], rows),
  );
}
