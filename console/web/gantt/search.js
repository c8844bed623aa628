// What the search box finds: an exact name first, then names that begin so, then the rest.

const MISSED = 3;

/** @param {string} sought in lower case @param {(string | undefined)[]} texts */
function rankOf(sought, texts) {
  const ranks = texts.map((text = "") => {
    const lower = text.toLowerCase();
    return lower === sought
      ? 0
      : lower.startsWith(sought)
        ? 1
        : lower.includes(sought)
          ? 2
          : MISSED;
  });
  return Math.min(...ranks);
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} rank
 */
function bestFirst(items, rank) {
  return items
    .map((item) => ({ item, rank: rank(item) }))
    .filter((hit) => hit.rank < MISSED)
    .sort((a, b) => a.rank - b.rank);
}

/**
 * @param {ChartOrder[]} orders
 * @param {string} search
 * @returns the bars, and the orders that have none; `idleFirst` if one of those fits best
 */
export function find(orders, search) {
  const sought = search.trim().toLowerCase();
  const about = (/** @type {ChartOrder} */ { name, job, customer }) => [
    name,
    job?.product,
    job?.makes,
    customer,
  ];
  const bars = bestFirst(
    orders.flatMap((order) => order.bars).sort((a, b) => a.from - b.from),
    ({ order, resource, booking, with: crew }) =>
      rankOf(sought, [...about(order), resource, booking?.name, ...Object.values(crew)]),
  );
  const idle = bestFirst(
    orders.filter((order) => !order.bars.length),
    (order) => rankOf(sought, about(order)),
  );
  return {
    bars: bars.map(({ item }) => item),
    idle: idle.map(({ item }) => item),
    idleFirst: (idle[0]?.rank ?? MISSED) < (bars[0]?.rank ?? MISSED),
  };
}
