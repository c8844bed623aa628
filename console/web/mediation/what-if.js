// Questions that change nothing. An answer is shown in place of the mediation until it is closed.
import { post } from "../core/api.js";
import { time } from "../core/format.js";
import { toast, toastFailure } from "../core/toasts.js";
import { state, update } from "../core/store.js";

/** Fails as the mediator does, so that a form can show why. @param {WhatIf} question */
export async function askWhatIf(question) {
  update({ whatIf: question, chosen: 0 });
  try {
    /** @type {Mediation} */
    const outcome = await post("what-if", question.disruption);
    if (state.whatIf !== question) return;
    update({ whatIf: { ...question, outcome } });
    location.hash = "plan";
  } catch (error) {
    if (state.whatIf === question) closeWhatIf();
    throw error;
  }
}

export function closeWhatIf() {
  update({ whatIf: null, chosen: 0 });
}

/**
 * @param {string} order
 * @param {number} step
 * @param {string} resource
 * @param {number | string} start ticks, or as typed
 * @returns {WhatIf}
 */
export function placing(order, step, resource, start) {
  const when = typeof start === "number" ? time(start) : start;
  return {
    title: `${order} step ${step} starts on ${resource} at ${when}`,
    disruption: { restrictions: [{ kind: "place", order, step, resource, time: start }] },
  };
}

/** @param {Parameters<typeof placing>} place */
export function tryPlacing(...place) {
  askWhatIf(placing(...place)).catch(toastFailure);
}

/** @param {Disruption} disruption @returns whether it changes rows or the clock, and not just the plan */
export function isEvent({ changes, at }) {
  return Boolean(changes?.length || at);
}

/** Begins a real mediation. @param {Disruption} disruption @param {string} [news] */
export async function submit(disruption, news) {
  /** @type {Receipt} */
  const receipt = await post(isEvent(disruption) ? "events" : "mediations", disruption);
  closeWhatIf();
  location.hash = "plan";
  toast(news ?? `Mediation ${receipt.mediation} has begun.`);
}
