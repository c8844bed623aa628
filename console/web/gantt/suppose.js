// The plan and the plant as they would be after a what-if's changes, as far as the chart shows them.
import { same } from "../core/format.js";

/** @type {Record<string, string>} the kind of period that each table holds, which is also its key */
const PERIODS = { outages: "outage", maintenance: "maintenance" };

/** @param {Resource} resource @param {Change} change */
function withPeriod(resource, { table, delete: deletes, cells }) {
  const kind = PERIODS[table];
  const old = resource.periods.find((each) => each.kind === kind && same(each.name, cells[kind]));
  const periods = resource.periods.filter((each) => each !== old);
  if (!deletes && (cells.resource ? same(resource.resource, cells.resource) : old)) {
    const [from, to] = [cells.from ?? old?.from, cells.to ?? old?.to].map(Number);
    const amount = Number(cells.amount ?? old?.amount) || 0;
    periods.push({ kind, name: cells[kind], from, to, amount });
  }
  return { ...resource, periods };
}

/** @param {Job[]} jobs @param {Change} change */
function withOrder(jobs, { cells }) {
  const old = jobs.find(({ order }) => same(order, cells.order));
  const job = { order: cells.order, product: "", quantity: 1, due: null, bookings: [], ...old };
  const changed = {
    ...job,
    product: cells.product ?? job.product,
    makes: cells.makes === "none" ? "" : (cells.makes ?? old?.makes ?? ""),
    quantity: Number(cells.quantity ?? job.quantity),
    due: cells.due === "none" ? null : cells.due ? Number(cells.due) : job.due,
    done: cells.status ? cells.status === "done" : Boolean(old?.done),
    cancelled: cells.status ? cells.status === "cancelled" : Boolean(old?.cancelled),
  };
  return old ? jobs.map((each) => (each === old ? changed : each)) : [...jobs, changed];
}

/**
 * @param {Plan} plan
 * @param {Plant} plant
 * @param {Mediation} [outcome] of a what-if
 * @returns {[Plan, Plant]}
 */
export function suppose(plan, plant, outcome) {
  if (outcome?.revision !== plan.revision) return [plan, plant];
  let { jobs } = plan;
  let { resources } = plant;
  for (const change of outcome.changes ?? [])
    if (change.table === "orders") jobs = withOrder(jobs, change);
    else if (change.table in PERIODS) resources = resources.map((each) => withPeriod(each, change));
  return [
    { ...plan, jobs, settings: outcome.settings },
    { ...plant, resources },
  ];
}
