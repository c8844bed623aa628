// One wrong digit in a time would assume weeks of work done, so a far move of the clock is asked about.
import { faultAt, post } from "../core/api.js";
import { count, DAY, duration, settings, time } from "../core/format.js";
import { state } from "../core/store.js";

/** A large share: a quarter of what is open, and more than a handful. */
const [SHARE, HANDFUL] = [4, 10];

let warnedOf = "";

/** Fails at the field the first time, and passes if the same time is sent again. @param {string} typed */
export async function confirmLeap(typed) {
  if (typed === warnedOf) return;
  const { now, unit } = settings();
  /** @type {{now: number}} */
  const { now: then } = await post("what-if", {
    at: typed,
    options: { iterations: 1, proposals: 1 },
  });
  const open = (state.plan?.jobs ?? [])
    .flatMap(({ bookings }) => bookings)
    .filter(({ end }) => end === null || end > now);
  const passed = open.filter(({ end }) => end !== null && end <= then).length;
  if ((then - now) * unit <= DAY && (passed <= HANDFUL || passed * SHARE < open.length)) return;
  warnedOf = typed;
  throw faultAt(
    "at",
    `This moves the clock on by ${duration(then - now)}, to ${time(then)}. By then the plan has ` +
      `${passed} of ${count(open.length, "open activity", "open activities")} done. Report it again to go on`,
  );
}
