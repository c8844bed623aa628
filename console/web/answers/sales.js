import { h } from "../core/dom.js";
import { duration, title } from "../core/format.js";
import { answerPage, grouped, part, when } from "./answer.js";

/** @param {Sales} answer */
function show({ calls, orders, since }) {
  const toCall = calls.map(({ customer, order, news, was, now, reason }) => [
    customer,
    h("strong", {}, order),
    h("span", { class: ["later", "declined", "held"].includes(news) && "bad" }, title(news)),
    when(was),
    when(now),
    reason,
  ]);
  const customers = grouped(orders, ({ customer }) => customer).map(([customer, own]) =>
    part(
      customer || "No customer named",
      ["Order", "Product", "State", "Due", "First promised", "Planned", "Actual", "Late", "Why"],
      own.map((each) => [
        h("strong", {}, each.order),
        `${each.quantity} × ${each.product}`,
        title(each.state),
        ...[each.due, each.first_promised, each.planned, each.actual].map(when),
        each.late !== null && h("time", { class: "bad" }, `▲ ${duration(each.late)}`),
        each.reason,
      ]),
    ),
  );
  const headings = ["Customer", "Order", "News", "Was", "Now", "Why"];
  return [
    part(`To call, since plan version ${since}`, headings, toCall, "No customer's date has moved."),
    customers,
  ];
}

export function salesPage() {
  return answerPage({
    name: "sales",
    heading: "Dates for sales",
    purpose: "Who must be called after the latest repair, and every order's dates by customer.",
    compares: true,
    only: { name: "customer", choices: ({ orders }) => orders.map(({ customer }) => customer) },
    show,
  });
}
