import { fill, h, table, waiting } from "../core/dom.js";
import { count } from "../core/format.js";
import { state, watch } from "../core/store.js";
import { page } from "../shell/page.js";

/** @type {Record<string, string>} */
const DUTIES = {
  mediator: "The committed plan, and the search",
  orders: "Orders, due dates and the cost of lateness",
  resources: "Routings, materials, maintenance and transport",
  factory: "A factory's resources, shifts and outages",
};

/** @param {AgentProcess} process */
function health({ up, slow, wanted }) {
  const badge = (/** @type {string} */ style, /** @type {string} */ text) =>
    h("span", { class: `badge ${style}` }, text);
  if (state.link !== "live") return badge("idle", "Unknown");
  if (!up) return wanted ? badge("warn", "Not started yet") : badge("bad", "Down");
  return slow ? badge("warn", "Slow to answer") : badge("good", "Up");
}

/** @param {Status} status */
function roll({ processes, orders, activities, events, queued, mediation }) {
  const rows = processes.map((each) => [
    h("strong", {}, each.name),
    health(each),
    DUTIES[each.role],
    each.plan_version,
    each.pid || "–",
  ]);
  const totals = [
    count(orders, "order"),
    count(activities, "activity", "activities"),
    count(events, "event"),
    count(mediation, "mediation"),
    `${count(queued, "request")} waiting`,
  ];
  return [
    table(["Name", "Health", "Holds", "Plan version#", "Process#"], rows),
    h("p", { class: "soft" }, totals.join(" · ")),
  ];
}

export function agentsPage() {
  const list = h("div");
  watch(["link", "status"], () =>
    fill(list, state.status ? roll(state.status) : waiting("Waiting for the mediator…")),
  );
  const purpose =
    "A mediation goes on without an agent that is down: its commitments are held fixed, and it catches up when it returns.";
  return { element: page("Agents", purpose, list) };
}
