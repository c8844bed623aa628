import { post, rowsOf } from "../core/api.js";
import { fill, h, table, waiting } from "../core/dom.js";
import { money, time } from "../core/format.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { page } from "./page.js";

const MOST_REASONS = 4;

/** @param {string} label @param {Offer} offer */
function offerRow(label, { date, price, relaxations, conflict }) {
  const reasons = (price === null ? conflict : relaxations).map(({ text }) => text);
  const more =
    reasons.length > MOST_REASONS &&
    h("div", { class: "soft" }, `and ${reasons.length - MOST_REASONS} more`);
  const lines = reasons.slice(0, MOST_REASONS).map((text) => h("div", {}, text));
  return [
    label,
    h("time", {}, time(date)),
    h("strong", {}, price === null ? "Cannot be met" : money(price)),
    [...lines, more],
  ];
}

/** @param {Quote} quote */
function answer({ product, quantity, promise, earlier, due }) {
  const what = `${quantity} × ${product}`;
  const verdict = promise
    ? [
        `${what} can be promised for `,
        h("strong", {}, time(promise.date)),
        " without hurting another order.",
      ]
    : [`No date was found for ${what} that hurts no other order.`];
  const rows = [
    ...(promise ? [offerRow("Promise", promise)] : []),
    ...earlier.map((offer) => offerRow("Earlier", offer)),
    ...(due ? [offerRow("As asked", due)] : []),
  ];
  return [
    h("p", { class: "verdict" }, verdict),
    rows.length > 0 &&
      table(["Offer", "Delivery", "Adds to the plan's cost#", "What it takes"], rows),
  ];
}

export function quotePage() {
  const product = new Field("product", "Product", { required: true });
  const quantity = new Field("quantity", "Quantity", { required: true, value: "1" });
  const due = new Field("due", "Wanted by", { placeholder: "optional" });
  const result = h("div", { "aria-live": "polite" });

  async function ask() {
    fill(result, waiting("Trying dates…"));
    const question = { product: product.value, quantity: quantity.value, due: due.value || null };
    fill(result, answer(await post("quote", question).finally(() => fill(result))));
  }

  const purpose =
    "The earliest date that can be promised for a new order without hurting another, and the price of each earlier date. Asking changes nothing.";
  return {
    element: page("Quote a date", purpose, form([product, quantity, due], { Quote: ask }), result),
    enter: () =>
      rowsOf("routings").then(
        (rows) => product.suggest(rows.map((row) => row.product)),
        () => {},
      ),
  };
}
