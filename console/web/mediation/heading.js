// Where a mediation or a what-if stands, and what can be done about it as a whole.
import { API } from "../core/api.js";
import { button, h } from "../core/dom.js";
import { count, money, title } from "../core/format.js";
import { actsAs, awaitsDecision, state, stillHolds } from "../core/store.js";
import { attempt, LONGER_SECONDS, searchAgain, searchLonger, stopSearch } from "./decide.js";
import { askToImprove } from "./improve.js";
import { askToUndo, listPromises } from "./regrets.js";
import { closeWhatIf, isEvent, submit } from "./what-if.js";

/** @param {Mediation} mediation */
function badge(mediation) {
  const { state: stage, proposals, status } = mediation;
  if (stage === "searching")
    return h("span", { class: "badge" }, h("span", { class: "spinner" }), "Searching");
  if (stage !== "open")
    return h("span", { class: `badge ${stage === "accepted" ? "good" : "idle"}` }, title(stage));
  if (stillHolds(mediation)) return h("span", { class: "badge good" }, "Nothing to repair");
  if (proposals.length) return h("span", { class: "badge warn" }, "Awaits your decision");
  return h(
    "span",
    { class: "badge bad" },
    status === "infeasible" ? "No feasible plan" : "No plan found",
  );
}

/** @param {Mediation} mediation */
function effort({ status, seconds, lower_bound: bound, asked, proposals }) {
  const took = seconds < 1 ? `${Math.ceil(1000 * seconds)} ms` : `${seconds.toFixed(1)} s`;
  const quality =
    status === "optimal" ? "Proved cheapest" : proposals.length ? "Best found" : "Searched";
  const floor = status === "feasible" && bound ? ` · none can cost under ${money(bound)}` : "";
  return `${quality} in ${took}${floor}${asked ? ` · asked about ${count(asked.orders, "order")}` : ""}`;
}

/** @param {Mediation} mediation */
function actions(mediation) {
  const { number, state: stage } = mediation;
  const live = { disabled: state.link !== "live" };
  if (stage === "searching")
    return [actsAs("planner") && button("Stop now", () => stopSearch(mediation), live)];
  const report = h(
    "a",
    {
      class: "button",
      "data-key": "report",
      href: `${API}mediations/${number}/report`,
      download: `mediation-${number}.html`,
    },
    "Save report",
  );
  if (!actsAs("planner")) return [report];
  if (stage !== "open") return [button("Search again", searchAgain, live), report];
  const unproved = ["feasible", "unknown"].includes(mediation.status);
  return [
    mediation.missing.length > 0 && button("Search again", searchAgain, live),
    mediation.restrictions.some(({ lasting }) => !lasting) &&
      button("Lift restrictions", searchAgain, live),
    unproved && button(`Search ${LONGER_SECONDS} s more`, () => searchLonger(mediation), live),
    report,
  ];
}

/** @param {WhatIf} whatIf */
function whatIfHeading({ disruption, outcome }) {
  const label = isEvent(disruption) ? "Report it for real" : "Propose this move";
  const stale = outcome && outcome.revision !== state.plan?.revision;
  return [
    h("h2", {}, "What if"),
    h("span", { class: "badge idle" }, "Nothing has changed"),
    h(
      "span",
      { class: "soft effort" },
      stale ? "The plan has moved on since this was asked" : outcome && effort(outcome),
    ),
    outcome && button(label, () => attempt(() => submit(disruption))),
    button("Close what-if", closeWhatIf, { class: "primary" }),
  ];
}

export function heading() {
  const { whatIf, mediation } = state;
  if (whatIf) return whatIfHeading(whatIf);
  const live = { disabled: state.link !== "live" };
  const promises = state.status?.promises.length ?? 0;
  const plan = actsAs("planner") && [
    promises > 0 && button(count(promises, "promise"), listPromises, live),
    mediation && button("Undo…", askToUndo, live),
    !awaitsDecision() && button("Improve…", askToImprove, live),
  ];
  if (!mediation) return [h("h2", {}, "Mediation"), h("span", { class: "effort" }), plan];
  return [
    h("h2", {}, `Mediation ${mediation.number}`),
    badge(mediation),
    h("span", { class: "soft effort" }, effort(mediation)),
    plan,
    ...actions(mediation),
  ];
}
