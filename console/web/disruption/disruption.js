// The dialog in which a disruption is reported, or only imagined.
import { get } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { title } from "../core/format.js";
import { toastFailure } from "../core/toasts.js";
import { openDialog } from "../forms/dialog.js";
import { KINDS } from "./kinds.js";
import { rowForm } from "./row-form.js";

/** @param {Table[]} tables @param {() => void} close */
function chooser(tables, close) {
  const pane = h("div", { class: "pane" });
  /** @param {import("./kinds.js").Kind} kind */
  const show = (kind) =>
    fill(
      pane,
      rowForm(
        kind,
        tables.find(({ name }) => name === kind.table),
        close,
      ),
    );
  const showTable = () => show({ label: `A change to ${select.value}`, table: select.value });

  /** @param {string} label @param {() => void} onchange @param {boolean} [checked] */
  function choice(label, onchange, checked) {
    const radio = h("input", { type: "radio", name: "kind", checked, onchange });
    return { radio, element: h("label", { class: "check" }, radio, label) };
  }

  const usual = KINDS.map(
    (kind, index) => choice(kind.label, () => show(kind), index === 0).element,
  );
  const other = choice("Any other change, to", showTable);
  const options = tables.map(({ name, help }) =>
    h("option", { value: name, title: help, selected: name === "resources" }, title(name)),
  );
  const select = h("select", { "aria-label": "Table" }, options);
  select.addEventListener("change", () => {
    other.radio.checked = true;
    showTable();
  });
  show(KINDS[0]);
  const kinds = h(
    "div",
    { class: "kinds", role: "radiogroup", "aria-label": "What happened" },
    usual,
    other.element,
    select,
  );
  return h("div", { class: "disruption" }, kinds, pane);
}

export function reportDisruption() {
  get("tables").then(
    ({ tables }) => openDialog("Report a disruption", (close) => chooser(tables, close)),
    toastFailure,
  );
}
