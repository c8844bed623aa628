// The form for one kind of disruption, made from its table's declared columns.
import { faultAt, newId } from "../core/api.js";
import { h } from "../core/dom.js";
import { hasDates, settings, time, title, typedTime } from "../core/format.js";
import { actsAs } from "../core/store.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { askWhatIf, submit } from "../mediation/what-if.js";
import { confirmLeap } from "./leap.js";
import { followKey, offerValues, rowCache } from "./offers.js";

/** @import {Kind} from "./kinds.js" */

/** @param {Column} column @param {Kind} kind */
function fieldFor({ name, key, blank, help }, kind) {
  const creates = kind.act === "create";
  const named = key && kind.name;
  return new Field(name, kind.labels?.[name] ?? title(name), {
    help,
    required: (!named && (key || creates) && blank === null) || kind.needs?.includes(name),
    value: kind.usual?.[name],
    placeholder: named ? "named for you" : creates || key ? (blank ?? "") : "",
  });
}

/** @param {Kind} kind @param {Table | undefined} table @returns those to ask for, in that order */
function columnsOf(kind, table) {
  const asked = (/** @type {Column} */ { key, name }) =>
    key || (kind.act !== "delete" && (kind.columns?.includes(name) ?? true));
  const last = (/** @type {Column} */ { key }) => Number(Boolean(key && kind.name));
  return table?.columns.filter(asked).sort((a, b) => last(a) - last(b)) ?? [];
}

/** @param {Kind} kind */
function hint({ act, table }) {
  const times = hasDates()
    ? `Times may be written ${typedTime(settings().now)}, now or now+2h.`
    : `Times are in ticks; now is ${settings().now}.`;
  return act === "change" && table
    ? `A blank keeps the present value, and “none” clears it. ${times}`
    : times;
}

/** @param {Kind} kind @param {Table} table @param {Field[]} fields @returns {Change} */
function changeOf(kind, { name, columns: [key] }, fields) {
  const typed = fields.filter(({ value }) => value).map((field) => [field.name, field.value]);
  /** @type {Cells} */
  const cells = { ...Object.fromEntries(typed), ...kind.cells };
  const given = cells[key.name] ?? kind.name?.(cells);
  if (given) cells[key.name] = given;
  return {
    table: name,
    cells,
    ...(kind.act === "delete" ? { delete: true } : !kind.again && { intent: kind.act }),
  };
}

/**
 * @param {Kind} kind
 * @param {Table | undefined} table
 * @param {() => void} close
 */
export function rowForm(kind, table, close) {
  const rows = rowCache();
  /** @type {[Column, Field][]} */
  const pairs = columnsOf(kind, table).map((column) => [column, fieldFor(column, kind)]);
  const fields = pairs.map(([, field]) => field);
  for (const [column, field] of pairs) offerValues(field, column, kind, rows);
  const keyCheck =
    table &&
    rows(table.name).then((all) => (all && !kind.again ? followKey(pairs, kind, all) : undefined));
  const at = new Field("at", table ? "Move the clock first to" : "It is now", {
    required: !table,
    placeholder: time(settings().now),
    help: "Work planned before this time is assumed to have started",
  });

  let id = newId();
  /** @returns {Promise<Disruption>} */
  async function disruption() {
    const fault = (await keyCheck)?.();
    if (fault) throw faultAt(fault.field, fault.message);
    const changes = table ? [changeOf(kind, table, fields)] : [];
    return { id, changes, ...(at.value && { at: at.value }) };
  }
  const planner = actsAs("planner");
  const element = form(
    [...fields, ...(planner ? [at] : []), h("p", { class: "soft wide" }, hint(kind))],
    {
      Report: async () => {
        const news = await disruption();
        if (news.at) await confirmLeap(news.at);
        await submit(news).then(close);
      },
      ...(planner && {
        "What if?": async () =>
          askWhatIf({ title: kind.label, disruption: await disruption() }).then(close),
      }),
    },
    close,
  );
  element.addEventListener("input", () => (id = newId()));
  return element;
}
