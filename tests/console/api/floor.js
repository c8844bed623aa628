// Progress, lots, promises, undo, and what the ERP is told.
import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { call, get, post } from "../support/contract.js";
import { RunningSet, THESIS_EVENT, until } from "../support/set.js";

const SHOP = {
  resources: ["resource,factory", "saw,Mill"],
  routings: ["product,step,resource,duration,per_unit", "plank,1,saw,0,1"],
  orders: ["order,product,quantity,due,late_cost", "A,plank,10,10,1", "B,plank,5,30,1"],
  plan: ["order,step,resource,start", "A,1,saw,0", "B,1,saw,10"],
};

async function settle(set) {
  const { proposals } = await get(set, "mediations/latest?wait=true");
  await post(set, `proposals/${proposals[0].id}/accept`, {});
}

test("work that is overdue is listed until it is reported, and an undo lists it again", async (t) => {
  const set = await RunningSet.of(t, SHOP);
  const overdue = async () => (await get(set, "answers/unreported")).unreported;
  await post(set, "events", { at: 4 });
  assert.deepEqual(
    (await overdue()).map((row) => [row.order, row.taken_as]),
    [["A", "running"]],
  );
  const cells = { order: "A", step: 1, started: 0 };
  await post(set, "events", { changes: [{ table: "progress", cells }] });
  assert.deepEqual(await overdue(), []);
  await post(set, "undo", {});
  assert.equal((await overdue()).length, 1);
});

test("a split lot is written back with its dates", async (t) => {
  const set = await RunningSet.of(t, SHOP);
  await post(set, "events", { lots: [{ purpose: "split", order: "B", quantity: 2, name: "B2" }] });
  await settle(set);
  const { decisions, dates } = await get(set, "answers/writeback?since=0");
  const lot = [...decisions, ...(await get(set, "answers/writeback?since=0")).earlier].find(
    ({ news }) => news === "lot",
  );
  assert.deepEqual([lot.name, lot.quantity], ["B2", 2]);
  assert.ok(dates.some(({ order, was }) => order === "B2" && was === null));
  const body = { lots: [{ order: "B", quantity: "two" }] };
  assert.equal(
    (await call(set, "POST", "/api/v1/events", { body })).body.error.faults[0].field,
    "quantity",
  );
});

test("a promise outlasts an event, until it is lifted", async (t) => {
  const set = await RunningSet.of(t, SHOP);
  await post(set, "mediations", { restrictions: [{ kind: "on_time", order: "B", lasting: true }] });
  await post(set, "events", { at: 1 });
  await get(set, "mediations/latest?wait=true");
  const { promises } = await get(set, "status");
  assert.deepEqual(
    promises.map(({ order }) => order),
    ["B"],
  );
  await post(set, "mediations", { lifted: promises });
  assert.deepEqual((await get(set, "status")).promises, []);
});

test("the webhook is signed, and sent again until it is taken", async (t) => {
  const heard = [];
  const receiver = createServer(async (request, response) => {
    heard.push({ body: await text(request), signature: request.headers["entente-signature"] });
    response.writeHead(heard.length === 1 ? 503 : 204).end();
  }).listen(0, "127.0.0.1");
  await once(receiver, "listening");
  t.after(() => receiver.close());

  const set = await RunningSet.of(t, "thesis");
  const file = join(set.folder, "secret");
  await set.stopConsole();
  await set.startConsole(
    "--webhook",
    `http://127.0.0.1:${receiver.address().port}/`,
    "--webhook-secret",
    file,
  );
  await until(() => readFile(`${file}.sent`).catch(() => false));
  await post(set, "events", THESIS_EVENT);
  await settle(set);
  await until(() => heard.length === 3);

  assert.deepEqual(
    heard.map(({ body }) => JSON.parse(body).type),
    ["mediation", "mediation", "acceptance"],
  );
  const secret = (await readFile(file, "utf8")).trim();
  for (const { body, signature } of heard) {
    const [, time, digest] = /^t=(\d+),sha256=(\w+)$/.exec(signature);
    assert.equal(digest, createHmac("sha256", secret).update(`${time}.${body}`).digest("hex"));
  }
});
