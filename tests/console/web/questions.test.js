// Quotes, stress tests, and the answers for others.
import assert from "node:assert/strict";
import { test } from "node:test";
import { card, fillIn, goTo, openPage, press, shows } from "../support/browser.js";
import { get, mediate, post } from "../support/contract.js";
import { browser, openConsole } from "../support/page.js";
import { THESIS_EVENT, until } from "../support/set.js";

const focusIsLost = (page) => page.evaluate(() => document.activeElement === document.body);

test("a quoted order is taken at its date, and a stale quote says so", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  await mediate(set, "events", { changes: [{ table: "orders", cells: { order: "O1", due: 4 } }] });
  await shows(page, "The plan still holds");
  await goTo(page, "Quote");
  await fillIn(page, { Product: "P3" });
  await press(page, "Quote");
  await press(page, "Take this order for 5");
  await fillIn(page.getByRole("dialog"), { Order: "O4", Customer: "Harbour Hotel" });
  await press(page, "Take it");
  await shows(page, "Order O4 is promised for 5");
  const { bookings } = (await get(set, "plan")).jobs.find(({ order }) => order === "O4");
  assert.equal(bookings.at(-1).end, 5);

  await press(page, "Quote");
  await shows(page, "can be promised for");
  assert.equal(await page.getByText("The plan has moved on").count(), 0);
  await post(set, "events", { at: 1 });
  await shows(page, "The plan has moved on");
});

test("a stress case made real is a new outage, at the price that was shown", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  const cells = { outage: "F3 down", resource: "F3", from: 30, to: 31 };
  const { proposals } = await mediate(set, "events", { changes: [{ table: "outages", cells }] });
  await post(set, `proposals/${proposals[0].id}/accept`);
  await shows(page, "is the plan now");
  await goTo(page, "Stress");
  await fillIn(page, { "Each outage or delay lasts": "1" });
  await press(page, "Run the test");
  await shows(page, "Best repair found");
  await page.getByRole("button", { name: "Show F3" }).focus();
  await page.keyboard.press("Enter");
  await shows(card(page, "Option 1"), "+2 extra");
  assert.ok(!(await focusIsLost(page)));
  await press(page, "Report it for real");
  await shows(page, "Awaits your decision");
  assert.equal((await get(set, "mediations/latest")).price, 2);
  const names = (await get(set, "tables/outages")).rows.map((row) => row.cells.outage);
  assert.deepEqual(names, ["F3 down", "F3 down 2"]);
  await goTo(page, "Stress");
  await shows(page, "The plan has moved on");
});

test("a tab shows only its own progress, and Stop keeps the keyboard's place", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  await page.evaluate(() => {
    // This tab's test never reaches the server, so any progress would be the other's.
    const real = window.fetch;
    window.fetch = (path, options) =>
      path.includes("stress")
        ? new Promise((_, fail) => options.signal.addEventListener("abort", fail))
        : real(path, options);
  });
  await goTo(page, "Stress");
  await press(page, "Run the test");
  await post(set, "stress?tag=other", { duration: 1 });
  await mediate(set, "events", THESIS_EVENT);
  await shows(page, "Now 1");
  assert.equal(await page.textContent(".progress [role=status]"), "Pricing the plan as it stands…");
  await page.getByRole("button", { name: "Stop", exact: true }).focus();
  await page.keyboard.press("Enter");
  await until(() => page.evaluate(() => document.activeElement.textContent === "Run the test"));
});

test("sales, foremen, purchasing and the boss each have their answer", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  const cells = { resource: "spray booth", from: "now", to: "2027-03-04 12:00" };
  const changes = [{ table: "outages", intent: "create", cells }];
  await goTo(page, "Sales");
  await shows(page, "No customer's date has moved.");
  await mediate(set, "events", { changes });
  await shows(page, "A mediation awaits a decision");
  await post(set, "proposals/1.1/accept");
  const [{ order, customer }] = (await get(set, "answers/sales")).calls;
  await shows(page.getByRole("row", { name: new RegExp(`^${customer} ${order}`) }), "Later");
  await fillIn(page, { Customer: "nobody" });
  await press(page.getByRole("region", { name: "Dates for sales" }), "Show");
  await shows(page, 'there is no customer "nobody"');
  const href = await page.getByRole("link", { name: "Save as a workbook" }).getAttribute("href");
  assert.match(await get(set, `/${href}`), /^PK/);

  await goTo(page, "Purchasing");
  await page.getByRole("img", { name: "foam" }).waitFor();
  await goTo(page, "Overview");
  const { in_all: all } = await get(set, "answers/overview");
  await shows(page, `${all.on_time} of ${all.orders} orders with a due date`);
  await page.getByRole("img", { name: /each disruption added/ }).waitFor();

  const floor = await set.account("finishing terminal", "floor", "--factory", "Finishing");
  const terminal = await openPage(t, browser, floor.address);
  await terminal.evaluate(() => (location.hash = "foremen"));
  await shows(terminal, "spray booth, Finishing");
  assert.equal(await terminal.getByText(", Assembly").count(), 0);
});
