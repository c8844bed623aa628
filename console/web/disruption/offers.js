// What a form offers and checks from the rows that there are. The mediator checks again, so a form
// works without them.
import { rowsOf } from "../core/api.js";
import { duration, same, time } from "../core/format.js";

/** @import {Field} from "../forms/field.js" */
/** @import {Kind} from "./kinds.js" */
/** @typedef {(table: string) => Promise<Cells[] | undefined>} Rows */

/** @returns {Rows} which fetches each table once */
export function rowCache() {
  const fetched = new Map();
  return (table) => {
    if (!fetched.has(table))
      fetched.set(
        table,
        rowsOf(table).catch(() => undefined),
      );
    return fetched.get(table);
  };
}

/** @param {Column["names_from"]} sources @param {Rows} rows */
async function namesIn(sources, rows) {
  const lists = sources.map(async ({ table, column }) =>
    ((await rows(table)) ?? []).flatMap((row) => row[column] ?? []),
  );
  return (await Promise.all(lists)).flat();
}

/** @param {Rows} rows @returns those who have a skill or fill a role */
async function crew(rows) {
  const named = (/** @type {string} */ table) => namesIn([{ table, column: "resource" }], rows);
  const [all, ...wanted] = await Promise.all(["resources", "skills", "needs"].map(named));
  const known = new Set(wanted.flat());
  return known.size ? all.filter((name) => known.has(name)) : all;
}

/** A column that refers to nothing still has the names that are in use, such as materials. */
const IN_USE = ["material", "makes", "skill", "role", "factory", "family", "customer"];

/** @param {Field} field @param {Column} column @param {Kind} kind @param {Rows} rows */
export async function offerValues(field, { name, type, choices, names_from, key }, kind, rows) {
  if (choices.length || type === "flag") field.suggest(choices.length ? choices : ["yes", "no"]);
  else if (key && kind.act !== "create") return;
  else if (kind.crew && name === "resource") field.suggest(await crew(rows));
  else if (names_from.length) field.suggest(await namesIn(names_from, rows));
  else if (IN_USE.includes(name)) {
    const own = { table: kind.table ?? "", column: name };
    const drawn = ["material", "makes"].includes(name)
      ? [{ table: "materials", column: "material" }]
      : [];
    field.suggest(await namesIn([own, ...drawn], rows));
  }
}

/** @param {Column} column @param {string | undefined} cell as the table holds it */
function presentValue({ type, blank }, cell) {
  if (cell === undefined) return blank ?? "";
  return type === "time" ? time(Number(cell)) : type === "duration" ? duration(Number(cell)) : cell;
}

/**
 * Follows the key as it is typed. Each part offers what exists with the parts before it, and the
 * other fields show the row's present values.
 * @param {[Column, Field][]} fields
 * @param {Kind} kind
 * @param {Cells[]} all
 * @returns {() => Fault | undefined} what is wrong with the key
 */
export function followKey(fields, kind, all) {
  const keys = fields.filter(([{ key }]) => key);

  function look() {
    let rows = all;
    /** @type {Fault | undefined} */
    let fault;
    for (const [{ name, blank, type }, field] of keys) {
      if (kind.act !== "create") field.suggest(rows.flatMap((row) => row[name] ?? []));
      if (type !== "name" && type !== "whole") return undefined; // It has several spellings.
      const narrowed = rows.length < all.length ? " with the above" : "";
      rows = rows.filter((row) => same(row[name] ?? blank ?? "", field.value || (blank ?? "")));
      const message = `There is no such ${name}${narrowed}; choose one from the list`;
      if (!rows.length) fault ??= { field: name, message };
    }
    if (kind.act === "create") {
      const what = rows[0]?.status === "cancelled" ? "A cancelled order" : "Another row";
      const [[{ name }]] = keys.slice(-1);
      return rows.length ? { field: name, message: `${what} has this already` } : undefined;
    }
    for (const [column, { input }] of fields)
      if (!column.key)
        input.placeholder = rows[0] ? presentValue(column, rows[0][column.name]) : "";
    return fault;
  }

  for (const [, field] of keys)
    field.input.addEventListener("input", () => {
      const fault = look();
      if (kind.act === "create" && fault?.field === field.name) field.showError(fault.message);
    });
  look();
  return look;
}
