// The hard constraints that a planner adds to a search, in words.
import { time } from "../core/format.js";

/** @type {Record<string, (restriction: Restriction) => string>} */
const WORDS = {
  on_time: ({ order }) => `Keep ${order} on time`,
  deadline: ({ order, time: by }) => `Deliver ${order} by ${time(Number(by))}`,
  leave: ({ order, step, all_steps }) => `Leave ${order}${all_steps ? "" : ` step ${step}`} alone`,
  place: ({ order, step, time: at }) => `Start ${order} step ${step} at ${time(Number(at))}`,
  protect_others: () => "Make no order later than it is",
  no_overtime: ({ subject }) => (subject ? `Do not buy ${subject}` : "Buy no overtime"),
  no_rush: ({ subject }) => `Do not rush ${subject || "any supply"}`,
  no_waiver: ({ subject }) => `Do not waive ${subject || "any maintenance"}`,
};

/** @param {Restriction} restriction */
export function inWords(restriction) {
  return WORDS[restriction.kind]?.(restriction) ?? restriction.kind;
}

/** @param {Relaxation} relaxation @returns {Restriction | undefined} what would rule it out */
export function objectionTo({ kind, subject, step }) {
  if (kind === "late" || kind === "decline") return { kind: "on_time", order: subject };
  if (["move", "option", "quality"].includes(kind)) return { kind: "leave", order: subject, step };
  const forgone = { overtime: "no_overtime", rush: "no_rush", waive: "no_waiver" }[kind];
  return forgone ? { kind: forgone, subject } : undefined;
}
