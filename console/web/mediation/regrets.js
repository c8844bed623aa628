// Taking things back: the last event or acceptance, and promises.
import { newId, post } from "../core/api.js";
import { button, h, table } from "../core/dom.js";
import { state } from "../core/store.js";
import { toast } from "../core/toasts.js";
import { openDialog } from "../forms/dialog.js";
import { form } from "../forms/form.js";
import { attempt } from "./decide.js";
import { inWords } from "./restrictions.js";

export function askToUndo() {
  const id = newId();
  const what =
    "The last event, clock move or acceptance is taken back at every agent. The history keeps both.";
  openDialog("Undo", (close) => {
    const undo = () => post("undo", { id }).then(() => [toast("It is taken back."), close()]);
    return form([h("p", { class: "wide" }, what)], { "Take it back": undo }, close);
  });
}

export function listPromises() {
  openDialog("Promises", (close) => {
    const lift = (/** @type {Restriction} */ promise) =>
      attempt(() => post("mediations", { lifted: [promise] }).then(close));
    const rows = (state.status?.promises ?? []).map((promise) => {
      const text = inWords(promise);
      return [text, button("Lift", () => lift(promise), { "aria-label": `Lift: ${text}` })];
    });
    return table(["Holds until its order is done", ""], rows);
  });
}
