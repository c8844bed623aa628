// What a planner can do about a mediation, or to an activity.
import { post } from "../core/api.js";
import { hasStarted, nameOf } from "../core/details.js";
import { toast, toastFailure } from "../core/toasts.js";
import { submit } from "./what-if.js";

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

/** @param {Bar} bar */
export function togglePin(bar) {
  if (!bar.booking || hasStarted(bar))
    return toast("Only committed work that has not started can be pinned.");
  const cells = {
    order: bar.order.name,
    step: String(bar.step),
    pinned: bar.booking.pinned ? "no" : "yes",
  };
  const news = `${nameOf(bar)} is ${bar.booking.pinned ? "no longer " : ""}pinned.`;
  return attempt(() => submit({ changes: [{ table: "plan", cells }] }, news));
}
