// Calls to the console, each held to console/openapi.yaml.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text as textOf } from "node:stream/consumers";
import Ajv from "ajv/dist/2020.js";
import { parse } from "yaml";
import { ROOT, until } from "./set.js";

export const DESCRIPTION = readFileSync(join(ROOT, "console/openapi.yaml"), "utf8");

// The file lets answers gain fields. Here each must have just those that it describes.
const api = parse(DESCRIPTION, (_, value) =>
  value?.type && value.properties ? { additionalProperties: false, ...value } : value,
);
const ajv = new Ajv({ strict: false, allErrors: true });
const validators = new Map();

export const OPERATIONS = Object.entries(api.paths).flatMap(([path, item]) =>
  ["get", "post"]
    .filter((method) => item[method])
    .map((method) => ({ ...item[method], method: method.toUpperCase(), path })),
);

/** The operations that have answered with success, and the events that have come. */
export const seen = new Set();

function conform(schema, value, what) {
  if (!validators.has(schema))
    validators.set(schema, ajv.compile({ ...schema, components: api.components }));
  const valid = validators.get(schema);
  assert.ok(valid(value), `${what}: ${JSON.stringify(valid.errors)}`);
}

function operationFor(method, path) {
  const fits = (pattern) => new RegExp(`^${pattern.replace(/{\w+}/, "[^/]+")}(\\?|$)`).test(path);
  return OPERATIONS.find((each) => each.method === method && fits(each.path));
}

/** Sends exactly the given headers, as `fetch` would not. Resolves when the answer begins. */
export async function send(set, method, path, headers = {}, body = undefined) {
  const sending = request(set.origin + path, { method, headers, agent: false });
  sending.on("error", () => {}); // A refusal may come, and close the connection, while we still write.
  sending.end(body);
  return (await once(sending, "response"))[0];
}

export function bearer(set) {
  return { Authorization: `Bearer ${set.token}` };
}

/** @returns the status, the headers and the body, which is parsed if it is JSON */
export async function call(set, method, path, { headers = bearer(set), body } = {}) {
  const sent = typeof body === "object" ? JSON.stringify(body) : body;
  const response = await send(set, method, path, headers, sent);
  const [type] = response.headers["content-type"].split(";");
  const text = await textOf(response);
  const answer = type === "application/json" && text ? JSON.parse(text) : text;
  const status = response.statusCode;

  const operation = operationFor(method, path);
  if (operation) {
    const described = operation.responses[status] ?? operation.responses.default;
    const { content } = api.components.responses[described.$ref?.split("/").pop()] ?? described;
    assert.ok(content[type], `${method} ${path} answered ${status} with ${type}`);
    conform(content[type].schema, answer, `${method} ${path}`);
  }
  if (operation && status === 200) {
    seen.add(operation.operationId);
    if (body) conform(operation.requestBody.content["application/json"].schema, body, "request");
  }
  return { status, headers: response.headers, body: answer };
}

async function succeed(set, method, path, body) {
  const answer = await call(set, method, path.startsWith("/") ? path : `/api/v1/${path}`, { body });
  assert.equal(answer.status, 200, JSON.stringify(answer.body));
  return answer.body;
}

export const get = (set, path) => succeed(set, "GET", path);
export const post = (set, path, body) => succeed(set, "POST", path, body);

/** Posts what begins a mediation, and waits for its proposals. */
export async function mediate(set, path, body) {
  const { mediation } = await post(set, path, body);
  return get(set, `mediations/${mediation}?wait=true`);
}

/** Opens the stream of events. Its `next` waits for one that fits, after the last that did. */
export async function listen(test, set) {
  const { responses, operationId } = operationFor("GET", "/api/v1/stream");
  const response = await send(set, "GET", "/api/v1/stream", bearer(set));
  assert.equal(response.headers["content-type"], "text/event-stream");
  test.after(() => response.destroy());
  seen.add(operationId);

  const events = [];
  const names = new Set();
  const lines = createInterface(response).on("error", () => {});
  lines.on("line", (line) => {
    if (line.startsWith("event: ")) events.push({ name: line.slice(7) });
    if (line.startsWith("data: ")) events.at(-1).data = JSON.parse(line.slice(6));
  });
  function take(name, fits) {
    while (events[0]?.data) {
      const event = events.shift();
      names.add(event.name);
      conform(responses[200]["x-events"][event.name], event.data, event.name);
      if (event.name === name && fits(event.data)) return event.data;
    }
    return undefined;
  }
  return { names, next: (name, fits = () => true) => until(() => take(name, fits)) };
}
