// Short word of what an action did. A failure stays until it is dismissed.
import { messageOf } from "./api.js";
import { button, fill, h } from "./dom.js";

const SHOWN_MS = 5000;

export const toasts = h("div", { class: "toasts", role: "status" });

/** @param {string} text */
export function toast(text) {
  const note = h("div", { class: "toast" }, text);
  fill(toasts, note);
  setTimeout(() => note.remove(), SHOWN_MS);
}

/** @param {unknown} error */
export function toastFailure(error) {
  const dismiss = button("Dismiss", () => fill(toasts));
  fill(toasts, h("div", { class: "toast failure", role: "alert" }, messageOf(error), dismiss));
}
