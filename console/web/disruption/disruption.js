// The dialog in which a disruption is reported, or only imagined.
import { get } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { title } from "../core/format.js";
import { actsAs, state } from "../core/store.js";
import { toastFailure } from "../core/toasts.js";
import { openDialog } from "../forms/dialog.js";
import { KINDS } from "./kinds.js";
import { rowForm } from "./row-form.js";

/** @import {Kind} from "./kinds.js" */

/** @type {Record<string, string>} the one table that each lesser role may change */
const TABLE_OF = { sales: "orders", floor: "outages" };

/** @returns {Kind[]} those that the account may report */
export function reportable() {
  const own = TABLE_OF[state.account.role];
  return Object.values(KINDS).filter(
    (/** @type {Kind} */ { table }) => actsAs("planner") || (own && table === own),
  );
}

/** @param {string} label @param {() => void} onchange @param {boolean} [checked] */
function choice(label, onchange, checked) {
  const radio = h("input", { type: "radio", name: "kind", checked, onchange });
  return { radio, element: h("label", { class: "check" }, radio, label) };
}

/** @param {Table[]} tables @param {(kind: Kind) => void} show */
function anyOther(tables, show) {
  const acts = { change: "Change a row of", create: "Create a row in", delete: "Delete a row of" };
  const act = h(
    "select",
    { "aria-label": "What to do" },
    Object.entries(acts).map(([value, text]) => h("option", { value }, text)),
  );
  const table = h(
    "select",
    { "aria-label": "Table" },
    tables.map(({ name, help }) =>
      h("option", { value: name, title: help, selected: name === "resources" }, title(name)),
    ),
  );
  function showChosen() {
    other.radio.checked = true;
    const label = `${act.selectedOptions[0].text} ${table.value}`;
    show({ label, table: table.value, act: /** @type {Kind["act"]} */ (act.value) });
  }
  const other = choice("Any other change", showChosen);
  for (const select of [act, table]) select.addEventListener("change", showChosen);
  return [other.element, h("div", { class: "actions" }, act, table)];
}

/** @param {Table[]} tables @param {Kind | undefined} given @param {() => void} close */
function chooser(tables, given, close) {
  const pane = h("div", { class: "pane" });
  const tableOf = (/** @type {Kind} */ kind) => tables.find(({ name }) => name === kind.table);
  const show = (/** @type {Kind} */ kind) => fill(pane, rowForm(kind, tableOf(kind), close));
  const kinds = reportable();
  show(given ?? kinds[0]);
  if (given) return pane;
  const list = h(
    "div",
    { class: "kinds", role: "radiogroup", "aria-label": "What happened" },
    kinds.map((kind, index) => choice(kind.label, () => show(kind), index === 0).element),
    actsAs("planner") && anyOther(tables, show),
  );
  return h("div", { class: "disruption" }, list, pane);
}

/** @param {Kind} [kind] the one form to show, in place of the choice of all */
export function reportDisruption(kind) {
  get("tables").then(
    ({ tables }) =>
      openDialog(kind?.label ?? "Report a disruption", (close) => chooser(tables, kind, close)),
    toastFailure,
  );
}
