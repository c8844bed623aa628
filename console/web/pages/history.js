import { API, get, messageOf } from "../core/api.js";
import { button, empty, fill, h, segments, waiting } from "../core/dom.js";
import { historyTable } from "../mediation/dialogue.js";
import { watch } from "../core/store.js";
import { page } from "./page.js";

const PAGE_SIZE = 500;
const MILESTONES = ["event", "decision", "conflict", "refusal", "agent"];

/** @param {number} number */
function reportLink(number) {
  return h(
    "a",
    { href: `${API}mediations/${number}/report`, target: "_blank", title: "Open its report" },
    number,
  );
}

export function historyPage() {
  /** @type {Entry[]} oldest first */
  let entries = [];
  let everything = false;
  const list = h("div", {}, waiting("Loading the history…"));
  const search = h("input", {
    type: "search",
    placeholder: "Filter",
    "aria-label": "Filter the history",
    oninput: render,
  });

  function render() {
    const sought = search.value.trim().toLowerCase();
    const shown = entries.filter(
      ({ kind, from, to, text }) =>
        (everything || MILESTONES.includes(kind)) &&
        `${from} ${to} ${kind} ${text}`.toLowerCase().includes(sought),
    );
    const before = (entries[0]?.number ?? 1) - 1;
    const older = () =>
      load(`after=${Math.max(0, before - PAGE_SIZE)}&limit=${Math.min(before, PAGE_SIZE)}`);
    fill(
      list,
      shown.length
        ? historyTable(shown.reverse(), reportLink)
        : empty(
            "Nothing to show",
            entries.length
              ? "None of the entries loaded so far matches."
              : "Nothing has happened yet.",
          ),
      before > 0 && button("Load older entries", older),
    );
  }

  /** @param {string} query */
  async function load(query) {
    try {
      const fetched = [...entries, ...(await get(`history?${query}`)).entries];
      entries = [...new Map(fetched.map((entry) => [entry.number, entry])).values()];
      entries.sort((a, b) => a.number - b.number);
      // More may have happened than one page holds; what lies before a gap is loaded again on demand.
      entries = entries.slice(
        entries.findLastIndex(({ number }, index) => number - 1 !== entries[index - 1]?.number),
      );
      render();
    } catch (error) {
      fill(list, empty("The history could not be fetched", messageOf(error)));
    }
  }

  const scope = segments(
    "Entries",
    { milestones: "Events and decisions", all: "Every message" },
    (name) => {
      everything = name === "all";
      render();
    },
  );
  const purpose = "Every event, question, answer, proposal and decision, latest first.";
  const element = page("History", purpose, h("div", { class: "actions" }, scope, search), list);
  const enter = () => load(`limit=${PAGE_SIZE}`);
  watch(["status"], () => element.isConnected && !element.hidden && enter());
  return { element, enter };
}
