// A labelled input, with its help, its suggestions and its error.
import { fill, h } from "../core/dom.js";

const MOST_SUGGESTIONS = 2000;
let made = 0;

export class Field {
  #id = `field-${++made}`;
  #list = h("datalist", { id: `${this.#id}-list` });
  #note = h("small", { id: `${this.#id}-note` });

  /**
   * @param {string} name by which the API's faults know it
   * @param {string} label
   * @param {{value?: string, help?: string, placeholder?: string, required?: boolean, wide?: boolean}} [options]
   */
  constructor(name, label, { value = "", help = "", placeholder, required = false, wide } = {}) {
    this.name = name;
    this.help = help;
    const id = this.#id;
    this.input = h("input", {
      id,
      name,
      value,
      placeholder,
      required,
      autocomplete: "off",
      "aria-describedby": this.#note.id,
    });
    this.input.addEventListener("input", () => this.showError(""));
    this.element = h(
      "div",
      { class: wide ? "field wide" : "field" },
      h("label", { for: id }, label),
      this.input,
      this.#list,
      this.#note,
    );
    this.showError("");
  }

  get value() {
    return this.input.value.trim();
  }

  /** @param {string[]} values */
  suggest(values) {
    const distinct = [...new Set(values)].slice(0, MOST_SUGGESTIONS);
    this.input.setAttribute("list", this.#list.id);
    fill(
      this.#list,
      distinct.map((value) => h("option", { value })),
    );
  }

  /** @param {string} message blank for none */
  showError(message) {
    this.input.setAttribute("aria-invalid", String(Boolean(message)));
    this.#note.className = message ? "bad" : "soft";
    this.#note.textContent = message ? `⚠ ${message}` : this.help;
  }
}
