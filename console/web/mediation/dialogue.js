// Lines of the dialogue between the mediator, the agents and people.
import { fold, h, table } from "../core/dom.js";
import { count, time, wallTime } from "../core/format.js";

/** The text of an acceptance names so many of its orders. */
const NAMED = 4;

/** @param {Entry} entry */
function stamp({ wall_us }) {
  const when = new Date(wall_us / 1000);
  return `${when.toLocaleTimeString("en-GB")}.${String(when.getMilliseconds()).padStart(3, "0")}`;
}

/** @param {Entry} entry */
function speech({ from, to, kind, text, orders, wall_us }) {
  const who = h("span", { class: "who" }, from, to && h("span", { class: "soft" }, ` → ${to}`));
  const all =
    orders.length > NAMED &&
    fold(`orders ${wall_us}`, `${count(orders.length, "order")} by name`, () => orders.join(", "));
  return [who, h("span", { class: `tag ${kind}` }, kind), [text, all]];
}

/** @param {Entry[]} entries */
export function dialogueTable(entries) {
  const rows = entries.map((entry) => [h("time", {}, stamp(entry)), ...speech(entry)]);
  return h("div", { class: "entries", role: "log" }, table(["When", "Who", "Kind", "What"], rows));
}

/** @param {Entry[]} entries @param {(entry: Entry) => Node} link */
export function historyTable(entries, link) {
  const rows = entries.map((entry) => [
    h("time", {}, wallTime(entry.wall_us)),
    h("time", {}, time(entry.now)),
    entry.mediation > 0 && link(entry),
    ...speech(entry),
  ]);
  return h(
    "div",
    { class: "entries" },
    table(["When", "Plan time", "Mediation", "Who", "Kind", "What"], rows),
  );
}
