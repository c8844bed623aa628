// What each role may see and do.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { bearer, call, get, listen, mediate, OPERATIONS, post, send } from "../support/contract.js";
import { RunningSet, THESIS_EVENT } from "../support/set.js";

async function report(user, table, cells, rest = {}) {
  const body = { changes: [{ table, cells, ...rest }] };
  return (await call(user, "POST", "/api/v1/events", { body })).status;
}

test("an account is added, named in the history, and removed", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const early = await set.account("early shift", "planner");
  await assert.rejects(set.account("Early Shift", "viewer"), { code: 2, stderr: /already/ });
  await assert.rejects(set.account("saw", "floor"), { code: 2, stderr: /--factory/ });
  await assert.rejects(set.account("owner", "boss"), { code: 2, stderr: /a role is/ });
  const file = join(set.state, "console.accounts");
  assert.equal((await stat(file)).mode & 0o777, 0o600);
  assert.ok(!(await readFile(file, "utf8")).includes(early.token));

  await mediate(early, "events", THESIS_EVENT);
  await post(early, "proposals/1.1/accept");
  const { entries } = await get(set, "history");
  assert.equal(entries.find(({ kind }) => kind === "decision").from, "early shift");

  const stream = (await send(early, "GET", "/api/v1/stream", bearer(early))).resume();
  await set.entente("accounts", "remove", "early shift");
  assert.equal((await call(early, "GET", "/api/v1/plan")).status, 401);
  await once(stream, "end");
});

test("a viewer changes nothing, and sales only orders", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const viewer = await set.account("wall", "viewer");
  const sales = await set.account("front desk", "sales");
  for (const { method, path } of OPERATIONS.filter((each) => each.path.startsWith("/api"))) {
    if (method !== "POST") continue;
    const statusFor = async (user) => (await call(user, method, path.replace(/{\w+}/, "1"))).status;
    assert.equal(await statusFor(viewer), 403, path);
    if (!/events|quote/.test(path)) assert.equal(await statusFor(sales), 403, path);
  }
  const priceFor = async (user) => (await get(user, "tables/orders")).rows[0].cells.late_cost;
  assert.equal(await priceFor(viewer), undefined);
  assert.equal(await priceFor(sales), await priceFor(set));

  assert.equal((await post(sales, "quote", { product: "P3" })).promise.date, 5);
  assert.equal(await report(sales, "outages", { outage: "x", resource: "F1", to: 2 }), 403);
  assert.equal((await call(sales, "POST", "/api/v1/events", { body: THESIS_EVENT })).status, 403);
  assert.equal(await report(sales, "orders", { order: "O4", product: "P3" }), 200);
});

test("a floor account has one factory, and sees no price", async (t) => {
  const set = await RunningSet.of(t, "furniture-week");
  const mill = await set.account("mill terminal", "floor", "--factory", "mill");
  const factories = (list) => [...new Set(list.map(({ factory }) => factory))];
  assert.deepEqual(factories((await get(mill, "plant")).resources), ["Mill"]);
  assert.deepEqual(factories((await get(mill, "plan")).jobs.flatMap((j) => j.bookings)), ["Mill"]);
  const resources = (await get(mill, "tables/resources")).rows.map(({ cells }) => cells);
  assert.deepEqual(factories(resources), ["Mill"]);
  assert.doesNotMatch(JSON.stringify(resources), /cost/);
  for (const path of ["history", "mediations/latest", "mediations/1/report", "tables/orders"])
    assert.equal((await call(mill, "GET", `/api/v1/${path}`)).status, 403, path);
  assert.equal((await call(mill, "GET", "/metrics")).status, 403);

  const stream = await listen(t, mill);
  const hour = { from: "now", to: "now+1h" };
  assert.equal(
    await report(set, "outages", { outage: "fan", resource: "spray booth", ...hour }),
    200,
  );
  assert.equal(
    await report(mill, "outages", { outage: "x", resource: "spray booth", ...hour }),
    403,
  );
  assert.equal(await report(mill, "outages", { outage: "fan", resource: "router 1" }), 403);
  assert.equal(await report(mill, "outages", { outage: "fan" }, { delete: true }), 403);
  assert.equal(await report(mill, "orders", { order: "SO-101", quantity: 1 }), 403);
  const created = { intent: "create" };
  assert.equal(await report(mill, "outages", { resource: "router 1", ...hour }, created), 200);
  await get(set, "mediations/latest?wait=true");
  await stream.next("alive");
  assert.deepEqual([...stream.names].sort(), ["alive", "connection", "status"]);
});
