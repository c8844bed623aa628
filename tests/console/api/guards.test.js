// What the console refuses. Every request here goes to a console that the test started.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile, stat, writeFile } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { bearer, call, get, OPERATIONS, send } from "../support/contract.js";
import { entente, ROOT, RunningSet, THESIS_EVENT, until } from "../support/set.js";

const LARGEST_BODY = 1 << 20;
const [MOST_CONNECTIONS, MOST_STREAMS] = [256, 48];

async function statusOf(set, headers, method = "GET", path = "/api/v1/status") {
  return (await call(set, method, path, { headers })).status;
}

async function signIn(set, headers = {}) {
  return (await call(set, "GET", `/?token=${set.token}`, { headers })).headers["set-cookie"][0];
}

test("every route but /healthz and /sign-out needs the token", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  assert.equal(new URL(set.origin).hostname, "127.0.0.1");
  const near = set.token.replace(/.$/, "~");
  const wrong = [{}, bearer({ token: near }), bearer({ token: set.token.slice(1) })];
  const files = ["/", "/main.js"].map((path) => ({ method: "GET", path }));
  for (const { method, path } of [...OPERATIONS, ...files])
    for (const headers of [...wrong, { Cookie: `entente_${set.port}=${near}` }]) {
      const status = await statusOf(set, headers, method, path.replace(/{\w+}/, "1"));
      assert.equal(
        status,
        ["/healthz", "/sign-out"].includes(path) ? 200 : 401,
        `${method} ${path}`,
      );
    }
  assert.equal(await statusOf(set, {}, "GET", `/api/v1/plan?token=${set.token}`), 401);
  assert.equal(await statusOf(set, bearer(set), "GET", "/..%2fopenapi.yaml"), 404);
});

test("the token is private, lasts, and can be changed", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const [file, first] = [join(set.state, "console.token"), set.token];
  assert.equal((await stat(file)).mode & 0o777, 0o600);
  assert.equal(await readFile(file, "utf8"), `${first}\n`);
  await assert.rejects(set.entente("console", "--port", set.port), /choose another with --port/);
  await set.stopConsole();
  await set.startConsole();
  assert.equal(set.token, first);

  await set.stopConsole();
  await writeFile(file, "short\n");
  await assert.rejects(set.entente("console", "--port", "0"), { code: 2, stderr: /16 to 256/ });
  await writeFile(file, "a-token-of-our-own-choosing\n");
  await set.startConsole();
  assert.equal(await statusOf(set, bearer({ token: first })), 401);
  assert.equal(await statusOf(set, bearer({ token: "a-token-of-our-own-choosing" })), 200);
});

test("Host and Origin must be the console's own", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const having = (headers) => statusOf(set, { ...bearer(set), ...headers });
  for (const Host of ["localhost", "LOCALHOST:8000", `[::1]:${set.port}`])
    assert.equal(await having({ Host }), 200, Host);
  for (const Host of ["plan.example", "localhost.example", "plan.example@localhost"])
    assert.equal(await having({ Host }), 403, Host);
  for (const Origin of ["http://plan.example", "null", "http://127.0.0.1:1", `${set.origin}0`])
    assert.equal(await having({ Origin }), 403, Origin);
  assert.equal(await having({ Origin: set.origin }), 200);

  await set.stopConsole();
  await set.startConsole("--allow-host", "plan.example");
  assert.equal(await having({ Host: "plan.example", Origin: "https://plan.example" }), 200);
  assert.match(await signIn(set, { "X-Forwarded-Proto": "https" }), /; Secure$/);
});

test("a cookie changes nothing unless the console's own page sends it", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const [Cookie, ...attributes] = (await signIn(set)).split("; ");
  assert.deepEqual(attributes, ["HttpOnly", "SameSite=Strict"]);
  assert.equal(await statusOf(set, { Cookie }), 200);
  const report = async (headers) =>
    (await call(set, "POST", "/api/v1/events", { headers, body: THESIS_EVENT })).status;
  assert.equal(await report({ Cookie }), 401);
  assert.equal(await report({ Cookie, Origin: "http://plan.example" }), 403);
  assert.equal((await get(set, "status")).events, 0);
  assert.equal(await report({ Cookie, Origin: set.origin }), 200);
});

test("with a viewer's key, a console on another host can look and change nothing", async (t) => {
  const set = await RunningSet.create(t);
  const [keys, key] = [join(set.folder, "keys"), join(set.folder, "wall.key")];
  const vacancy = createServer().listen(0, "127.0.0.1");
  await once(vacancy, "listening");
  const address = `tcp://127.0.0.1:${vacancy.address().port}`;
  await once(vacancy.close(), "close");
  await entente("keys", "create", "viewer", "wall", "--keys", keys, "--out", key);
  await set.up(join(ROOT, "scenarios/thesis"), "--listen", address, "--keys", keys);
  await set.startConsole("--connect", address, "--key", key);

  assert.equal((await get(set, "plan")).jobs.length, 3);
  const [{ cells }] = (await get(set, "tables/orders")).rows;
  assert.deepEqual([cells.due, cells.late_cost], ["3", undefined]);
  const { status, body } = await call(set, "POST", "/api/v1/events", { body: THESIS_EVENT });
  assert.deepEqual([status, body.error.code], [403, "forbidden"]);
});

test("every answer has a content security policy", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  for (const path of ["/", "/main.js", "/icon.svg", "/api/v1/plan", "/nothing"])
    for (const headers of [bearer(set), {}]) {
      const answer = await call(set, "GET", path, { headers });
      const policy = answer.headers["content-security-policy"];
      assert.match(policy, /^default-src 'none'; .*frame-ancestors 'none'/);
      assert.doesNotMatch(policy, /script-src[^;]*unsafe|https?:|\*/);
      assert.equal(answer.headers["x-content-type-options"], "nosniff");
    }
});

test("a body has a limit, whether or not its length is declared", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  async function answerTo(headers, body) {
    const response = await send(
      set,
      "POST",
      "/api/v1/what-if",
      { ...bearer(set), ...headers },
      body,
    );
    response.destroy();
    return response.statusCode;
  }
  const chunked = { "Transfer-Encoding": "chunked" };
  assert.equal(await answerTo({}, "{}".padEnd(LARGEST_BODY)), 200);
  assert.equal(await answerTo({ "Content-Length": LARGEST_BODY + 1 }), 413);
  assert.equal(await answerTo(chunked, "{}".padEnd(LARGEST_BODY + 1)), 413);
  assert.equal(await answerTo({}, "[".repeat(100_000)), 400);
});

test("streams have a limit, which leaves room for other calls", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const open = () => send(set, "GET", "/api/v1/stream", bearer(set));
  const streams = await Promise.all(Array.from({ length: MOST_STREAMS + 1 }, open));
  const statuses = streams.map(({ statusCode }) => statusCode).sort();
  assert.deepEqual(statuses, [...Array(MOST_STREAMS).fill(200), 503]);
  assert.match(await get(set, "/metrics"), /^entente_console_streams 48$/m);
  for (const stream of streams) stream.destroy();
});

test("connections have a limit, and the console serves again once they close", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const sockets = [];
  const served = () => statusOf(set, {}, "GET", "/healthz").catch(() => false);
  for (let i = 0; i < MOST_CONNECTIONS; i++) {
    sockets.push(connect(Number(set.port), "127.0.0.1").on("error", () => {}));
    await once(sockets[i], "connect");
  }
  assert.equal(await served(), false);
  for (const socket of sockets) socket.destroy();
  assert.equal(await until(served), 200);
});

test("short of files, it refuses what it has no room for, and goes on", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  await set.limitConsoleFiles(200);
  const body = { product: "P3", quantity: 1, dates: 0 };
  const quotes = Array.from({ length: 60 }, () => call(set, "POST", "/api/v1/quote", { body }));
  const outcomes = (await Promise.allSettled(quotes)).map(({ value }) => value?.status);
  assert.deepEqual([...new Set(outcomes.filter(Boolean))].sort(), [200, 503]);
  await until(async () => (await statusOf(set, bearer(set))) === 200);
});
