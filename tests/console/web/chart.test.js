// The Gantt chart, by pointer and by keyboard.
import assert from "node:assert/strict";
import { test } from "node:test";
import { card, drawn, fillIn, inspector, labels, press, shows } from "../support/browser.js";
import { get, mediate } from "../support/contract.js";
import { openConsole } from "../support/page.js";
import { THESIS_EVENT, until } from "../support/set.js";

async function pinned(set) {
  const { jobs } = await get(set, "plan");
  return jobs.flatMap(({ order, bookings }) =>
    bookings.filter((booking) => booking.pinned).map(({ step }) => `${order}/${step}`),
  );
}

async function tickWidth(page) {
  const [first, second] = (await labels(page)).filter(({ text }) => /^\d+$/.test(text));
  return (second.x - first.x) / (second.text - first.text);
}

test("rows go by factory and resource or by order, and can be searched", async (t) => {
  const { page } = await openConsole(t, "furniture-week");
  const [mill, saw] = [await drawn(page, "Mill"), await drawn(page, "panel saw")];
  assert.ok(mill.y < saw.y);
  await drawn(page, "now");
  await drawn(page, "Tue 2 Mar");

  await page.getByRole("searchbox").fill("so-101");
  await shows(page, /\d+ found/);
  await page.keyboard.press("Enter");
  await shows(inspector(page), "6 × oak table");
  await press(page, "By order");
  await drawn(page, "SO-102");
});

test("an activity is described under the pointer, and pinned", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  const { x, y } = await drawn(page, "O2 step 2");
  await page.mouse.move(x, y);
  await until(async () => /O2, step 2.*OnF2From1To2/.test(await page.textContent(".tooltip")));
  await page.mouse.click(x, y);
  await press(inspector(page), "Pin");
  await shows(inspector(page), "Unpin");
  assert.deepEqual(await pinned(set), ["O2/2"]);
  await shows(page, "The plan still holds");
});

test("dragging an activity prices the move, which can then be made", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  const { x, y } = await drawn(page, "O1 step 3");
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, (await drawn(page, "F4")).y, { steps: 4 });
  await page.mouse.up();
  await shows(page.getByRole("article", { name: "Option 1" }), "+3 extra");
  await shows(page, "O1 step 3 starts on F4 at 2");
  assert.equal((await get(set, "status")).mediation, 0);

  await press(page, "Propose this move");
  await shows(page, "Awaits your decision");
  await press(page, "Accept 1.1");
  await shows(page, /is now plan version/);
  const { resource, start } = (await get(set, "plan")).jobs[0].bookings[2];
  assert.deepEqual([resource, start], ["F4", 2]);
});

test("the keyboard alone zooms, selects, pins and moves", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  const { keyboard } = page;
  const focused = () => page.evaluate(() => document.activeElement.role);
  await until(async () => (await focused()) === "application" || keyboard.press("Tab"));
  await drawn(page, "F1");
  const before = await tickWidth(page);
  await keyboard.press("-");
  await until(async () => Math.abs((await tickWidth(page)) * 1.5 - before) < 1);

  await keyboard.press("ArrowDown");
  await shows(inspector(page), "O3, step 1");
  for (const key of ["ArrowDown", "ArrowRight"]) await keyboard.press(key);
  await shows(inspector(page), "O2, step 2");
  await keyboard.press("p");
  await shows(inspector(page), "Unpin");
  assert.deepEqual(await pinned(set), ["O2/2"]);

  for (const key of ["]", "Enter", "Tab", "Enter"]) await keyboard.press(key);
  await fillIn(page.getByRole("dialog", { name: "Move O2, step 3" }), { Start: "3" });
  await keyboard.press("Enter");
  await shows(page.getByRole("article", { name: "Option 1" }), "+5 extra");
});

test("a pin holds the place that is shown, be it proposed or dragged", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  async function pinOn(resource, label) {
    const row = async () => (await drawn(page, resource)).y;
    await until(async () => Math.abs((await drawn(page, label)).y - (await row())) < 5);
    const { x, y } = await drawn(page, label);
    await page.mouse.click(x, y);
    await press(inspector(page), "Pin");
    await shows(page, `is pinned on ${resource}`);
    const { resource: now, start, pinned: holds } = (await get(set, "plan")).jobs[0].bookings[2];
    return [now, start, holds];
  }
  await mediate(set, "events", THESIS_EVENT);
  await page.getByRole("radio", { name: "Proposal 1.2" }).check();
  assert.deepEqual(await pinOn("F4", "O1 step 3"), ["F4", 2, true]);

  await press(inspector(page), "Unpin");
  await shows(page, "is no longer pinned");
  await press(inspector(page), "Move…");
  await fillIn(page.getByRole("dialog"), { Resource: "F2", Start: "2" });
  await press(page, "See what it would cost");
  await card(page, "Option 1").waitFor();
  await press(inspector(page), "Close");
  assert.deepEqual(await pinOn("F2", "O1 step 3"), ["F2", 2, true]);
});

test("a search puts the exact name first, and finds customers and orders with no work", async (t) => {
  const { page } = await openConsole(t, {
    resources: ["resource", "saw"],
    routings: ["product,step,resource,duration", "plank,1,saw,2"],
    orders: [
      "order,product,customer,status,due",
      "O71,plank,,,9",
      "O72,plank,Harbour Hotel,,3",
      "O7,plank,,,2",
      "X9,plank,,cancelled,",
    ],
    plan: ["order,step,resource,start", "O71,1,saw,0", "O72,1,saw,2", "O7,1,saw,4"],
  });
  async function seek(text) {
    await page.getByRole("searchbox").fill(text);
    await page.keyboard.press("Enter");
  }
  await press(page, "2 late orders");
  const late = page.getByRole("dialog", { name: "Late orders" });
  await shows(late, "Harbour Hotel");
  assert.deepEqual(await late.locator("td button").allTextContents(), ["O7", "O72"]);
  await press(late, "O72");
  await shows(inspector(page), "O72, step 1");

  await seek("o7");
  await shows(inspector(page), "O7, step 1");
  await seek("harbour");
  await shows(inspector(page), "O72, step 1");
  await seek("x9");
  await shows(page.getByRole("dialog").getByRole("row", { name: /X9/ }), "Cancelled");
});

test("zooming and panning never lose the plan", async (t) => {
  const { page } = await openConsole(t, "thesis");
  await drawn(page, "F1");
  await page.getByRole("application").focus();
  const numbers = async () => (await labels(page)).map(({ text }) => Number(text)).filter(Boolean);
  async function repeat(key) {
    for (let i = 0; i < 20; i++) await page.keyboard.press(key);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await repeat("-");
  assert.ok(Math.max(...(await numbers())) < 12);
  await repeat("Shift+ArrowRight");
  assert.ok(Math.min(...(await numbers())) <= 3);
});

test("archived work is drawn when it is asked for", async (t) => {
  const edit = { settings: (text) => `${text}archive_days,1\n` };
  const { set, page } = await openConsole(t, "furniture-week", { edit });
  const { activities } = await get(set, "status");
  for (const at of ["2027-06-01", "2027-06-02"]) await set.entente("inject", "--at", at);
  await until(async () => (await get(set, "status")).archived);
  const live = (await get(set, "status")).activities;
  assert.ok(live < activities);
  await shows(page, `${live} activities`);
  await page.getByLabel("Show archive").check();
  await shows(page, `${activities} activities`);

  const first = await get(set, "plan?archived=true&limit=1");
  assert.deepEqual([first.jobs.length, first.next], [1, first.jobs[0].order]);
  assert.ok((await get(set, "plan?since=0")).gone.length);
});
