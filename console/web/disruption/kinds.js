// The usual disruptions in a planner's words. Each is a change to one row of one table.

/**
 * @typedef {object} Kind
 * @property {string} label
 * @property {string} [table] none if only the clock moves
 * @property {string[]} [columns] to ask for besides the key; all, if not given
 * @property {boolean} [creates] whether the row is a new one
 * @property {Record<string, string>} [cells] that go without asking
 * @property {string[]} [needs] columns that may be blank in the table, but not for this
 */

const TERMS = [
  "product",
  "quantity",
  "release",
  "due",
  "deadline",
  "late_cost",
  "quality_cost",
  "decline_cost",
];

/** @type {Kind[]} */
export const KINDS = [
  { label: "A resource is down", table: "outages", creates: true },
  {
    label: "A delivery is late or short",
    table: "supplies",
    columns: ["arrival", "quantity", "rush_arrival", "rush_cost"],
  },
  { label: "A new order", table: "orders", creates: true, columns: ["customer", ...TERMS] },
  { label: "An order changes", table: "orders", columns: TERMS },
  { label: "An order is cancelled", table: "orders", columns: [], cells: { status: "cancelled" } },
  {
    label: "Work ends early or late",
    table: "plan",
    columns: ["actual_end"],
    needs: ["actual_end"],
  },
  {
    label: "Work did not start on time",
    table: "plan",
    columns: ["start"],
    needs: ["start"],
    cells: { actual_end: "none" },
  },
  {
    label: "A routing or price changes",
    table: "routings",
    columns: ["duration", "per_unit", "cost", "quality"],
  },
  { label: "A resource is added", table: "resources", creates: true },
  { label: "Someone learns a skill", table: "skills", creates: true },
  { label: "A step needs a person or a tool", table: "needs", creates: true },
  { label: "Maintenance is booked", table: "maintenance", creates: true },
  { label: "Overtime is on offer", table: "overtime", creates: true },
  { label: "Time has passed", columns: [] },
];
