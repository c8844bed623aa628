import { h } from "../core/dom.js";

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
