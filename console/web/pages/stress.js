import { post } from "../core/api.js";
import { button, empty, fill, h, meter, table } from "../core/dom.js";
import { duration, money, time } from "../core/format.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { askWhatIf } from "../mediation/what-if.js";
import { toastFailure } from "../core/toasts.js";
import { state, update, watch } from "../core/store.js";
import { page } from "./page.js";

/** @param {StressCase} mishap */
function show({ kind, subject, from, to }) {
  /** @type {Change} */
  const change =
    kind === "outage"
      ? {
          table: "outages",
          cells: {
            outage: `${subject} down`,
            resource: subject,
            from: String(from),
            to: String(to),
          },
        }
      : { table: "supplies", cells: { supply: subject, arrival: String(to) } };
  location.hash = "plan";
  askWhatIf({ title: `${subject}, until ${time(to)}`, disruption: { changes: [change] } }).catch(
    toastFailure,
  );
}

/** @param {Stress} stress */
function ranking({ cases, duration: ticks, baseline }) {
  if (!cases.length)
    return empty("Nothing to test", "No resource has work left, and no supply is still to come.");
  const dearest = Math.max(...cases.map(({ cost }) => cost ?? 0));
  const rows = cases.map((mishap) => [
    [h("strong", {}, mishap.subject), mishap.kind === "outage" ? " is down" : " is late"],
    h("time", {}, time(mishap.from)),
    mishap.cost === null ? h("strong", { class: "bad" }, "⚠ No repair") : money(mishap.cost),
    meter(mishap.cost === null ? 1 : mishap.cost / dearest),
    mishap.summary,
    button("Show", () => show(mishap), { "aria-label": `Show ${mishap.subject}` }),
  ]);
  const verdict = `Each lasts ${duration(ticks)}. If nothing happens, the plan costs ${money(baseline)}.`;
  return [
    h("p", { class: "verdict" }, verdict),
    table(["Suppose", "From", "Adds#", "", "Best repair", ""], rows),
  ];
}

export function stressPage() {
  const length = new Field("duration", "Each outage or delay lasts", { placeholder: "a day" });
  const [progress, result] = [h("div", { class: "progress" }), h("div")];
  const news = h("span", { role: "status" });
  watch(["progress"], () => {
    const { done = 0, total = 0, subject = "" } = state.progress ?? {};
    fill(
      news,
      meter(done / total),
      total ? `${done + 1} of ${total}: ${subject}` : "Pricing the plan as it stands…",
    );
  });

  async function run() {
    const control = new AbortController();
    update({ progress: null });
    fill(result);
    fill(
      progress,
      news,
      button("Stop", () => control.abort()),
    );
    try {
      fill(
        result,
        ranking(await post("stress", { duration: length.value || null }, control.signal)),
      );
    } catch (error) {
      if (!control.signal.aborted) throw error;
    } finally {
      fill(progress);
    }
  }

  const purpose =
    "Each resource down and each supply late in turn, ranked by the cost of the best repair. It takes one search for each, and changes nothing.";
  return {
    element: page(
      "Find where the plan is fragile",
      purpose,
      form([length], { "Run the test": run }),
      progress,
      result,
    ),
  };
}
