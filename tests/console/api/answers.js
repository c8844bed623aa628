// The answers for others, taking a quote, and searching the history.
import assert from "node:assert/strict";
import { test } from "node:test";
import { call, get, post } from "../support/contract.js";
import { RunningSet, THESIS_EVENT } from "../support/set.js";

test("a quote is taken once, and shows in the answers and the history", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const quote = await post(set, "quote", { product: "P3", quantity: 1, dates: 0 });
  const take = (body) => call(set, "POST", `/api/v1/quotes/${quote.id}/take`, { body });
  assert.equal((await take({ order: "O1" })).body.error.faults[0].field, "order");
  assert.equal((await take({ date: 99 })).body.error.faults[0].field, "date");
  const { body: taken } = await take({ order: "N1", customer: "=Inn" });
  assert.deepEqual([taken.date, taken.plan_version], [quote.promise.date, 1]);
  assert.equal((await take({ order: "N2" })).body.error.code, "stale");

  const { orders } = await get(set, "answers/sales?customer=%3DInn");
  assert.deepEqual([orders.length, orders[0].planned], [1, taken.date]);
  const { changes } = await get(set, "answers/changes");
  assert.ok(changes.some(({ order, change }) => order === "N1" && change === "added"));
  assert.deepEqual((await get(set, "answers/stock")).shortages, []);
  assert.equal((await get(set, "answers/overview")).costs[0].version, 1);
  assert.match(await get(set, "answers/sales/sheets?csv=orders"), /^'=Inn,N1,P3/m);
  assert.match(await get(set, "answers/overview/sheets"), /^PK/);
  assert.equal((await call(set, "GET", "/api/v1/answers/sales/sheets?csv=x")).status, 404);
  assert.equal((await call(set, "GET", "/api/v1/answers/changes?since=7")).status, 400);

  const { entries } = await get(set, "history?order=n1&kind=decision");
  assert.deepEqual([entries.length, entries[0].orders.includes("N1")], [1, true]);
});

test("a quote that the plan has overtaken is not taken", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const [first, second] = [
    await post(set, "quote", { product: "P3", dates: 0 }),
    await post(set, "quote", { product: "P3", dates: 0 }),
  ];
  await post(set, `quotes/${first.id}/take`, {});
  const { status } = await call(set, "POST", `/api/v1/quotes/${second.id}/take`, { body: {} });
  assert.equal(status, 409);
  assert.equal((await get(set, "status")).events, 1);
});

test("improving a plan that costs nothing leaves no mediation open", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const { state, cost_before } = await post(set, "improve", { most_changes: 5 });
  assert.deepEqual([state, cost_before], ["rejected", 0]);
  await post(set, "events", THESIS_EVENT);
  const { body } = await call(set, "POST", "/api/v1/improve", { body: {} });
  assert.equal(body.error.code, "stale");
});
