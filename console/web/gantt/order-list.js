// Some of the chart's orders as a list, from which each can be shown.
import { button, h, table } from "../core/dom.js";
import { duration, time } from "../core/format.js";
import { openDialog } from "../forms/dialog.js";

/** @param {ChartOrder} order */
function standing({ job, bars, late }) {
  if (job?.cancelled) return "Cancelled";
  if (!bars.length) return "Not planned";
  return late ? h("span", { class: "bad" }, `▲ ${duration(late)} late`) : "On time";
}

/** @param {import("./chart.js").Chart} chart @param {string} title @param {ChartOrder[]} orders */
export function listOrders(chart, title, orders) {
  openDialog(title, (close) => {
    /** @param {string} name */
    function show(name) {
      close();
      chart.reveal(chart.barOf(name));
      chart.scroller.focus();
    }
    const rows = orders.map((order) => [
      order.bars.length
        ? button(order.name, () => show(order.name), { class: "text link" })
        : order.name,
      order.customer,
      order.job && `${order.job.quantity} × ${order.job.product}`,
      typeof order.job?.due === "number" && h("time", {}, time(order.job.due)),
      standing(order),
    ]);
    return table(["Order", "Customer", "Product", "Due", "State"], rows);
  });
}
