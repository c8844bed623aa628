// Keeps the store up to date from the stream of events, through any loss of connection.
import { API, get, messageOf, rowsOf } from "./api.js";
import { actsAs, shownMediation, state, update, watch } from "./store.js";

const DIALOGUE_KEPT = 300;
const RETRY_MS = 2000;
/** The server says that it is alive after five quiet seconds. */
const SILENCE_MS = 12000;

let loading = false;
/** What the plan and the plant were last fetched for. */
let loaded = "";

/** The latest end of any proposal, which may lie past the closed time that we know. */
function horizon() {
  let latest = 0;
  for (const { placed } of shownMediation()?.proposals ?? [])
    for (const { end } of placed) latest = Math.max(latest, end ?? 0);
  return latest;
}

/** @param {Plant} plant */
async function reachHorizon(plant) {
  if (!plant.span || horizon() <= plant.span.to) return plant;
  const { from } = plant.span;
  return get(`plant?from=${from}&to=${Math.ceil(from + 1.25 * (horizon() - from))}`);
}

function wanted() {
  const { status, link } = state;
  if (link !== "live" || !status?.ready) return "";
  const ups = status.processes.map(({ up }) => up);
  return [status.revision, status.events, status.archived, state.withArchive, ...ups].join();
}

/** @returns {Promise<[Plan, Plant]>} with closed time from the first work on */
async function fetchPlan() {
  const path = state.withArchive ? "plan?archived=true" : "plan";
  /** @type {[Plan, Plant]} */
  const [plan, plant] = await Promise.all([get(path), get("plant")]);
  if (!state.withArchive || !plant.span) return [plan, plant];
  let { from } = plant.span;
  for (const { bookings } of plan.jobs)
    for (const { start } of bookings) from = Math.min(from, start);
  return [plan, await get(`plant?from=${from}&to=${plant.span.to}`)];
}

/** The chart does without these while their owner is away. @param {Plan} plan */
async function loadRows({ jobs }) {
  if (actsAs("floor")) return;
  const bill = jobs.some(({ makes }) => makes) ? ["materials", "supplies"] : [];
  const [orders, materials = [], supplies = []] = await Promise.all(
    ["orders", ...bill].map((table) => rowsOf(table).catch(() => [])),
  );
  update({ rows: { orders, materials, supplies } });
}

/** One fetch at a time: a burst of events costs two. */
async function loadPlan() {
  const want = wanted();
  const short = horizon() > (state.plant?.span?.to ?? Infinity);
  if (loading || !want || (want === loaded && !short)) return;
  loading = true;
  try {
    const [plan, plant] =
      want === loaded && state.plan && state.plant ? [state.plan, state.plant] : await fetchPlan();
    update({ plan, plant: await reachHorizon(plant), planError: "" });
    const down = state.status?.processes.some(({ role, up }) => role !== "factory" && !up);
    if (want !== loaded && !down) await loadRows(plan);
    loaded = want;
  } catch (error) {
    update({ planError: messageOf(error) });
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  loading = false;
  if (wanted() !== loaded) loadPlan();
}

/** Entries that arrive while the history is fetched may be in it too. */
async function loadDialogue() {
  const identity = (/** @type {Entry} */ entry) => `${entry.wall_us} ${entry.to} ${entry.text}`;
  update({ dialogue: [] });
  /** @type {{entries: Entry[]}} */
  const { entries } = await get(`history?limit=${DIALOGUE_KEPT}`).catch(() => ({ entries: [] }));
  const known = new Set(entries.map(identity));
  update({
    dialogue: [...entries, ...state.dialogue.filter((new_) => !known.has(identity(new_)))],
  });
}

/** @type {Record<string, (data: any) => void>} */
const listeners = {
  connection({ connected }) {
    loaded = "";
    update({ link: connected ? "live" : "mediator-away" });
    if (connected && !actsAs("floor")) loadDialogue();
  },
  alive() {},
  status: (status) => update({ status }),
  progress: (progress) => progress.tag === state.awaited && update({ progress }),
  entry: (entry) => update({ dialogue: [...state.dialogue.slice(1 - DIALOGUE_KEPT), entry] }),
  mediation(mediation) {
    if (mediation.number !== state.mediation?.number && !state.whatIf) update({ chosen: 0 });
    update({ mediation: mediation.number ? mediation : null });
  },
};

function listen() {
  const stream = new EventSource(`${API}stream`);
  let watchdog = setTimeout(lose, SILENCE_MS);
  async function lose() {
    clearTimeout(watchdog);
    stream.close();
    update({ link: "console-away" });
    // A stream cannot tell us that the token no longer holds.
    await get("account", AbortSignal.timeout(SILENCE_MS)).catch(() => {});
    if (state.link !== "signed-out") setTimeout(listen, RETRY_MS);
  }
  for (const [name, listener] of Object.entries(listeners))
    stream.addEventListener(name, (event) => {
      clearTimeout(watchdog);
      watchdog = setTimeout(lose, SILENCE_MS);
      listener(JSON.parse(event.data));
    });
  stream.addEventListener("error", lose);
}

export function goLive() {
  watch(["link", "status", "mediation", "whatIf", "withArchive"], loadPlan);
  listen();
}
