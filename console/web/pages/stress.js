import { newId, post } from "../core/api.js";
import { button, empty, fill, h, meter, table } from "../core/dom.js";
import { duration, money, time } from "../core/format.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { askWhatIf } from "../mediation/what-if.js";
import { toastFailure } from "../core/toasts.js";
import { edition, state, update, watch } from "../core/store.js";
import { freshness, page } from "../shell/page.js";

/** @type {Record<string, string>} */
const MISHAPS = {
  outage: "is down",
  absence: "is away",
  loss: "loses half its units",
  delay: "is late",
  part: "is made late",
};

/** Made real, its outage is a new one, whatever others there are. @param {StressCase} mishap */
function show({ subject, kind, to, change: { table: name, cells } }) {
  const creates = name === "outages";
  const given = Object.entries(cells).filter(([column]) => !creates || column !== "outage");
  /** @type {Change} */
  const change = {
    table: name,
    intent: creates ? "create" : "change",
    cells: Object.fromEntries(given),
  };
  const title = `${subject} ${MISHAPS[kind]}, until ${time(to)}`;
  location.hash = "plan";
  askWhatIf({ title, disruption: { changes: [change] } }).catch(toastFailure);
}

/** @param {Stress} stress */
function ranking({ cases, duration: ticks, baseline }) {
  if (!cases.length)
    return empty("Nothing to test", "No resource has work left, and no supply is still to come.");
  const dearest = Math.max(...cases.map(({ cost }) => cost ?? 0));
  const rows = cases.map((mishap) => [
    [h("strong", {}, mishap.subject), ` ${MISHAPS[mishap.kind]}`],
    h("time", {}, time(mishap.from)),
    mishap.cost === null
      ? h(
          "strong",
          { class: "bad" },
          mishap.status === "infeasible" ? "⚠ No repair" : "⚠ None found",
        )
      : money(mishap.cost),
    meter(mishap.cost === null ? 1 : mishap.cost / dearest),
    mishap.summary,
    button("Show", () => show(mishap), { "aria-label": `Show ${mishap.subject}` }),
  ]);
  const verdict = `Each lasts ${duration(ticks)}. If nothing happens, the plan costs ${money(baseline)}.`;
  return [
    h("p", { class: "verdict" }, verdict),
    table(["Suppose", "From", "Adds, best found#", "", "Best repair found", ""], rows),
  ];
}

export function stressPage() {
  const length = new Field("duration", "Each outage or delay lasts", { placeholder: "a day" });
  const [progress, result] = [h("div", { class: "progress" }), h("div")];
  const news = h("span", { role: "status" });
  const fresh = freshness("Run the test again for today's figures.");
  watch(["progress"], () => {
    if (!state.progress) return;
    const { done, total, subject } = state.progress;
    fill(news, meter(done / total), `${done + 1} of ${total}: ${subject}`);
  });

  async function run() {
    const control = new AbortController();
    const asked = edition();
    const tag = newId();
    update({ awaited: tag, progress: null });
    fresh.of("");
    fill(result);
    fill(news, "Pricing the plan as it stands…");
    fill(
      progress,
      news,
      button("Stop", () => control.abort()),
    );
    try {
      const question = { duration: length.value || null };
      fill(result, ranking(await post(`stress?tag=${tag}`, question, control.signal)));
      fresh.of(asked);
    } catch (error) {
      if (!control.signal.aborted) throw error;
    } finally {
      if (progress.contains(document.activeElement)) controls.querySelector("button")?.focus();
      fill(progress);
    }
  }

  const controls = form([length], { "Run the test": run });
  const purpose =
    "Each resource down and each supply late in turn, ranked by the cost of the best repair found. It takes one search for each, and changes nothing.";
  return {
    element: page(
      "Find where the plan is fragile",
      purpose,
      controls,
      progress,
      fresh.element,
      result,
    ),
  };
}
