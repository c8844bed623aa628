// Looking for a cheaper plan when nothing has happened, within a cap on how much may change.
import { post } from "../core/api.js";
import { h } from "../core/dom.js";
import { stillHolds } from "../core/store.js";
import { toast } from "../core/toasts.js";
import { openDialog } from "../forms/dialog.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";

export function askToImprove() {
  const cap = new Field("most_changes", "Change at most", {
    value: "50",
    required: true,
    help: "Activities",
  });
  async function improve() {
    /** @type {Mediation} */
    const outcome = await post("improve", { most_changes: Number(cap.value) });
    if (outcome.state !== "open" || stillHolds(outcome))
      toast("No cheaper plan was found within that many changes.");
  }
  const purpose = "The mediator looks for a cheaper plan. Nothing changes until you accept it.";
  openDialog("Improve the plan", (close) =>
    form(
      [h("p", { class: "soft wide" }, purpose), cap],
      { Search: () => improve().then(close) },
      close,
    ),
  );
}
