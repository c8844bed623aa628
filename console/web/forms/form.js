// A form whose errors appear at the fields that they are about. Nothing typed is lost to one.
import { ApiError, messageOf } from "../core/api.js";
import { button, fill, h } from "../core/dom.js";
import { Field } from "./field.js";

/**
 * @param {Field[]} fields
 * @param {unknown} error
 * @returns what belongs to no field
 */
function blame(fields, error) {
  const faults = error instanceof ApiError ? error.faults : [];
  const about = (/** @type {Field} */ { name }) => faults.filter(({ field }) => field === name);
  for (const field of fields)
    field.showError(
      about(field)
        .map(({ message }) => message)
        .join("; "),
    );
  fields.find((field) => about(field).length)?.input.focus();
  const others = faults.filter(({ field }) => !fields.some(({ name }) => name === field));
  return faults.length ? others.map(({ message }) => message) : [messageOf(error)];
}

/** @param {Field[]} fields */
function checkRequired(fields) {
  const blank = fields.filter(({ input, value }) => input.required && !value);
  const faults = blank.map(({ name }) => ({ field: name, message: "This is needed" }));
  if (faults.length) throw new ApiError({ code: "bad_input", message: "", faults });
}

/**
 * @param {(Field | Node)[]} parts
 * @param {Record<string, () => Promise<unknown>>} actions by label; Enter does the first
 * @param {() => void} [cancel]
 */
export function form(parts, actions, cancel) {
  const fields = parts.filter((part) => part instanceof Field);
  const trouble = h("div", { class: "trouble bad", role: "alert" });
  const buttons = Object.keys(actions).map((label, index) =>
    h("button", { value: label, class: !index && "primary" }, label),
  );
  const element = h(
    "form",
    { novalidate: true },
    h(
      "div",
      { class: "fields" },
      parts.map((part) => (part instanceof Field ? part.element : part)),
    ),
    trouble,
    h(
      "div",
      { class: "actions" },
      buttons,
      cancel && button("Cancel", cancel),
      h("span", { class: "spinner" }),
    ),
  );

  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    fill(trouble);
    for (const field of fields) field.showError("");
    try {
      checkRequired(fields);
      await actions[(buttons.find((each) => each === event.submitter) ?? buttons[0]).value]();
    } catch (error) {
      fill(
        trouble,
        blame(fields, error).map((message) => h("p", {}, `⚠ ${message}`)),
      );
    }
    element.ariaBusy = "false";
  });
  return element;
}
