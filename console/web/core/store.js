// All that the console knows, in one place, and who to tell when it changes.

/** @type {State} */
export const state = {
  account: { name: null, role: "viewer", factory: null },
  link: "connecting",
  status: null,
  plan: null,
  plant: null,
  rows: { orders: [], materials: [], supplies: [] },
  planError: "",
  withArchive: false,
  mediation: null,
  whatIf: null,
  chosen: 0,
  dialogue: [],
  awaited: "",
  progress: null,
  theme: "light",
};

/** @type {{keys: (keyof State)[], react: () => void}[]} */
const watchers = [];
/** @type {Set<string>} */
let changed = new Set();

/** A button that is replaced between press and release gets no click, so news waits for the release. */
let pressed = false;
addEventListener("pointerdown", ({ target, button }) => {
  pressed = !button && target instanceof Element && Boolean(target.closest("button, article"));
});
for (const name of ["pointerup", "pointercancel", "blur"])
  addEventListener(name, () => {
    if (pressed) setTimeout(tell);
    pressed = false;
  });

function tell() {
  if (pressed) return;
  const news = changed;
  changed = new Set();
  for (const { keys, react } of watchers) if (keys.some((key) => news.has(key))) react();
}

/**
 * Watchers hear at the next frame, once, however much has changed. A hidden tab has no frames, but
 * its title must still show that a decision is due.
 * @param {Partial<State>} patch
 */
export function update(patch) {
  if (document.hidden) setTimeout(tell);
  else if (!changed.size) requestAnimationFrame(tell);
  Object.assign(state, patch);
  for (const key of Object.keys(patch)) changed.add(key);
}

/**
 * Calls `react` now, and after any of the keys changes.
 * @param {(keyof State)[]} keys
 * @param {() => void} react
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react();
}

/** @param {Account["role"][]} roles */
export function actsAs(...roles) {
  return roles.includes(state.account.role);
}

/** Differs whenever an answer about the plan may have gone out of date. */
export function edition() {
  return `${state.status?.revision} ${state.status?.events}`;
}

/** The what-if if there is one, and otherwise the latest mediation. */
export function shownMediation() {
  return state.whatIf ? (state.whatIf.outcome ?? null) : state.mediation;
}

/** What can be accepted: the proposals, or failing those the last resorts. @param {Mediation} mediation */
export function choicesOf({ proposals, last_resorts: resorts }) {
  return proposals.length ? proposals : resorts;
}

/** @returns {Proposal | undefined} */
export function chosenProposal() {
  const mediation = shownMediation();
  if (!mediation) return undefined;
  const [proposals, { accepted }] = [choicesOf(mediation), mediation];
  return proposals.find(({ id }) => id === accepted) ?? proposals[state.chosen] ?? proposals[0];
}

/** The chosen proposal, if it still describes a change to the plan that we hold. */
export function drawnProposal() {
  const mediation = shownMediation();
  const live = mediation && ["searching", "open", "what_if"].includes(mediation.state);
  return live && mediation.revision === state.plan?.revision ? chosenProposal() : undefined;
}

/** @param {Mediation | null} mediation @returns whether all that it proposes is to change nothing */
export function stillHolds(mediation) {
  if (mediation?.state !== "open" || mediation.proposals.length !== 1) return false;
  const [{ placed, removed, changes, relaxations }] = mediation.proposals;
  return [placed, removed, changes, relaxations].every(({ length }) => !length);
}

/** Whether the latest mediation is searching, or has something to decide. */
export function awaitsDecision() {
  const { mediation } = state;
  return ["searching", "open"].includes(mediation?.state ?? "") && !stillHolds(mediation);
}
