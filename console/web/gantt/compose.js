// What the chart shows: the committed plan and the plant, with a proposal worked in.
import { without } from "./spans.js";

export const TINTS = 6;

/**
 * @param {ChartOrder} order
 * @param {Booking | Placement} place
 * @returns {Bar}
 */
function barOf(order, { step, resource, start, end, with: crew = {} }) {
  const unplaced = { left: 0, right: 0, top: 0, row: 0, echoes: [], changed: false };
  return { order, step, resource, with: crew, from: start, to: end ?? Infinity, ...unplaced };
}

/** @param {string} name @returns {ChartOrder} */
function orderNamed(name) {
  return { name, tint: 0, end: 0, late: 0, bars: [], parts: [], feeds: [] };
}

/** @param {Plan} plan */
function committedOrders(plan) {
  /** @type {Map<string, ChartOrder>} */
  const orders = new Map();
  const tints = new Map();
  for (const job of plan.jobs) {
    if (!tints.has(job.product)) tints.set(job.product, tints.size % TINTS);
    const order = { ...orderNamed(job.order), job, tint: tints.get(job.product) };
    order.bars = job.bookings.map((booking) => ({ ...barOf(order, booking), booking }));
    orders.set(job.order, order);
  }
  return orders;
}

/**
 * @param {Plan} plan
 * @param {Proposal | undefined} proposal
 * @param {Cells[]} rows of the orders table
 * @returns the orders, and the ghosts: commitments that the proposal leaves
 */
export function composeOrders(plan, proposal, rows) {
  const orders = committedOrders(plan);
  for (const { order: name, customer } of rows) {
    const order = orders.get(name);
    if (order) order.customer = customer;
  }
  /** @type {Bar[]} */
  const ghosts = [];

  /** @param {Placement} placement */
  function vacate({ order: name, step }) {
    const order = orders.get(name) ?? orderNamed(name);
    orders.set(name, order);
    const ghost = order.bars.find((bar) => bar.step === step);
    order.bars = order.bars.filter((bar) => bar !== ghost);
    if (ghost) ghosts.push(ghost);
    return { order, ghost };
  }

  proposal?.removed.forEach(vacate);
  for (const placement of proposal?.placed ?? []) {
    const { order, ghost } = vacate(placement);
    order.bars.push({ ...barOf(order, placement), booking: ghost?.booking, changed: true, ghost });
  }
  for (const order of orders.values()) {
    order.bars.sort((a, b) => a.step - b.step);
    order.end = Math.max(-Infinity, ...order.bars.map(({ to }) => to));
    const due = order.job?.cancelled ? null : order.job?.due;
    order.late = typeof due === "number" ? Math.max(0, order.end - due) : 0;
  }
  return { orders: [...orders.values()], ghosts };
}

/**
 * The resources, open for the overtime that the proposal buys and the maintenance that it waives.
 * @param {Plant} plant
 * @param {Proposal} [proposal]
 * @returns {Resource[]}
 */
export function composeResources(plant, proposal) {
  return plant.resources.map((resource) => {
    let { closed } = resource;
    const periods = resource.periods.flatMap((period) => {
      const bought = period.kind === "offer" && proposal?.overtime.includes(period.name);
      const waived = period.kind === "maintenance" && proposal?.waived.includes(period.name);
      if (bought || waived) closed = without(closed, period);
      if (bought) return [{ ...period, kind: "overtime" }];
      return waived || period.kind === "offer" ? [] : [period];
    });
    return { ...resource, closed, periods };
  });
}
