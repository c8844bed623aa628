// Every route, with the values that the thesis's example must give.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as contract from "../support/contract.js";
import { RunningSet, THESIS_EVENT, until } from "../support/set.js";
import "./answers.js";
import "./floor.js";

const { call, get, listen, mediate, post } = contract;
const costs = ({ proposals }) => proposals.map(({ cost }) => cost);

function booking({ jobs }, order, step) {
  return jobs.find((job) => job.order === order).bookings.find((each) => each.step === step);
}

test("a disruption is reported, followed, and its repair accepted", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const stream = await listen(t, set);
  assert.deepEqual(await stream.next("connection"), { connected: true });
  assert.equal((await call(set, "GET", "/api/v1/mediations/latest")).status, 404);

  const event = { id: "erp-1", ...THESIS_EVENT };
  const receipt = await post(set, "events", event);
  assert.deepEqual([receipt.id, receipt.mediation, receipt.repeated], ["erp-1", 1, false]);
  assert.equal((await post(set, "events", event)).repeated, true);
  assert.equal(
    (await call(set, "POST", "/api/v1/events", { body: { id: "erp-1", at: 9 } })).status,
    400,
  );
  await stream.next("entry", ({ kind }) => kind === "question");
  const open = await stream.next("mediation", ({ state }) => state === "open");
  assert.deepEqual(costs(open).slice(0, 2), [2, 3]);
  assert.deepEqual(await get(set, "mediations/latest?wait=true"), open);

  const [{ digest, owners }] = open.proposals;
  assert.deepEqual(owners, { orders: 2 });
  const accept = (body) => call(set, "POST", "/api/v1/proposals/1.1/accept", { body });
  assert.equal((await accept({ digest: "1" })).body.error.code, "stale");
  const { plan_version } = (await accept({ digest })).body;
  assert.equal(plan_version, open.plan_version + 1);
  assert.equal((await accept({ digest })).status, 409);
  await stream.next("status", (status) => status.plan_version === plan_version);

  const { resource, start, end } = booking(await get(set, "plan"), "O3", 3);
  assert.deepEqual([resource, start, end], ["F2", 3, 4]);
  assert.match(await get(set, "mediations/1/report"), /Proposal 1\.1 was accepted/);

  const { entries, end: last } = await get(set, "history?after=0&limit=10000");
  const kinds = new Set(entries.map(({ kind }) => kind));
  for (const kind of ["event", "question", "answer", "proposal", "decision"])
    assert.ok(kinds.has(kind), kind);
  assert.deepEqual((await get(set, "history?after=1&limit=2")).entries, entries.slice(1, 3));
  assert.ok((await get(set, "history?limit=1")).entries[0].number >= last);

  const metrics = await get(set, "/metrics");
  for (const sample of ["up 1", "events_total 1", "activities 9", "mediation_best_cost 2"])
    assert.ok(metrics.includes(`\nentente_${sample}\n`), sample);
  assert.match(metrics, /^entente_process_up{role="factory",name="F2"} 1$/m);
});

test("a rejection's date binds every search, until it is lifted", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  await mediate(set, "events", THESIS_EVENT);
  const restrictions = [{ kind: "on_time", order: "O3" }];
  const again = await mediate(set, "proposals/1.1/reject", { reason: "promised", restrictions });
  assert.equal(again.proposals[0].cost, 3);
  assert.equal(again.restrictions[0].order, "O3");
  assert.equal(costs(await mediate(set, "mediations/latest/extend", { seconds: 5 }))[0], 3);
  assert.equal(costs(await mediate(set, "mediations", {}))[0], 3);
  const lifted = (await get(set, "status")).promises;
  assert.equal(costs(await mediate(set, "mediations", { lifted }))[0], 2);
});

test("a long search is stopped with its best so far", async (t) => {
  const set = await RunningSet.of(t, "furniture-week");
  const stream = await listen(t, set);
  const cells = { outage: "spindle", resource: "router 1", from: "now", to: "now+36h" };
  const options = { iterations: 1e12 };
  const receipt = await post(set, "events", { changes: [{ table: "outages", cells }], options });
  const early = await stream.next("mediation", ({ proposals }) => proposals.length);
  assert.equal(early.state, "searching");
  await post(set, `mediations/${receipt.mediation}/stop`);
  const final = await get(set, "mediations/latest?wait=true");
  assert.ok(final.proposals[0].cost <= early.proposals[0].cost);

  const { resources } = await get(set, "plant?from=2027-03-01&to=2027-03-03");
  const router = resources.find(({ resource }) => resource === "router 1");
  assert.equal(router.factory, "Mill");
  assert.deepEqual(router.closed[0], { from: 0, to: 36 * 60 });
  const outages = router.periods.filter(({ kind }) => kind === "outage");
  assert.deepEqual(outages, [{ kind: "outage", name: "spindle", from: 0, to: 36 * 60, amount: 0 }]);
  assert.equal((await get(set, "plan")).jobs.find((job) => job.order === "SO-101").quantity, 6);
});

test("a what-if, a quote and a stress test change nothing", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const stream = await listen(t, set);
  const snapshot = () => Promise.all([get(set, "plan"), get(set, "tables/orders")]);
  const before = await snapshot();

  assert.deepEqual(costs(await post(set, "what-if", THESIS_EVENT)).slice(0, 2), [2, 3]);
  const typed = { table: "Orders", cells: { order: "O1", due: "now+4" } };
  const { changes } = await post(set, "what-if", { at: 1, changes: [typed] });
  assert.deepEqual(changes, [{ table: "orders", delete: false, cells: { order: "O1", due: "5" } }]);
  const place = (time) => ({ restrictions: [{ kind: "place", order: "O3", step: 3, time }] });
  assert.equal(costs(await post(set, "what-if", place(4)))[0], 4);
  const impossible = await post(set, "what-if", place(9));
  assert.equal(impossible.status, "infeasible");
  assert.ok(impossible.conflict.some(({ kind }) => kind === "deadline"));

  const quote = await post(set, "quote", { product: "P3", quantity: 1, due: 2 });
  assert.deepEqual([quote.promise.date, quote.promise.price, quote.due.price], [5, 0, null]);

  const { cases } = await post(set, "stress", { duration: 1 });
  assert.deepEqual(cases.map(({ subject }) => subject).sort(), ["F1", "F2", "F3", "F4", "F5"]);
  assert.equal(cases.find(({ subject }) => subject === "F3").cost, 2);
  assert.equal((await stream.next("progress")).total, 5);

  assert.deepEqual(await snapshot(), before);
  assert.equal((await get(set, "status")).mediation, 0);
});

test("bad input names its field, and changes nothing", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const order = (cells) => ({ table: "orders", cells: { order: "O1", ...cells } });
  const refused = [
    ["events", { changes: [order({ due: 4 }), order({ order: "O2", product: "P9" })] }, "product"],
    ["events", { changes: [order({ quantity: -1 })] }, "quantity"],
    ["events", { changes: [order({ due: [] })] }, "due"],
    ["events", { changes: [{ table: "orders" }] }, "changes"],
    ["events", { at: "soon" }, "at"],
    ["events", { chnages: [] }, "chnages"],
    ["events", {}, "changes"],
    ["what-if", { options: { threads: 1.5 } }, "threads"],
    ["mediations", { restrictions: [{ kind: "hurry" }] }, "kind"],
    ["quote", { quantity: 1 }, "product"],
    ["quote", { product: "P9" }, "product"],
    ["quote", { product: "P1", quantity: "many" }, "quantity"],
    ["stress", { duration: 0 }, "duration"],
    ["events", "{", undefined],
    ["events", "[]", undefined],
  ];
  const faults = [];
  for (const [path, body, field] of refused) {
    const { status, body: answer } = await call(set, "POST", `/api/v1/${path}`, { body });
    assert.deepEqual([status, answer.error?.faults[0]?.field], [400, field], JSON.stringify(body));
    faults.push(answer.error.faults[0]);
  }
  assert.equal(faults[0].change, 1);

  const statuses = { "history?limit=0": 400, "plant?from=3": 400, "tables/x": 404, nothing: 404 };
  for (const [path, status] of Object.entries(statuses))
    assert.equal((await call(set, "GET", `/api/v1/${path}`)).status, status, path);
  assert.equal((await call(set, "GET", "/api/v1/events")).headers.allow, "POST");
  assert.equal((await get(set, "status")).events, 0);

  const { columns } = (await get(set, "tables")).tables.find(({ name }) => name === "outages");
  const resource = columns.find(({ name }) => name === "resource");
  assert.deepEqual(resource.refers_to, { table: "resources", column: "resource" });
});

test("the console outlives its mediator, and says when that is away", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const stream = await listen(t, set);
  assert.deepEqual(await get(set, "/healthz"), { ok: true });
  await set.down();
  await stream.next("connection", ({ connected }) => !connected);
  assert.equal((await call(set, "GET", "/healthz")).status, 503);
  assert.equal((await call(set, "GET", "/api/v1/plan")).body.error.code, "unavailable");
  assert.match(await get(set, "/metrics"), /^entente_up 0$/m);

  await set.up();
  await stream.next("connection", ({ connected }) => connected);
  await until(async () => (await call(set, "GET", "/healthz")).status === 200);
  assert.equal((await get(set, "plan")).jobs.length, 3);
});

test("the server has the described routes and no others, and each was tried", async (t) => {
  const set = await RunningSet.of(t, "thesis", { up: ["--console", "--port", "0"] });
  assert.equal(await get(set, "openapi.yaml"), contract.DESCRIPTION);
  assert.deepEqual(await get(set, "account"), { name: null, role: "planner", factory: null });
  assert.match((await call(set, "POST", "/sign-out")).headers["set-cookie"][0], /=; Max-Age=0;/);
  const counted = (await get(set, "/metrics")).matchAll(/method="(GET|POST)",route="(.*?)"/g);
  assert.deepEqual(
    new Set([...counted].map(([, method, path]) => `${method} ${path}`)),
    new Set(contract.OPERATIONS.map(({ method, path }) => `${method} ${path}`)),
  );
  assert.deepEqual(contract.seen, new Set(contract.OPERATIONS.map((each) => each.operationId)));
});
