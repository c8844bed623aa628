// The usual disruptions in a planner's words. Each creates or changes one row of one table.

/**
 * @typedef {object} Kind
 * @property {string} label
 * @property {string} [table] none if only the clock moves
 * @property {"create" | "change" | "delete"} act
 * @property {string[]} [columns] to ask for besides the key; all, if not given
 * @property {Cells} [cells] that go without asking
 * @property {Cells} [usual] what some fields hold at first
 * @property {Cells} [labels] of fields, where the column's name would not do
 * @property {string[]} [needs] columns that may be blank in the table, but not for this
 * @property {(cells: Cells) => string} [name] for a new row, if none is typed; "" asks the mediator
 * @property {boolean} [again] whether it may add to a row that is there
 * @property {boolean} [crew] whether its resource is one that fills roles
 */
import { settings, typedTime } from "../core/format.js";

const TERMS = [
  "customer",
  "product",
  "quantity",
  "release",
  "due",
  "deadline",
  "late_cost",
  "quality_cost",
  "decline_cost",
  "makes",
];
const FROM_NOW = { from: "now" };

/** @satisfies {Record<string, Kind>} */
export const KINDS = {
  down: {
    label: "A resource is down",
    table: "outages",
    act: "create",
    usual: FROM_NOW,
    labels: { outage: "Name", amount: "Units lost" },
    name: () => "",
  },
  absent: {
    label: "Someone is absent",
    table: "outages",
    act: "create",
    usual: FROM_NOW,
    labels: { outage: "Name", resource: "Who", amount: "How many, of a pool" },
    name: () => "",
    crew: true,
  },
  back: {
    label: "An outage ends or goes on",
    table: "outages",
    act: "change",
    columns: ["from", "to", "amount"],
    labels: { amount: "Units lost" },
  },
  delivery: {
    label: "A delivery is late or short",
    table: "supplies",
    act: "change",
    columns: ["arrival", "quantity", "rush_arrival", "rush_cost"],
  },
  purchase: {
    label: "Material is ordered",
    table: "supplies",
    act: "create",
    columns: ["material", "quantity", "arrival", "rush_arrival", "rush_cost"],
  },
  count: {
    label: "Stock is counted",
    table: "supplies",
    act: "create",
    columns: ["material", "quantity", "arrival"],
    cells: { count: "yes" },
    usual: { arrival: "now" },
    labels: { supply: "Name", arrival: "Counted at" },
    needs: ["arrival"],
    name: ({ material, arrival }) =>
      `${material} counted ${arrival === "now" ? typedTime(settings().now) : arrival}`,
  },
  order: { label: "A new order", table: "orders", act: "create", columns: TERMS },
  terms: { label: "An order changes", table: "orders", act: "change", columns: TERMS },
  cancel: {
    label: "An order is cancelled",
    table: "orders",
    act: "change",
    columns: [],
    cells: { status: "cancelled" },
  },
  progress: {
    label: "Work has started, finished or been counted",
    table: "progress",
    act: "create",
    columns: ["started", "finished", "good", "scrap", "resource"],
    again: true,
  },
  end: {
    label: "Work ends early or late",
    table: "plan",
    act: "change",
    columns: ["actual_end"],
    needs: ["actual_end"],
  },
  start: {
    label: "Work did not start on time",
    table: "plan",
    act: "change",
    columns: ["start"],
    needs: ["start"],
    cells: { actual_end: "none" },
  },
  routing: {
    label: "A routing or price changes",
    table: "routings",
    act: "change",
    columns: ["duration", "per_unit", "cost", "quality"],
  },
  way: {
    label: "A step can be done elsewhere",
    table: "routings",
    act: "create",
    columns: ["duration", "per_unit", "cost", "quality"],
    needs: ["duration"],
  },
  resource: { label: "A resource is added", table: "resources", act: "create" },
  skill: { label: "Someone learns a skill", table: "skills", act: "create" },
  need: { label: "A step needs a person or a tool", table: "needs", act: "create" },
  maintenance: {
    label: "Maintenance is booked",
    table: "maintenance",
    act: "create",
    usual: FROM_NOW,
  },
  overtime: { label: "Overtime is on offer", table: "overtime", act: "create", usual: FROM_NOW },
  clock: { label: "Time has passed", act: "change", columns: [] },
};
