import { fill, h } from "../core/dom.js";
import { edition, watch } from "../core/store.js";

/**
 * @param {string} title
 * @param {string} purpose
 * @param {import("../core/dom.js").Child[]} contents
 */
export function page(title, purpose, ...contents) {
  const sheet = h(
    "div",
    { class: "sheet" },
    h("h2", {}, title),
    h("p", { class: "soft" }, purpose),
    ...contents,
  );
  return h("section", { class: "page", "aria-label": title }, sheet);
}

/**
 * A warning over an answer, from the moment that the plan differs from the one that it was about.
 * @param {string} advice
 */
export function freshness(advice) {
  const element = h("p", { class: "stale", role: "status" });
  let about = "";
  const look = () =>
    fill(element, about && about !== edition() && `⚠ The plan has moved on since. ${advice}`);
  watch(["status"], look);
  return {
    element,
    /** @param {string} asked the edition when the question was put; blank for no answer */
    of(asked) {
      about = asked;
      look();
    },
  };
}
