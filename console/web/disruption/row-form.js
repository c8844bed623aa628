// The form for one kind of disruption, made from its table's declared columns.
import { rowsOf } from "../core/api.js";
import { h } from "../core/dom.js";
import { duration, hasDates, settings, time, title, typedTime } from "../core/format.js";
import { askWhatIf, submit } from "../mediation/what-if.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";

/** @import {Kind} from "./kinds.js" */
/** @typedef {(table: string) => Promise<Record<string, string>[]>} Rows */

/** An event's id, so that sending one form twice counts once. */
function newId() {
  return `console-${[...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("")}`;
}

/** @param {Column} column @param {string | undefined} cell as the table holds it */
function presentValue({ type, blank }, cell) {
  if (cell === undefined) return blank ?? "";
  return type === "time" ? time(Number(cell)) : type === "duration" ? duration(Number(cell)) : cell;
}

/** @param {Column} column @param {Kind} kind @param {Rows} rows */
function fieldFor(column, kind, rows) {
  const { name, key, blank, help, type, choices } = column;
  const required = ((key || kind.creates) && blank === null) || kind.needs?.includes(name);
  const value = kind.creates && name === "from" && type === "time" ? "now" : "";
  const field = new Field(name, title(name), {
    help,
    required,
    value,
    placeholder: kind.creates || key ? (blank ?? "") : "",
  });
  const source =
    column.refers_to ?? (key && !kind.creates && { table: kind.table ?? "", column: name });
  if (choices.length || type === "flag") field.suggest(choices.length ? choices : ["yes", "no"]);
  else if (source)
    rows(source.table).then((all) => field.suggest(all.flatMap((row) => row[source.column] ?? [])));
  return field;
}

/**
 * Shows the row's present values once its key is typed. Only a form for any change may both create
 * rows and change them: elsewhere, the wrong one of the two is a slip of the hand.
 * @param {Column[]} columns
 * @param {Field[]} fields
 * @param {Kind} kind
 * @param {Rows} rows
 */
async function followKey(columns, fields, kind, rows) {
  const all = await rows(kind.table ?? "");
  const keys = fields.filter((_, index) => columns[index].key);
  function look() {
    const row = all.find((cells) =>
      keys.every(
        ({ name, value, input: { placeholder: blank } }) =>
          (cells[name] ?? blank).toLowerCase() === (value || blank).toLowerCase(),
      ),
    );
    if (kind.creates)
      return keys[0].showError(row ? "This name is taken: its row would be changed" : "");
    columns.forEach((column, index) => {
      if (!column.key)
        fields[index].input.placeholder = row ? presentValue(column, row[column.name]) : "";
    });
  }
  for (const { input } of keys) input.addEventListener("input", look);
  look();
}

/** @param {Kind} kind */
function hint({ creates, table }) {
  const times = hasDates()
    ? `Times may be written ${typedTime(settings().now)}, now or now+2h.`
    : `Times are in ticks; now is ${settings().now}.`;
  return creates || !table
    ? times
    : `A blank keeps the present value, and “none” clears it. ${times}`;
}

/**
 * @param {Kind} kind
 * @param {Table | undefined} table
 * @param {() => void} close
 */
export function rowForm(kind, table, close) {
  /** @type {Map<string, ReturnType<Rows>>} */
  const fetched = new Map();
  /** @type {Rows} suggestions are a convenience, so the form works without them */
  const rows = (name) =>
    fetched.get(name) ??
    /** @type {ReturnType<Rows>} */ (
      fetched
        .set(
          name,
          rowsOf(name).catch(() => []),
        )
        .get(name)
    );

  const columns =
    table?.columns.filter(({ key, name }) => key || (kind.columns?.includes(name) ?? true)) ?? [];
  const fields = columns.map((column) => fieldFor(column, kind, rows));
  if (table) followKey(columns, fields, kind, rows);
  const at = new Field("at", table ? "Move the clock first to" : "It is now", {
    required: !table,
    placeholder: time(settings().now),
    help: "Work planned before this time counts as started",
  });
  const deletes = h("input", { type: "checkbox" });
  const deletion =
    !kind.columns && !kind.creates
      ? [h("label", { class: "check wide" }, deletes, "Delete this row")]
      : [];

  let id = newId();
  /** @returns {Disruption} */
  function disruption() {
    const typed = Object.fromEntries(
      fields.filter(({ value }) => value).map(({ name, value }) => [name, value]),
    );
    const changes = table
      ? [{ table: table.name, delete: deletes.checked, cells: { ...typed, ...kind.cells } }]
      : [];
    return { id, changes, ...(at.value && { at: at.value }) };
  }
  const element = form(
    [...fields, at, ...deletion, h("p", { class: "soft wide" }, hint(kind))],
    {
      Report: () => submit(disruption()).then(close),
      "What if?": () => askWhatIf({ title: kind.label, disruption: disruption() }).then(close),
    },
    close,
  );
  element.addEventListener("input", () => (id = newId()));
  return element;
}
