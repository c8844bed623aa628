import { title } from "../core/format.js";
import { state } from "../core/store.js";
import { answerPage, part, when } from "./answer.js";

/** @param {string} heading @param {Decided[]} decisions */
function decided(heading, decisions) {
  const rows = decisions.map(({ news, name, item, quantity, arrival }) => [
    title(news),
    name,
    item,
    quantity,
    when(arrival),
  ]);
  return part(heading, ["What", "Name", "Item", "Quantity#", "Arrival"], rows, "None.");
}

export function writebackPage() {
  return answerPage({
    name: "writeback",
    heading: "For the ERP",
    purpose:
      "What has been decided here, and the new dates. A decision leaves the list when an export shows it.",
    compares: true,
    show: (/** @type {Writeback} */ { decisions, earlier, dates }) => [
      decided("Decisions to enter", decisions),
      earlier.length > 0 && decided("Earlier decisions that no export has shown", earlier),
      part(
        "Orders with new dates",
        ["Order", "Start", "End", "Was to end", "Due"],
        dates.map(({ order, start, end, was, due }) => [
          order,
          ...[start, end, was, due].map(when),
        ]),
        "None.",
      ),
    ],
  });
}

export function unreportedPage() {
  const choices = () =>
    state.plant?.resources.flatMap(({ factory, resource }) => [factory, resource]) ?? [];
  return answerPage({
    name: "unreported",
    heading: "Unreported work",
    purpose: "Work that should have been reported by now, and what is assumed of it meanwhile.",
    only: { name: "resource", choices },
    show: (/** @type {Unreported} */ { unreported }) => [
      part(
        "Overdue reports",
        ["Resource", "Order", "Step", "Should be", "Since", "Taken as"],
        unreported.map((row) => [
          row.resource,
          row.order,
          `${row.step} ${row.operation}`,
          row.report,
          when(row.due),
          row.taken_as,
        ]),
        "No report is overdue.",
      ),
    ],
  });
}
