// The tablet beside a machine, a slip of the clock, and the ways back.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  card,
  errorAt,
  fillIn,
  goTo,
  openForm,
  openPage,
  press,
  shows,
} from "../support/browser.js";
import { get, post } from "../support/contract.js";
import { browser, openConsole } from "../support/page.js";
import { until } from "../support/set.js";

const SHOP = {
  resources: ["resource,factory", "saw,Mill"],
  routings: ["product,step,resource,duration", "plank,1,saw,10"],
  orders: [
    "order,product,quantity,due,deadline,late_cost",
    "A,plank,10,10,,1",
    "B,plank,5,30,30,1",
  ],
  plan: ["order,step,resource,start", "A,1,saw,0", "B,1,saw,10"],
};

test("a floor account reports a start, a count and a breakdown", async (t) => {
  const { set } = await openConsole(t, SHOP);
  const tablet = await openPage(
    t,
    browser,
    (await set.account("saw", "floor", "--factory", "Mill")).address,
  );
  await goTo(tablet, "Floor");
  await press(tablet, "Started A step 1");
  await shows(tablet, "started (reported)");
  await post(set, "events", { at: 4 });
  await press(tablet, "Count… A step 1");
  await fillIn(tablet, { "Good units so far, in all": "3" });
  await press(tablet.getByRole("dialog"), "Report");
  await shows(tablet, "3 good");
  await press(tablet, "It is down…");
  await fillIn(tablet, { "Back at": "8" });
  await press(tablet.getByRole("dialog"), "Report");
  await shows(tablet, "It is back");
  const [outage] = (await get(set, "tables/outages")).rows;
  assert.deepEqual([outage.cells.from, outage.cells.to], ["4", "8"]);
});

test("a last resort can be taken, and taken back", async (t) => {
  const { set, page } = await openConsole(t, SHOP);
  await post(set, "events", {
    changes: [{ table: "outages", cells: { outage: "fire", resource: "saw", from: 0, to: 50 } }],
  });
  await card(page, /Last resort/)
    .first()
    .getByRole("button", { name: /Accept/ })
    .click();
  await shows(page, /is the plan now/);
  await press(page, "Undo…");
  await press(page.getByRole("dialog"), "Take it back");
  await card(page, /Last resort/)
    .first()
    .waitFor();
});

test("a far move of the clock says what it would do before it is made", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  const dialog = await openForm(page, "Time has passed");
  await fillIn(dialog, { "It is now": "21 Mar 08:00" });
  await press(dialog, "Report");
  assert.match(await errorAt(dialog, "It is now"), /open activities done/);
  assert.equal((await get(set, "status")).events, 0);
  await press(dialog, "Report");
  await until(async () => (await get(set, "status")).events === 1);
});
