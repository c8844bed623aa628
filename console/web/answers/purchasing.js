import { empty, firstFew, h } from "../core/dom.js";
import { money, title } from "../core/format.js";
import { answerPage, grouped, part, when } from "./answer.js";
import { steps } from "./charts.js";

const [MOST_CHARTS, MOST_ORDERS] = [12, 5];

/** @param {number} quantity */
function signed(quantity) {
  return h("span", { class: quantity < 0 && "bad" }, money(quantity));
}

/** @param {Stock["movements"]} movements */
function charts(movements) {
  const timed = movements.filter(({ time }) => time !== null);
  const runsShort = (/** @type {typeof timed} */ own) => Number(own.some(({ level }) => level < 0));
  const materials = grouped(timed, ({ material }) => material).sort(
    ([, a], [, b]) => runsShort(b) - runsShort(a),
  );
  const figures = firstFew("stock charts", materials, MOST_CHARTS, ([material, own]) =>
    steps(
      material,
      own.map(({ time, level }) => ({ at: Number(time), level })),
    ),
  );
  return h("div", { class: "charts" }, figures);
}

/** @param {Stock} answer */
function show({ stocks, shortages, movements }) {
  if (!stocks.length) return [empty("There are no materials", "No step draws any.")];
  const short = shortages.map(({ material, from, until, short: amount, orders }) => [
    h("strong", {}, material),
    when(from) || "when it is planned",
    when(until) || "nothing is on its way",
    signed(-amount),
    firstFew(`hit by ${material} ${from}`, orders, MOST_ORDERS, (order) => h("div", {}, order)),
  ]);
  const levels = stocks.map((stock) => [
    h("strong", {}, stock.material),
    ...[stock.on_hand, stock.coming, stock.wanted, stock.left, stock.lowest].map(signed),
    when(stock.lowest_at),
  ]);
  const listed = movements.filter(({ kind }) => stocks.length === 1 || kind === "supply");
  const moves = listed.map((move) => [
    move.material,
    when(move.time),
    `${title(move.kind)} ${move.subject}`,
    money(move.quantity),
    signed(move.level),
    [when(move.needed_by), move.needed_for && `, for ${move.needed_for}`],
  ]);
  return [
    part(
      "Shortages",
      ["Material", "From", "Until", "Short#", "Orders hit"],
      short,
      "Nothing runs short.",
    ),
    charts(movements),
    part(
      "Stock",
      ["Material", "On hand#", "Coming#", "Wanted#", "Left#", "Lowest#", "When"],
      levels,
    ),
    part(
      stocks.length === 1 ? "Movements" : "Deliveries to come",
      ["Material", "When", "What", "Quantity#", "Stock then#", "First needed"],
      moves,
      "None.",
    ),
  ];
}

export function purchasingPage() {
  return answerPage({
    name: "stock",
    heading: "Stock for purchasing",
    purpose:
      "Each material over time under the committed plan. Name one to see its every movement.",
    only: { name: "material", choices: ({ stocks }) => stocks.map(({ material }) => material) },
    show,
  });
}
