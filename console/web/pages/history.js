import { API, get, messageOf } from "../core/api.js";
import { button, empty, fill, h, segments, waiting } from "../core/dom.js";
import { historyTable } from "../mediation/dialogue.js";
import { watch } from "../core/store.js";
import { page } from "../shell/page.js";

const [PAGE_SIZE, MOST_AT_ONCE] = [200, 10000];
const TYPING_MS = 250;
const MILESTONES = ["event", "decision", "conflict", "refusal", "agent"];

/** @param {Entry} entry */
function reportLink({ mediation, number }) {
  const href = `${API}mediations/${mediation}/report`;
  const usual = { target: "_blank", title: "Open its report", "data-key": `report ${number}` };
  return h("a", { href, ...usual }, mediation);
}

export function historyPage() {
  /** @type {Entry[]} latest first */
  let entries = [];
  let [everything, asked, pause] = [false, 0, 0];
  const list = h("div", {}, waiting("Loading the history…"));
  const box = (/** @type {string} */ label) =>
    h("input", {
      type: "search",
      placeholder: label,
      "aria-label": label,
      oninput() {
        clearTimeout(pause);
        pause = setTimeout(() => load(PAGE_SIZE), TYPING_MS);
      },
    });
  const [words, order] = [box("Words or a name"), box("One order")];

  /** The server searches all of it. @param {number} limit @param {Entry[]} [newer] to add to */
  async function load(limit, newer = []) {
    const turn = ++asked;
    const query = new URLSearchParams({
      limit: String(limit),
      words: words.value.trim(),
      order: order.value.trim(),
      ...(!everything && { kind: MILESTONES.join() }),
      ...(newer.length && { before: String(newer.at(-1)?.number) }),
    });
    try {
      /** @type {Entry[]} */
      const found = (await get(`history?${query}`)).entries;
      if (turn !== asked) return;
      entries = [...newer, ...found.reverse()];
      const why = words.value || order.value ? "No entry matches." : "Nothing has happened yet.";
      fill(
        list,
        entries.length ? historyTable(entries, reportLink) : empty("Nothing to show", why),
        found.length === limit && button("Load older entries", () => load(PAGE_SIZE, entries)),
      );
    } catch (error) {
      if (turn === asked) fill(list, empty("The history could not be fetched", messageOf(error)));
    }
  }

  const scope = segments(
    "Entries",
    { milestones: "Events and decisions", all: "Every message" },
    (name) => {
      everything = name === "all";
      load(PAGE_SIZE);
    },
  );
  const purpose = "Who reported and decided what, latest first. A search covers all of it.";
  const controls = h("div", { class: "actions" }, scope, words, order);
  const element = page("History", purpose, controls, list);
  const enter = () => load(Math.min(MOST_AT_ONCE, Math.max(PAGE_SIZE, entries.length)));
  watch(["status"], () => element.isConnected && !element.hidden && enter());
  return { element, enter };
}
