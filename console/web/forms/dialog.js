import { button, h } from "../core/dom.js";

/**
 * A modal dialog, which the browser keeps the focus in and closes on Escape.
 * @param {string} title
 * @param {(close: () => void) => Node} contents
 */
export function openDialog(title, contents) {
  const dialog = h(
    "dialog",
    { "aria-label": title, onclose: () => dialog.remove() },
    h("h2", {}, title),
  );
  const close = () => dialog.close();
  dialog.append(
    contents(close),
    button("×", close, { class: "quiet close", "aria-label": "Close" }),
  );
  document.body.append(dialog);
  dialog.showModal();
}
