// For a tablet beside a machine: its next jobs, or a person's, and large buttons to report on them.
import { rowsOf } from "../core/api.js";
import { hasFinished, hasStarted, standingOf } from "../core/details.js";
import { button, empty, fill, h } from "../core/dom.js";
import { same, time } from "../core/format.js";
import { edition, state, watch } from "../core/store.js";
import { page } from "../shell/page.js";
import { askForCount, askHowLong, closeOutage, tell } from "./reports.js";

const MOST_JOBS = 6;
/** Work that is only assumed finished can still be reported, while it is among the latest. */
const MOST_ASSUMED = 2;
const REMEMBERED = "floor resource";

/** @typedef {{job: Job, booking: Booking}} Work */

/** @param {string} resource @returns {Work[]} */
function workOf(resource) {
  const own = (state.plan?.jobs ?? [])
    .flatMap((job) => job.bookings.map((booking) => ({ job, booking })))
    .filter(
      ({ job, booking }) =>
        !job.done &&
        !booking.end_reported &&
        [booking.resource, ...Object.values(booking.with ?? {})].some((held) =>
          same(held, resource),
        ),
    )
    .sort((a, b) => a.booking.start - b.booking.start);
  const isOver = (/** @type {Work} */ { booking }) => hasFinished(booking);
  const open = own.filter((work) => !isOver(work));
  return [...own.filter(isOver).slice(-MOST_ASSUMED), ...open.slice(0, MOST_JOBS)];
}

/** @param {Work} work @param {string} resource */
function card(work, resource) {
  const { job, booking } = work;
  const name = `${job.order} step ${booking.step} ${booking.name}`.trim();
  const press = (/** @type {string} */ label, /** @type {() => unknown} */ action, more = {}) =>
    button(label, action, {
      "data-key": `${label} ${name}`,
      "aria-label": `${label} ${name}`,
      disabled: state.link !== "live",
      ...more,
    });
  const begun = booking.begun === "reported" || booking.good !== undefined;
  const crew = [booking.resource, ...Object.values(booking.with ?? {})].filter(
    (held) => !same(held, resource),
  );
  const facts = [
    `${job.quantity} × ${job.product}`,
    `${time(booking.start)} to ${time(booking.end)}`,
    crew.length > 0 && `with ${crew.join(", ")}`,
    standingOf(booking),
  ];
  return h(
    "article",
    { class: "job", "aria-label": name },
    h("h3", {}, name),
    h("p", { class: "soft" }, facts.filter(Boolean).join(" · ")),
    h(
      "div",
      { class: "actions" },
      !begun &&
        press("Started", () => tell(work, { started: "now" }, `${name} has started.`), {
          class: "primary",
        }),
      press("Finished", () => tell(work, { finished: "now" }, `${name} has finished.`), {
        class: begun && "primary",
      }),
      press("Count…", () => askForCount(work, "good")),
      press("Scrap…", () => askForCount(work, "scrap")),
      !begun &&
        hasStarted({ booking }) &&
        press("Not started", () => tell(work, { started: "none" }, `${name} has not started.`)),
    ),
  );
}

/** @param {string} resource @param {Cells[]} outages */
function downOrBack(resource, outages) {
  const now = state.status?.settings?.now ?? 0;
  const outage = outages.find(
    (row) => same(row.resource, resource) && Number(row.from) <= now && !(Number(row.to) <= now),
  );
  return outage
    ? button("It is back", () => closeOutage(outage, now), { class: "primary" })
    : button("It is down…", () => askHowLong(resource), { class: "danger" });
}

export function floorPage() {
  const chooser = h("select", { "aria-label": "Machine or person", onchange: choose });
  const trouble = h("span", {});
  const jobs = h("div", { class: "jobs" });
  /** @type {Cells[]} */
  let outages = [];
  let fetched = "";

  function choose() {
    localStorage.setItem(REMEMBERED, chooser.value);
    render();
  }

  function render() {
    if (element.hidden || !state.plant) return;
    const names = state.plant.resources.map(({ resource }) => resource);
    const resource = names.find((name) => name === localStorage.getItem(REMEMBERED)) ?? names[0];
    if (chooser.options.length !== names.length)
      fill(
        chooser,
        names.map((name) => h("option", { value: name }, name)),
      );
    chooser.value = resource;
    const work = workOf(resource);
    fill(trouble, resource && downOrBack(resource, outages));
    fill(
      jobs,
      work.length ? work.map((each) => card(each, resource)) : empty("No work is planned here"),
    );
    if (fetched === edition()) return;
    fetched = edition();
    rowsOf("outages").then(
      (rows) => {
        outages = rows;
        render();
      },
      () => (fetched = ""),
    );
  }

  const element = page(
    "Shop floor",
    "The next jobs of one machine or person. What is reported here is fact.",
    h("div", { class: "floor" }, h("div", { class: "actions" }, chooser, trouble), jobs),
  );
  element.hidden = true;
  watch(["link", "status", "plan", "plant"], render);
  return { element, enter: render };
}
