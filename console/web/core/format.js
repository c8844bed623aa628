// Times and amounts for people, as the command line writes them. A plan's times are wall-clock
// times with no zone, so they pass through Date as UTC.
import { state } from "./store.js";

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
export const DAY = 86400;

/** @returns {Settings} */
export function settings() {
  return state.status?.settings ?? { name: "", now: 0, unit: 0 };
}

export function hasDates() {
  return settings().unit > 0 && settings().epoch !== undefined;
}

/** @param {number} ticks */
function dateOf(ticks) {
  const { epoch = 0, unit } = settings();
  return new Date(1000 * (epoch + ticks * unit));
}

/** @param {number} ticks @returns such as "Thu 7 Jan" */
export function day(ticks) {
  const date = dateOf(ticks);
  const year = date.getUTCFullYear();
  const text = `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
  return year === dateOf(settings().now).getUTCFullYear() ? text : `${text} ${year}`;
}

/** @param {number} ticks @returns such as "14:00" */
export function clock(ticks) {
  const date = dateOf(ticks);
  return date.toUTCString().slice(-12, date.getUTCSeconds() ? -4 : -7);
}

/** @param {number | null} ticks */
export function time(ticks) {
  if (ticks === null || !Number.isFinite(ticks)) return "never";
  if (!hasDates()) return String(ticks);
  return settings().unit < DAY ? `${day(ticks)} ${clock(ticks)}` : day(ticks);
}

/** @param {number} ticks @returns text that the mediator reads back as the same time */
export function typedTime(ticks) {
  const date = hasDates() ? dateOf(ticks).toJSON() : null;
  return date ? `${date.slice(0, 10)} ${clock(ticks)}` : String(ticks);
}

/** @param {number} ticks @returns its two largest parts, such as "1 d 6 h" */
export function duration(ticks) {
  if (!Number.isFinite(ticks)) return "for ever";
  if (!settings().unit) return count(ticks, "tick");
  let left = Math.abs(ticks) * settings().unit;
  const parts = Object.entries({ d: DAY, h: 3600, min: 60, s: 1 }).flatMap(([name, seconds]) => {
    const whole = Math.floor(left / seconds);
    left %= seconds;
    return whole ? [`${whole} ${name}`] : [];
  });
  return parts.slice(0, 2).join(" ") || "no time";
}

/** @param {number} amount */
export function money(amount) {
  const places = Number.isInteger(amount) ? 0 : 2;
  const most = Math.abs(amount) < 0.01 ? 4 : 2;
  return amount.toLocaleString("en", {
    minimumFractionDigits: places,
    maximumFractionDigits: most,
  });
}

/** @param {number} amount @returns with its sign */
export function difference(amount) {
  return (amount < 0 ? "−" : "+") + money(Math.round(Math.abs(amount) * 1e4) / 1e4);
}

/** @param {number} number @param {string} noun @param {string} [plural] */
export function count(number, noun, plural = `${noun}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? noun : plural}`;
}

/** @param {string} word such as "late_cost" */
export function title(word) {
  return word.charAt(0).toUpperCase() + word.slice(1).replaceAll("_", " ");
}

/** Names match in any letter case. @param {string | undefined} first @param {string | undefined} second */
export function same(first, second) {
  return first?.toLowerCase() === second?.toLowerCase();
}

/** @param {number} microseconds since 1970 @returns the time on the user's own clock */
export function wallTime(microseconds) {
  const when = new Date(microseconds / 1000);
  return when.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
}
