// People, ovens, pools and made parts in the chart.
import assert from "node:assert/strict";
import { test } from "node:test";
import { drawn, inspector, labels, press, shows } from "../support/browser.js";
import { openConsole } from "../support/page.js";

/** Two lots of legs are turned by W1 and baked together. They go into frames, and those into S1. */
const WORKS = {
  resources: [
    "resource,factory,capacity,batch",
    "lathe,Works,1,",
    "W1,Works,1,",
    "oven,Works,3,yes",
    "benches,Works,4,",
  ],
  routings: [
    "product,step,resource,duration,family",
    "legs,1,lathe,4,",
    "legs,2,oven,4,dry",
    "frames,1,benches,4,",
    "chairs,1,benches,4,",
  ],
  needs: ["product,step,role,resource", "legs,1,operator,W1"],
  materials: ["product,step,material,quantity", "frames,1,leg,4", "chairs,1,frame,1"],
  orders: [
    "order,product,quantity,makes,customer",
    "L1,legs,8,leg,",
    "L2,legs,8,leg,",
    "F1,frames,2,frame,",
    "F2,frames,2,frame,",
    "S1,chairs,2,,Harbour Hotel",
  ],
  outages: ["outage,resource,from,to,amount", "repairs,benches,1,10,2"],
  plan: [
    "order,step,resource,start",
    ...["L1,1,lathe,0", "L2,1,lathe,4", "L1,2,oven,8", "L2,2,oven,8"],
    ...["F1,1,benches,12", "F2,1,benches,16", "S1,1,benches,20"],
  ],
  assignments: ["order,step,role,resource", "L1,1,operator,W1", "L2,1,operator,W1"],
};

async function click(page, label) {
  const { x, y } = await drawn(page, label);
  await page.mouse.click(x, y);
}

test("a person has a row, a load is one bar, and lost units are counted", async (t) => {
  const { page } = await openConsole(t, WORKS);
  await drawn(page, "repairs −2 of 4");
  assert.ok(Math.abs((await drawn(page, "L2 on lathe")).y - (await drawn(page, "W1")).y) < 5);
  await click(page, "L2 on lathe");
  assert.match(await inspector(page).textContent(), /L2, step 1.*OnlatheOperatorW1/);
  await press(inspector(page), "Close");

  await click(page, "L1 + L2");
  await shows(inspector(page), "2 together, as dry");
  assert.ok(!(await labels(page)).some(({ text }) => /step 2/.test(text)));
  await press(inspector(page), "L2");
  await shows(inspector(page), "L2, step 2");
});

test("an order is followed down to its parts, and a part up to its customer", async (t) => {
  const { page } = await openConsole(t, WORKS);
  const linked = (heading) =>
    inspector(page).locator("section").filter({ hasText: heading }).getByRole("button");
  await click(page, "S1 step 1");
  await shows(inspector(page), "Its parts come from");
  assert.deepEqual(await linked("Its parts come from").allTextContents(), ["F1"]);
  await press(inspector(page), "F1");
  await press(inspector(page), "L1");
  await shows(inspector(page), "Harbour Hotel");
  assert.deepEqual(await linked("It feeds").allTextContents(), ["F1"]);
  assert.deepEqual(await linked("And through those").allTextContents(), ["S1"]);
  await press(inspector(page), "Follow");
  await shows(page, "Following L1");
});
