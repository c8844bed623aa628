// The proposals side by side, with the same rows of cost in each so that the eye can compare them.
import { button, h, meter } from "../core/dom.js";
import { count, difference, money, title } from "../core/format.js";
import { chosenProposal, state, update } from "../core/store.js";
import { accept } from "./decide.js";
import { askWhyNot } from "./reject.js";

/** @typedef {(order: string, step?: number) => void} ShowOrder */

const MOST_RELAXATIONS = 30;
const MOST_SHARES = 5;
/** The shuffling that any repair brings. It is listed after what a customer or a buyer would notice. */
const ROUTINE = ["retime", "holding", "move", "changeover", "transport"];
const ABOUT_ORDERS = ["late", "holding", "option", "quality", "transport", "move"];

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

/** @param {Proposal} proposal @param {ShowOrder} show */
function sacrifices({ id, relaxations }, show) {
  const routine = (/** @type {Relaxation} */ { kind }) => Number(ROUTINE.includes(kind));
  const items = [...relaxations]
    .sort((a, b) => routine(a) - routine(b))
    .slice(0, MOST_RELAXATIONS)
    .map(({ kind, owner, subject, step, text, cost }) => {
      const words = ABOUT_ORDERS.includes(kind)
        ? button(text, () => show(subject, step), {
            class: "text",
            "data-key": `${id} ${text}`,
            title: "Show it in the chart",
          })
        : h("span", {}, text);
      return h(
        "li",
        {},
        h("span", { class: `tag ${kind}`, title: `Borne by ${owner}` }, kind),
        words,
        h("span", { class: "number" }, difference(cost)),
      );
    });
  const more = relaxations.length - items.length;
  return h(
    "ul",
    { class: "gives", "aria-label": "What gives", tabindex: 0, "data-key": `gives ${id}` },
    items,
    more > 0 && h("li", { class: "soft" }, `and ${more} more`),
    !items.length && h("li", { class: "soft" }, "Nothing has to give."),
  );
}

/** @param {Mediation} mediation @param {Proposal} proposal @param {number} rank */
function comparison(mediation, { cost }, rank) {
  const baseline = state.whatIf?.baseline;
  if (baseline !== undefined)
    return h(
      "span",
      { class: "badge", title: "Beyond the plan's cost if nothing happens" },
      `${difference(cost - baseline)} extra`,
    );
  if (rank) return h("span", { class: "badge" }, difference(cost - mediation.proposals[0].cost));
  return mediation.proposals.length > 1 && h("span", { class: "badge" }, "Cheapest");
}

/** @param {Mediation} mediation @param {Proposal} proposal @param {number} rank @param {ShowOrder} show */
function card(mediation, proposal, rank, show) {
  const { id, cost, placed, removed } = proposal;
  const chosen = proposal === chosenProposal();
  const choose = () => state.chosen !== rank && update({ chosen: rank });
  const name = state.whatIf ? `Option ${rank + 1}` : `Proposal ${id}`;
  const radio = h("input", {
    type: "radio",
    name: "proposal",
    checked: chosen,
    "data-key": `choose ${rank}`,
    onchange: choose,
  });
  const disabled = state.link !== "live";
  const decisions = ["searching", "open"].includes(mediation.state) && [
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
  const every = mediation.proposals;
  return h(
    "article",
    { class: chosen ? "card chosen" : "card", "aria-label": name, onclick: choose },
    h(
      "header",
      {},
      h("label", { class: "check" }, radio, name),
      comparison(mediation, proposal, rank),
      h("strong", { class: "cost", title: "The cost of the whole plan" }, money(cost)),
    ),
    h(
      "div",
      { class: "reasons" },
      sacrifices(proposal, show),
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
    h("footer", {}, h("span", { class: "soft" }, changes), decisions),
  );
}

/** @param {Mediation} mediation @param {ShowOrder} show */
export function proposalCards(mediation, show) {
  return h(
    "div",
    { class: "cards" },
    mediation.proposals.map((proposal, rank) => card(mediation, proposal, rank, show)),
  );
}
