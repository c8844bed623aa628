// Says so whenever what is on the screen may be out of date.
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
