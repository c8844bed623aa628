// The proposals side by side, with the same rows of cost in each so that the eye can compare them.
import { button, h, meter } from "../core/dom.js";
import { count, difference, money, title } from "../core/format.js";
import { actsAs, choicesOf, chosenProposal, state, update } from "../core/store.js";
import { accept } from "./decide.js";
import { gives, listChanges } from "./gives.js";
import { askWhyNot } from "./reject.js";

/** @import {ShowOrder} from "./gives.js" */

const MOST_SHARES = 5;

/**
 * The names in which the proposals differ most, then the rest as one.
 * @param {string} heading
 * @param {Record<string, number>} own
 * @param {Record<string, number>[]} all
 */
function shares(heading, own, all) {
  const amountIn = (/** @type {typeof own} */ costs, /** @type {string} */ name) =>
    Object.hasOwn(costs, name) ? costs[name] : 0;
  const rows = [...new Set(all.flatMap(Object.keys))]
    .map((name) => {
      const amounts = all.map((costs) => amountIn(costs, name));
      const most = Math.max(...amounts);
      return { name, amount: amountIn(own, name), most, spread: most - Math.min(...amounts) };
    })
    .sort((a, b) => b.spread - a.spread || b.most - a.most);
  const exactly = (/** @type {typeof rows[0]} */ row) => `${title(row.name)} ${money(row.amount)}`;
  const rest = rows.length > MOST_SHARES ? rows.splice(MOST_SHARES - 1) : [];
  const lines = rows.map((row) => ({ ...row, detail: exactly(row) }));
  if (rest.length) {
    const sum = (/** @type {"amount" | "most"} */ key) =>
      rest.reduce((total, row) => total + row[key], 0);
    const [name, detail] = [`${rest.length} others`, rest.map(exactly).join("\n")];
    lines.push({ name, amount: sum("amount"), most: sum("most"), spread: 0, detail });
  }
  const scale = Math.max(...lines.map(({ most }) => most));
  const items = lines.map(({ name, amount, detail }) =>
    h(
      "li",
      { class: !amount && "soft", title: detail },
      h("span", {}, title(name)),
      meter(amount / scale),
      h(
        "span",
        { class: "number" },
        amount ? money(Math.abs(amount) < 10 ? amount : Math.round(amount)) : "–",
      ),
    ),
  );
  return rows.length > 0 && h("section", {}, h("h4", {}, heading), h("ul", {}, items));
}

/** @param {string} text @param {string} help */
function badge(text, help) {
  return h("span", { class: "badge", title: help }, text);
}

/** @param {Mediation} mediation @param {Proposal} proposal @param {number} rank */
function comparison({ proposals, price, events, cost_before: before }, { cost }, rank) {
  // The price is that of the repair with no gains in it that were there anyway.
  const bare = proposals.find(({ smallest }) => smallest || before === 0);
  if (state.whatIf && bare && typeof price === "number")
    return cost < bare.cost
      ? badge(`${difference(cost - bare.cost)} by other gains`, "Some need no disruption")
      : badge(`${difference(price + cost - bare.cost)} extra`, "Beyond the plan as it stands");
  if (!state.whatIf && !events.length && typeof before === "number" && cost < before)
    return badge(`Saves ${money(before - cost)}`, "Against the committed plan");
  if (rank) return badge(difference(cost - proposals[0].cost), "Beyond the cheapest");
  return proposals.length > 1 && badge("Cheapest", "The best found");
}

/** @param {Mediation} mediation @param {Proposal} proposal @param {number} rank @param {ShowOrder} show */
function card(mediation, proposal, rank, show) {
  const { id, cost, placed, removed } = proposal;
  const isResort = !mediation.proposals.length;
  const chosen = proposal === chosenProposal();
  const choose = () => state.chosen !== rank && update({ chosen: rank });
  const name = state.whatIf
    ? `Option ${rank + 1}`
    : `${isResort ? "Last resort" : "Proposal"} ${id}`;
  const radio = h("input", {
    type: "radio",
    name: "proposal",
    checked: chosen,
    "data-key": `choose ${rank}`,
    onchange: choose,
  });
  const disabled = state.link !== "live";
  const decisions = actsAs("planner") &&
    ["searching", "open"].includes(mediation.state) && [
      !isResort &&
        button("Reject…", () => askWhyNot(proposal), {
          disabled,
          "data-key": `reject ${id}`,
          "aria-label": `Reject ${id}`,
        }),
      button("Accept", () => accept(proposal), {
        disabled,
        class: chosen && "primary",
        "data-key": `accept ${id}`,
        "aria-label": `Accept ${id}`,
      }),
    ];
  const changes = count(placed.length + removed.length, "activity changes", "activities change");
  const listing = button(changes, () => listChanges(mediation, proposal, name), {
    class: "text link",
    "data-key": `changes ${id}`,
  });
  const every = choicesOf(mediation);
  const sacrifices = [
    ...proposal.held.map((order) => `${order} is left out of the plan`),
    ...proposal.breaks.map(({ text }) => `Broken: ${text}`),
  ];
  return h(
    "article",
    { class: chosen ? "card chosen" : "card", "aria-label": name, onclick: choose },
    h(
      "header",
      {},
      h("label", { class: "check" }, radio, name),
      !isResort && comparison(mediation, proposal, rank),
      proposal.smallest && badge("Smallest", "It leaves alone what the disruption does not reach"),
      h("strong", { class: "cost", title: "The cost of the whole plan" }, money(cost)),
    ),
    sacrifices.map((text) => h("p", { class: "bad" }, text)),
    h(
      "div",
      { class: "reasons", tabindex: 0, "data-key": `reasons ${id}` },
      gives(mediation, proposal, show),
      h(
        "div",
        { class: "shares" },
        shares(
          "By kind",
          proposal.costs,
          every.map(({ costs }) => costs),
        ),
        shares(
          "By owner",
          proposal.owners,
          every.map(({ owners }) => owners),
        ),
      ),
    ),
    h("footer", {}, h("span", {}, listing), decisions),
  );
}

/** @param {Mediation} mediation @param {ShowOrder} show */
export function proposalCards(mediation, show) {
  return h(
    "div",
    { class: "cards" },
    choicesOf(mediation).map((proposal, rank) => card(mediation, proposal, rank, show)),
  );
}
