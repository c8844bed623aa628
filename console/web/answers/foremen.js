import { empty, h } from "../core/dom.js";
import { title } from "../core/format.js";
import { state } from "../core/store.js";
import { answerPage, grouped, part, when } from "./answer.js";

/** @param {Changes} answer */
function show({ changes, since }) {
  if (!changes.length) return [empty("No work has changed", `Since plan version ${since}.`)];
  const parts = grouped(changes, ({ resource }) => resource).map(([resource, own]) =>
    part(
      [resource, own[0].factory !== resource && own[0].factory].filter(Boolean).join(", "),
      ["Change", "Order", "Step", "Start", "End", "Was to start", "Note"],
      own.map(({ change, order, step, operation, start, end, was, note }) => [
        h("span", { class: `tag ${change}` }, title(change)),
        h("strong", {}, order),
        `${step} ${operation}`,
        ...[start, end, was].map(when),
        note,
      ]),
    ),
  );
  return [h("p", {}, `Since plan version ${since}:`), parts];
}

export function foremenPage() {
  const choices = () =>
    state.plant?.resources.flatMap(({ factory, resource }) => [factory, resource]) ?? [];
  return answerPage({
    name: "changes",
    heading: "Changes for foremen",
    purpose: "What has changed for each machine and person. A factory's name gives all of its own.",
    compares: true,
    only: { name: "resource", choices },
    show,
  });
}
