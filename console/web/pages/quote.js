import { post, rowsOf } from "../core/api.js";
import { button, fill, firstFew, h, table, waiting } from "../core/dom.js";
import { count, money, time } from "../core/format.js";
import { edition, state } from "../core/store.js";
import { toast } from "../core/toasts.js";
import { openDialog } from "../forms/dialog.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { freshness, page } from "../shell/page.js";

const MOST_REASONS = 4;

/** @param {Quote} quote @param {Offer} offer @param {(news: string) => void} taken */
function askToTake({ id, product, quantity }, { date, price }, taken) {
  const fields = [
    new Field("order", "Order", { placeholder: "numbered for you" }),
    new Field("customer", "Customer"),
    new Field("late_cost", "Late cost", { help: "Per time, should the promise ever be lifted" }),
  ];
  fields[1].suggest(state.rows.orders.flatMap((row) => row.customer ?? []));
  const terms = `${quantity} × ${product}, promised for ${time(date)}. It adds ${money(price ?? 0)} to the plan's cost, and the quoted plan is committed at once.`;
  async function take() {
    const given = fields.filter(({ value }) => value).map(({ name, value }) => [name, value]);
    const receipt = await post(`quotes/${id}/take`, { date, ...Object.fromEntries(given) });
    taken(
      `Order ${receipt.order} is promised for ${time(receipt.date)}, in plan version ${receipt.plan_version}.`,
    );
  }
  openDialog("Take this order", (close) =>
    form(
      [h("p", { class: "wide" }, terms), ...fields],
      { "Take it": () => take().then(close) },
      close,
    ),
  );
}

/** @param {string} label @param {Offer} offer @param {() => void} take */
function offerRow(label, { date, price, status, changed, relaxations, conflict }, take) {
  const decisions = relaxations.filter(({ side_effect }) => !side_effect);
  const reasons = (price === null ? conflict : decisions).map(({ text }) => text);
  const none = status === "infeasible" ? "Cannot be met" : "No plan found";
  return [
    label,
    h("time", {}, time(date)),
    h("strong", {}, price === null ? none : money(price)),
    [
      ...firstFew(`offer ${label} ${date}`, reasons, MOST_REASONS, (text) => h("div", {}, text)),
      Boolean(changed) &&
        h(
          "div",
          { class: "soft" },
          `It moves ${count(changed ?? 0, "other activity", "other activities")}.`,
        ),
    ],
    price !== null &&
      button("Take this order…", take, {
        "aria-label": `Take this order for ${time(date)}`,
        "data-key": `take ${date}`,
      }),
  ];
}

/** @param {Quote} quote @param {(news: string) => void} taken */
function answer(quote, taken) {
  const { product, quantity, promise, earlier, due, obstacles } = quote;
  const what = `${quantity} × ${product}`;
  const verdict = promise
    ? [
        `${what} can be promised for `,
        h("strong", {}, time(promise.date)),
        " without hurting another order.",
      ]
    : [`No date was found for ${what} that hurts no other order.`];
  const row = (/** @type {string} */ label, /** @type {Offer} */ offer) =>
    offerRow(label, offer, () => askToTake(quote, offer, taken));
  const rows = [
    ...(promise ? [row("Promise", promise)] : []),
    ...earlier.map((offer) => row("Earlier", offer)),
    ...(due ? [row("As asked", due)] : []),
  ];
  return [
    h("p", { class: "verdict" }, verdict),
    ...firstFew("obstacles", obstacles, MOST_REASONS, ({ text }) => h("p", {}, `⚠ ${text}`)),
    rows.length > 0 &&
      table(["Offer", "Delivery", "Adds to the plan's cost#", "What it takes", ""], rows),
  ];
}

export function quotePage() {
  const product = new Field("product", "Product", { required: true });
  const quantity = new Field("quantity", "Quantity", { required: true, value: "1" });
  const due = new Field("due", "Wanted by", { placeholder: "optional" });
  const result = h("div", { "aria-live": "polite" });
  const fresh = freshness("Quote again before you promise a date.");

  /** @param {string} news */
  function taken(news) {
    fresh.of("");
    fill(result, h("p", { class: "verdict" }, news));
    toast(news);
  }

  async function ask() {
    const asked = edition();
    fresh.of("");
    fill(result, waiting("Trying dates…"));
    const question = { product: product.value, quantity: quantity.value, due: due.value || null };
    fill(result, answer(await post("quote", question).finally(() => fill(result)), taken));
    fresh.of(asked);
  }

  const purpose =
    "The earliest date that can be promised for a new order without hurting another, and the price of each earlier date. Asking changes nothing.";
  const controls = form([product, quantity, due], { Quote: ask });
  return {
    element: page("Quote a date", purpose, controls, fresh.element, result),
    enter: () =>
      rowsOf("routings").then(
        (rows) => product.suggest(rows.map((row) => row.product)),
        () => {},
      ),
  };
}
