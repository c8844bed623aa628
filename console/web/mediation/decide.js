// What a planner can do about a mediation, or to an activity.
import { post } from "../core/api.js";
import { hasStarted, nameOf } from "../core/details.js";
import { time } from "../core/format.js";
import { actsAs, state } from "../core/store.js";
import { toast, toastFailure } from "../core/toasts.js";
import { isEvent, submit } from "./what-if.js";

export const LONGER_SECONDS = 10;

let busy = false;

/** One at a time, so that a double click counts once. @param {() => Promise<unknown>} action */
export async function attempt(action) {
  if (busy) return;
  busy = true;
  await action().catch(toastFailure);
  busy = false;
}

/** The digest makes sure that what is committed is what was on the screen. @param {Proposal} proposal */
export function accept({ id, digest }) {
  return attempt(async () => {
    /** @type {Receipt} */
    const receipt = await post(`proposals/${id}/accept`, { digest });
    toast(`Proposal ${id} is now plan version ${receipt.plan_version}.`);
  });
}

/** @param {Mediation} mediation */
export function stopSearch({ number }) {
  return attempt(() => post(`mediations/${number}/stop`));
}

/** @param {Mediation} mediation */
export function searchLonger({ number }) {
  return attempt(() => post(`mediations/${number}/extend`, { seconds: LONGER_SECONDS }));
}

export function searchAgain() {
  return attempt(() => submit({}));
}

/** Pins the place that is shown, which for a proposed bar is not the committed one. @param {Bar} bar */
export function togglePin(bar) {
  if (!actsAs("planner")) return undefined;
  if (hasStarted(bar)) return toast("Work that has started cannot be pinned.");
  if (bar.changed && state.whatIf && isEvent(state.whatIf.disruption))
    return toast("This place is only supposed. Report the disruption for real, and pin it then.");
  const pins = bar.changed || !bar.booking?.pinned;
  const cells = {
    order: bar.order.name,
    step: String(bar.step),
    pinned: pins ? "yes" : "no",
    ...(bar.changed && { resource: bar.resource, start: String(bar.from) }),
  };
  const place = `pinned on ${bar.resource} at ${time(bar.from)}`;
  const news = `${nameOf(bar)} is ${pins ? place : "no longer pinned"}.`;
  const intent = bar.booking ? "change" : "create";
  return attempt(() => submit({ changes: [{ table: "plan", intent, cells }] }, news));
}
