// Builds elements. Text only ever becomes text nodes, so no name can turn into markup.

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[] | (Leaf | Leaf[])[]} Child */

/** @param {Child[]} children */
function nodes(children) {
  return children
    .flat(2)
    .filter((child) => child === 0 || Boolean(child))
    .map((child) => (child instanceof Node ? child : String(child)));
}

/**
 * @param {HTMLElement | SVGElement} element
 * @param {Record<string, any>} attributes
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (name.startsWith("aria-") && value !== undefined) element.setAttribute(name, value);
    else if (value !== false && value !== undefined)
      element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...nodes(children));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, any>} [attributes] those named `on…` are listeners
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  build(element, attributes, children);
  return element;
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, any>} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  build(element, attributes, children);
  return element;
}

/**
 * Replaces an element's children. The focus and the scrolling pass to the new element with the same
 * `data-key`, so that news from the mediator does not take the user's place away.
 * @param {HTMLElement} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  const scrolled = [...parent.querySelectorAll("[data-key]")].flatMap((old) =>
    old.scrollTop || old.scrollLeft ? { old, top: old.scrollTop, left: old.scrollLeft } : [],
  );
  parent.replaceChildren(...nodes(children));
  const heirOf = (/** @type {Element} */ old) =>
    parent.querySelector(`[data-key="${CSS.escape(old.getAttribute("data-key") ?? "")}"]`);
  for (const { old, ...place } of scrolled) heirOf(old)?.scrollTo(place);
  if (!focused) return;
  const heir = parent.contains(focused) ? focused : heirOf(focused);
  if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
  if (!parent.contains(document.activeElement)) focusOn(parent);
}

/** Keeps the keyboard's place at an element that is no control. @param {HTMLElement} element */
export function focusOn(element) {
  if (!element.hasAttribute("tabindex")) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** The keys of the folds that the user has opened. */
const opened = new Set();

/**
 * Contents that are made only when they are asked for, and then stay open through any refresh.
 * @param {string} key
 * @param {Child} summary
 * @param {() => Child} contents
 */
export function fold(key, summary, contents) {
  const open = opened.has(key);
  const body = h("div", {}, open && contents());
  const element = h("details", { open }, h("summary", { "data-key": key }, summary), body);
  element.addEventListener("toggle", () => {
    if (element.open && !opened.has(key)) fill(body, contents());
    if (element.open) opened.add(key);
    else opened.delete(key);
  });
  return element;
}

/**
 * The first few of a list, and a fold with all the rest.
 * @template T
 * @param {string} key
 * @param {T[]} items
 * @param {number} most
 * @param {(item: T) => Node} show
 */
export function firstFew(key, items, most, show) {
  if (items.length <= most + 1) return items.map(show);
  const more = `and ${(items.length - most).toLocaleString("en")} more`;
  return [...items.slice(0, most).map(show), fold(key, more, () => items.slice(most).map(show))];
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {Record<string, any>} [attributes]
 */
export function button(label, action, attributes = {}) {
  const usual = { type: "button", "data-key": label, onclick: () => action() };
  return h("button", { ...usual, ...attributes }, label);
}

/**
 * Buttons of which one is pressed.
 * @param {string} label
 * @param {Record<string, string>} choices labels by value; the first is pressed
 * @param {(value: string) => void} choose
 */
export function segments(label, choices, choose) {
  const buttons = Object.entries(choices).map(([value, text], index) => {
    const press = () => {
      buttons.forEach((other, at) => other.setAttribute("aria-pressed", String(at === index)));
      choose(value);
    };
    return button(text, press, { "aria-pressed": index === 0 });
  });
  return h("div", { class: "segments", role: "group", "aria-label": label }, buttons);
}

/**
 * What stands in for content that is absent or still to come.
 * @param {string} title
 * @param {Child[]} explanation
 */
export function empty(title, ...explanation) {
  return h("div", { class: "empty" }, h("strong", {}, title), h("p", {}, ...explanation));
}

/** @param {string} title */
export function waiting(title) {
  return h("div", { class: "empty", role: "status" }, h("span", { class: "spinner" }), title);
}

/**
 * @param {string[]} headings those that end with `#` are of numbers
 * @param {Child[][]} rows
 */
export function table(headings, rows) {
  const kind = (/** @type {number} */ index) => ({
    class: headings[index].endsWith("#") && "number",
  });
  const labels = headings.map((text) => text.replace(/#$/, ""));
  const head = labels.map((text, index) => h("th", kind(index), text));
  const body = rows.map((row) =>
    h(
      "tr",
      {},
      row.map((cell, index) => h("td", { ...kind(index), "data-label": labels[index] }, cell)),
    ),
  );
  const whole = h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body));
  return h("div", { class: "tabular", "data-key": headings.join() }, whole);
}

/** @param {number} part from 0 to 1 */
export function meter(part) {
  const width = `${Math.round(100 * Math.min(1, Math.max(0, part || 0)))}%`;
  return h("span", { class: "meter", "aria-hidden": true }, h("span", { style: { width } }));
}
