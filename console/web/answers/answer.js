// What the four answers share: a filter, printing and saving, and following the plan.
import { API, get, messageOf } from "../core/api.js";
import { button, empty, fill, h, table, waiting } from "../core/dom.js";
import { settings, time, title } from "../core/format.js";
import { actsAs, edition, state, watch } from "../core/store.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { page } from "../shell/page.js";

/** @import {Child} from "../core/dom.js" */

const MOST_ROWS = 300;

/** @param {number | null} ticks @returns a cell, which is blank for no time */
export function when(ticks) {
  return ticks !== null && h("time", {}, time(ticks));
}

/**
 * A table under a heading. The rest of a long one comes on demand, and before it is printed.
 * @param {string} heading
 * @param {string[]} headings
 * @param {Child[][]} rows
 * @param {string} [ifEmpty]
 */
export function part(heading, headings, rows, ifEmpty) {
  const body = h("div", {}, rows.length ? table(headings, rows.slice(0, MOST_ROWS)) : ifEmpty);
  const more = `and ${(rows.length - MOST_ROWS).toLocaleString("en")} more`;
  if (rows.length > MOST_ROWS)
    body.append(button(more, () => fill(body, table(headings, rows)), { class: "text link rest" }));
  return h("section", { class: "part" }, h("h3", {}, heading), body);
}

addEventListener("beforeprint", () => {
  for (const rest of document.querySelectorAll(
    ".page:not([hidden]) :is(.rest, details:not([open]) > summary)",
  ))
    if (rest instanceof HTMLElement) rest.click();
});

/**
 * @template T
 * @param {T[]} rows
 * @param {(row: T) => string} keyOf
 */
export function grouped(rows, keyOf) {
  /** @type {Map<string, T[]>} */
  const groups = new Map();
  for (const row of rows) {
    const group = groups.get(keyOf(row)) ?? [];
    group.push(row);
    groups.set(keyOf(row), group);
  }
  return [...groups];
}

/** @param {Answer} answer */
function dateline({ now, plan_version: version, undecided }) {
  const parts = [settings().name, `Plan version ${version}`, `as of ${time(now)}`];
  const warning = "⚠ A mediation awaits a decision. Its repair is not in these figures.";
  return [
    h("p", { class: "soft" }, parts.filter(Boolean).join(" · ")),
    undecided && h("p", { class: "stale" }, warning),
  ];
}

/**
 * @template {Answer} T
 * @param {object} spec
 * @param {string} spec.name of its route
 * @param {string} spec.heading
 * @param {string} spec.purpose
 * @param {boolean} [spec.compares] with an earlier plan version
 * @param {{name: string, choices: (answer: T) => string[]}} [spec.only] what it can be narrowed to
 * @param {(answer: T) => Child[]} spec.show
 */
export function answerPage({ name, heading, purpose, compares, only, show }) {
  const narrowing = only && new Field(only.name, title(only.name), { placeholder: "all" });
  const since =
    compares && new Field("since", "Since plan version", { placeholder: "the last but one" });
  const fields = [narrowing, since].flatMap((field) => field || []);
  const result = h("div", { class: "answer" }, waiting("Working it out…"));
  const save = h(
    "a",
    { class: "button", download: "", hidden: actsAs("floor") },
    "Save as a workbook",
  );
  let [query, shown, asked] = ["", "", 0];

  /** @param {string} wanted */
  async function load(wanted) {
    const turn = ++asked;
    /** @type {T} */
    const answer = await get(`answers/${name}?${wanted}`);
    if (turn !== asked) return;
    query = wanted;
    save.href = `${API}answers/${name}/sheets?${query}`;
    if (narrowing && !narrowing.value) narrowing.suggest(only.choices(answer));
    fill(result, dateline(answer), ...show(answer));
  }

  function refresh() {
    const latest = `${edition()} ${state.status?.state}`;
    if (element.hidden || !element.isConnected || state.link !== "live" || !state.status?.ready)
      return;
    if (latest === shown) return;
    shown = latest;
    load(query).catch((error) => {
      shown = "";
      fill(result, empty("This could not be worked out", messageOf(error)));
    });
  }

  function ask() {
    const given = fields.filter(({ value }) => value).map((field) => [field.name, field.value]);
    return load(new URLSearchParams(given).toString());
  }
  const controls = h(
    "div",
    { class: "controls" },
    fields.length > 0 && form(fields, { Show: ask }),
    h(
      "div",
      { class: "actions" },
      button("Print", () => print()),
      save,
    ),
  );
  const element = page(heading, purpose, controls, result);
  watch(["link", "status"], refresh);
  return { element, enter: refresh };
}
