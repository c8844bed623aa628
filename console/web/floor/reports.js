// What the floor can say: of a step, and of its machine.
import { newId, post } from "../core/api.js";
import { toast } from "../core/toasts.js";
import { openDialog } from "../forms/dialog.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { attempt } from "../mediation/decide.js";

/** @import {Work} from "./floor.js" */

/** @param {Change} change @param {string} news */
async function send(change, news) {
  await post("events", { id: newId(), changes: [change] });
  toast(news);
}

/** @param {Work} work @param {Cells} cells @returns {Change} */
function reportOn({ job, booking }, cells) {
  return { table: "progress", cells: { order: job.order, step: String(booking.step), ...cells } };
}

/** @param {Work} work @param {Cells} cells @param {string} news */
export function tell(work, cells, news) {
  return attempt(() => send(reportOn(work, cells), news));
}

/** @param {Work} work @param {"good" | "scrap"} column */
export function askForCount(work, column) {
  const label = column === "good" ? "Good units so far, in all" : "Scrap so far, in all";
  const help = column === "good" ? `Of ${work.job.quantity}` : "What is scrapped is made again";
  const field = new Field(column, label, {
    required: true,
    help,
    value: String(work.booking[column] || ""),
  });
  field.input.inputMode = "decimal";
  openDialog(`${work.job.order} step ${work.booking.step}`, (close) => {
    const report = () =>
      send(reportOn(work, { [column]: field.value }), "The count is taken.").then(close);
    return form([field], { Report: report }, close);
  });
}

/** @param {string} resource */
export function askHowLong(resource) {
  const from = new Field("from", "Down since", { required: true, value: "now" });
  const to = new Field("to", "Back at", { placeholder: "not known" });
  openDialog(`${resource} is down`, (close) => {
    const cells = () => ({ resource, from: from.value, ...(to.value && { to: to.value }) });
    const report = () =>
      send({ table: "outages", intent: "create", cells: cells() }, `${resource} is down.`).then(
        close,
      );
    return form([from, to], { Report: report }, close);
  });
}

/** One that would end as it begins never was. @param {Cells} outage @param {number} now */
export function closeOutage({ outage, resource, from }, now) {
  /** @type {Omit<Change, "table">} */
  const change =
    Number(from) < now ? { cells: { outage, to: "now" } } : { delete: true, cells: { outage } };
  return attempt(() => send({ table: "outages", ...change }, `${resource} is back.`));
}
