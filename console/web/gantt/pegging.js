// Which lot of a made part feeds which order. The plan holds no such tie, only a stock that must
// never run out, so it is read off as first in, first out.

/** @typedef {{at: number, quantity: number, order?: ChartOrder}} Flow */

const ROUNDING = 1e-6;

/**
 * @param {Flow[]} arrivals
 * @param {Flow[]} draws
 * @param {number} counted what came or went before this is in that count
 */
function match(arrivals, draws, counted) {
  const inTurn = (/** @type {Flow[]} */ flows) =>
    flows.filter(({ at }) => at >= counted).sort((a, b) => a.at - b.at || 0);
  const lots = inTurn(arrivals);
  let next = 0;
  for (const draw of inTurn(draws))
    while (draw.quantity > ROUNDING && next < lots.length) {
      const lot = lots[next];
      const taken = Math.min(lot.quantity, draw.quantity);
      lot.quantity -= taken;
      draw.quantity -= taken;
      if (lot.quantity <= ROUNDING) next++;
      if (!lot.order || !draw.order || draw.order.parts.includes(lot.order)) continue;
      draw.order.parts.push(lot.order);
      lot.order.feeds.push(draw.order);
    }
}

/**
 * Fills in each order's `parts` and `feeds`.
 * @param {ChartOrder[]} orders
 * @param {State["rows"]} rows
 */
export function peg(orders, { materials, supplies }) {
  /** @type {Map<string, {arrivals: Flow[], draws: Flow[], counted: number}>} */
  const stocks = new Map();
  for (const order of orders) {
    const { job } = order;
    if (!job?.makes || job.cancelled || !order.bars.length) continue;
    const material = job.makes.toLowerCase();
    const stock = stocks.get(material) ?? { arrivals: [], draws: [], counted: -Infinity };
    stock.arrivals.push({ at: order.end, quantity: job.quantity, order });
    stocks.set(material, stock);
  }
  if (!stocks.size) return;
  for (const { material, arrival, quantity, count } of supplies) {
    const stock = stocks.get(material.toLowerCase());
    if (!stock || arrival === undefined) continue;
    stock.arrivals.push({ at: Number(arrival), quantity: Number(quantity) });
    if (count === "yes") stock.counted = Math.max(stock.counted, Number(arrival));
  }
  /** @type {Map<string, Cells[]>} */
  const bills = new Map();
  for (const row of materials) {
    const key = `${row.step} ${row.product.toLowerCase()}`;
    bills.set(key, [...(bills.get(key) ?? []), row]);
  }
  for (const { order, step, from, booking } of orders.flatMap(({ bars }) => bars))
    for (const row of bills.get(`${step} ${order.job?.product.toLowerCase()}`) ?? []) {
      const quantity = Number(row.quantity) * (order.job?.quantity ?? 0);
      stocks
        .get(row.material.toLowerCase())
        ?.draws.push({ at: booking?.began ?? from, quantity, order });
    }
  for (const { arrivals, draws, counted } of stocks.values()) match(arrivals, draws, counted);
}

/** @param {ChartOrder} order @param {"parts" | "feeds"} way @returns all that lie that way */
export function reached(order, way) {
  const found = new Set(order[way]);
  for (const each of found) for (const next of each[way]) found.add(next);
  return [...found];
}

/** @param {ChartOrder} order @returns it, with its parts at every level and all that it feeds */
export function chainOf(order) {
  return [...new Set([...reached(order, "parts"), order, ...reached(order, "feeds")])];
}
