// Says so whenever what is on the screen may be out of date, or cannot be carried out.
import { fill, h } from "../core/dom.js";
import { state, watch } from "../core/store.js";

const STALE = "What you see may be out of date. Trying again…";

/** @returns {string[]} a headline and what follows from it, or nothing */
function trouble() {
  const { link, status, plan, planError } = state;
  if (link === "signed-out")
    return ["Your token is no longer valid.", "Reload the page to sign in again."];
  if (link === "console-away") return ["The console's server does not answer.", STALE];
  if (link === "mediator-away") return ["The mediator is not running.", STALE];
  if (status?.failure) return ["The agents' tables contradict each other.", status.failure];
  if (plan && planError) return [`The plan could not be fetched: ${planError}.`, STALE];
  if (status?.broken && !["searching", "open"].includes(status.state))
    return ["The plan is broken.", "No repair has been accepted. Search again, and take one."];
  if (status?.held.length) return ["Orders are held out of the plan:", status.held.join(", ")];
  return [];
}

export function banner() {
  const element = h("div", { class: "banner", role: "alert" });
  watch(["link", "status", "planError"], () => {
    const [headline, rest] = trouble();
    fill(element, headline && [h("strong", {}, "⚠ ", headline), " ", rest]);
  });
  return element;
}
