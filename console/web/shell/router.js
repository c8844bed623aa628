// Shows the page that the address's fragment names. The others stay as they were left.
import { h } from "../core/dom.js";
import { title } from "../core/format.js";

/** @typedef {{element: HTMLElement, enter?: () => void}} Page */

/** @param {Record<string, Page>} pages the first is the usual one */
export function router(pages) {
  const names = Object.keys(pages);
  const links = names.map((name) => h("a", { href: `#${name}` }, title(name)));

  function show() {
    const current = Math.max(0, names.indexOf(location.hash.slice(1)));
    names.forEach((name, index) => {
      pages[name].element.hidden = index !== current;
      links[index].setAttribute("aria-current", index === current ? "page" : "false");
    });
    pages[names[current]].enter?.();
  }

  addEventListener("hashchange", show);
  show();
  return { links, outlet: names.map((name) => pages[name].element) };
}
