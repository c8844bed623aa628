// The panel under the chart: a mediation's proposals, its dialogue or its graph.
import { empty, fill, h, segments, table, waiting } from "../core/dom.js";
import { money } from "../core/format.js";
import {
  choicesOf,
  chosenProposal,
  shownMediation,
  state,
  stillHolds,
  watch,
} from "../core/store.js";
import { dialogueTable } from "./dialogue.js";
import { graphView } from "./graph.js";
import { causes } from "./causes.js";
import { heading } from "./heading.js";
import { proposalCards } from "./proposals.js";

/** @import {ShowOrder} from "./gives.js" */
/** @typedef {{show: ShowOrder, remedies: (clash: Clash) => Node[]}} Links */

/** @param {Mediation} mediation one with no proposals @param {Links} links */
function impasse({ state: stage, conflict, status, missing }, { remedies }) {
  if (stage === "searching") return waiting("Asking the agents, and searching…");
  const advice = missing.length
    ? "No plan was found that leaves the silent agents' work alone. Search again when they are back."
    : status === "infeasible"
      ? "These hard constraints cannot all hold. Change one of them, and the mediator searches again."
      : "No plan was found in the time allowed, though one may exist. A longer search may find it.";
  const rows = conflict.map((clash) => [
    h("span", { class: "tag conflict" }, clash.kind),
    clash.owner,
    [
      clash.amount ? h("strong", {}, clash.text) : clash.text,
      !state.whatIf && h("span", { class: "remedies" }, remedies(clash)),
    ],
  ]);
  return h(
    "div",
    { class: "entries" },
    h("p", {}, advice),
    rows.length > 0 && table(["Constraint", "Owner", "What clashes"], rows),
  );
}

/** Word that nothing awaits a decision, for which the panel shrinks. @param {Parameters<typeof empty>} words */
function calm(...words) {
  const element = empty(...words);
  element.classList.add("calm");
  return element;
}

/** @type {Record<string, (mediation: Mediation, links: Links) => Node>} */
const VIEWS = {
  proposals(mediation, links) {
    const { proposals, accepted } = mediation;
    const taken = choicesOf(mediation).find(({ id }) => id === accepted);
    if (taken)
      return calm(`Proposal ${accepted} is the plan now, at ${money(taken.cost)}`, taken.summary);
    if (stillHolds(mediation))
      return calm(
        "The plan still holds",
        `No work has to move. It costs ${money(proposals[0].cost)}.`,
      );
    if (mediation.state === "rejected")
      return calm(
        "No proposal was taken",
        state.status?.broken
          ? "The committed plan is still broken."
          : "The committed plan stands as it was.",
      );
    const cards = proposalCards(mediation, links.show);
    if (proposals.length) return cards;
    return h("div", {}, impasse(mediation, links), mediation.last_resorts.length > 0 && cards);
  },
  graph(mediation, { show }) {
    const proposal = mediation.proposals.length > 0 && chosenProposal();
    const graph = proposal ? proposal.graph : mediation.graph;
    if (graph?.nodes.length) return graphView(graph, !proposal, show);
    if (mediation.state === "searching") return waiting("The graph is drawn when the search ends…");
    return empty("No graph", "No constraint had to be relaxed.");
  },
};

/** @param {string} view @param {Links} links */
function contents(view, links) {
  const mediation = shownMediation();
  if (view === "dialogue")
    return state.dialogue.length
      ? dialogueTable(state.dialogue)
      : empty("Nothing has been said yet", "The agents' dialogue appears here as it happens.");
  if (mediation) return VIEWS[view](mediation, links);
  if (state.whatIf) return waiting("Working out what that would cost…");
  if (state.link !== "live" || !state.status?.ready) return waiting("Waiting for the mediator…");
  return calm(
    "Nothing to repair",
    "Report a disruption and its repairs appear here, cheapest first. Or drag an activity to see what moving it would cost.",
  );
}

/** @param {Links} links */
export function dock(links) {
  let view = "proposals";
  const title = h("div", { class: "title" });
  const story = h("div", { class: "causes" });
  const body = h("div", { class: "body", tabindex: 0 });

  function render(follow = body.scrollHeight - body.scrollTop - body.clientHeight < 30) {
    fill(title, heading());
    fill(story, causes(shownMediation()));
    fill(body, contents(view, links));
    if (view === "dialogue" && follow) body.scrollTop = body.scrollHeight;
  }

  const tabs = segments(
    "Mediation",
    { proposals: "Proposals", dialogue: "Dialogue", graph: "Graph" },
    (name) => {
      view = name;
      body.scrollTop = 0;
      render(true);
    },
  );
  watch(["link", "status", "plan", "plant", "mediation", "whatIf", "chosen"], render);
  watch(["dialogue"], () => view === "dialogue" && render());
  return h(
    "section",
    { class: "dock", "aria-label": "Mediation" },
    h("header", {}, title, tabs),
    story,
    body,
  );
}
