// Shows the page that the address's fragment names. The others stay as they were left.
import { focusOn, h } from "../core/dom.js";
import { title } from "../core/format.js";

/** @typedef {{element: HTMLElement, enter?: () => void}} Page */

/** @param {Record<string, Page>} pages the first is the usual one */
export function router(pages) {
  const names = Object.keys(pages);
  const links = names.map((name) => h("a", { href: `#${name}` }, title(name)));

  function show() {
    const current = Math.max(0, names.indexOf(location.hash.slice(1)));
    const left = names.some((name) => pages[name].element.contains(document.activeElement));
    names.forEach((name, index) => {
      pages[name].element.hidden = index !== current;
      links[index].setAttribute("aria-current", index === current ? "page" : "false");
    });
    const { element, enter } = pages[names[current]];
    // The keyboard would lose its place in a page that is now hidden.
    if (left && !element.contains(document.activeElement)) focusOn(element);
    enter?.();
  }

  addEventListener("hashchange", show);
  show();
  return { links, outlet: names.map((name) => pages[name].element) };
}
