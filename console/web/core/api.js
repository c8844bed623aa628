// Calls to /api/v1. Paths are relative, so that a proxy may serve the console under any prefix.
import { update } from "./store.js";

export const API = "api/v1/";

export class ApiError extends Error {
  /** @param {{code: string, message: string, faults?: Fault[]}} failure */
  constructor({ code, message, faults = [] }) {
    super(message);
    this.code = code;
    this.faults = faults;
  }
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<any>}
 */
async function call(path, options = {}) {
  const response = await fetch(API + path, options).catch((error) => {
    if (options.signal?.aborted) throw error;
    throw new ApiError({ code: "unreachable", message: "The console's server does not answer." });
  });
  if (response.ok) return response.json();
  if (response.status === 401) update({ link: "signed-out" });
  const body = await response.json().catch(() => ({}));
  const message = `The server answered with status ${response.status}.`;
  throw new ApiError(body.error ?? { code: "unreachable", message });
}

/** @param {string} path @param {AbortSignal} [signal] */
export function get(path, signal) {
  return call(path, { signal });
}

/**
 * @param {string} path
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 */
export function post(path, body = {}, signal = undefined) {
  const headers = { "Content-Type": "application/json" };
  return call(path, { method: "POST", headers, body: JSON.stringify(body), signal });
}

/**
 * A table's present rows.
 * @param {string} table
 * @returns {Promise<Record<string, string>[]>}
 */
export async function rowsOf(table) {
  /** @type {{rows: Change[]}} */
  const { rows } = await get(`tables/${table}`);
  return rows.filter((row) => row.table === table).map((row) => row.cells);
}

/** An id for an event, so that sending it twice counts once; or a tag for a question. */
export function newId() {
  const parts = [...crypto.getRandomValues(new Uint32Array(3))];
  return `console-${parts.map((part) => part.toString(36)).join("")}`;
}

/** @param {string} field @param {string} message */
export function faultAt(field, message) {
  return new ApiError({ code: "bad_input", message, faults: [{ field, message }] });
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
