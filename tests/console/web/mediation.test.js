// From a disruption to a decision, as a planner goes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { card, drawn, errorAt, fillIn, goTo, openForm, press, shows } from "../support/browser.js";
import { get, mediate, post } from "../support/contract.js";
import { openConsole } from "../support/page.js";
import { THESIS_EVENT, until } from "../support/set.js";

const costOf = (page, name) => card(page, name).locator(".cost").textContent();

test("a disruption is reported, its repairs compared, and one accepted", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  await shows(page, "Nothing to repair");
  const dialog = await openForm(page, "An order changes");
  await fillIn(dialog, { Order: "O3", Product: "P3-changed", "Move the clock first to": "1" });
  await press(dialog, "Report");
  await shows(page, "Awaits your decision");
  assert.equal(await costOf(page, "Proposal 1.1"), "2");
  assert.equal(await costOf(page, "Proposal 1.2"), "3");
  assert.match(await card(page, "Proposal 1.1").textContent(), /O3.*By kindLate2.*By ownerOrders2/);

  const rowOfLastStep = async () => (await drawn(page, "O1 step 3")).y;
  const isOn = async (name) => Math.abs((await rowOfLastStep()) - (await drawn(page, name)).y) < 5;
  await until(() => isOn("F2"));
  await page.getByRole("radio", { name: "Proposal 1.2" }).check();
  await until(() => isOn("F4"));

  await press(page, "Graph");
  await shows(page, "Relaxed constraints");
  assert.ok((await page.locator(".edge.relaxed").count()) > 0);
  await press(page, "Dialogue");
  await shows(page.getByRole("log"), "question");

  await press(page, "Proposals");
  await press(page, "Accept 1.2");
  await shows(page, /Proposal 1\.2 is now plan version/);
  const { jobs } = await get(set, "plan");
  assert.equal(jobs.find(({ order }) => order === "O1").bookings[2].resource, "F4");
  await page.getByRole("link", { name: "History" }).click();
  await shows(page.getByRole("region", { name: "History" }), "decision");
});

test("a proposal is rejected with a reason, and the search goes on under it", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  await mediate(set, "events", THESIS_EVENT);
  await press(page, "Reject 1.1");
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Keep O3 on time").check();
  await fillIn(dialog, { Reason: "We gave our word", "Leave this order's work alone": "03" });
  await press(dialog, "Reject");
  assert.match(await errorAt(dialog, "Leave this order's work alone"), /no such open order/);
  await fillIn(dialog, { "Leave this order's work alone": "" });
  await press(dialog, "Reject");
  await get(set, "mediations/latest?wait=true");
  await until(async () => (await costOf(page, "Proposal 2.1")) === "3");
  await shows(page, "Keep O3 on time");
  const { entries } = await get(set, "history");
  assert.ok(entries.some(({ text }) => text.includes("We gave our word")));
});

test("proposals come while the search runs, which can be stopped", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  const cells = { outage: "fan", resource: "spray booth", from: "now", to: "now+72h" };
  const options = { iterations: 1e12 };
  await post(set, "events", { changes: [{ table: "outages", cells }], options });
  await card(page, /Proposal \d+\.1/).waitFor();
  await shows(page, "Searching");
  await press(page, "Stop now");
  await shows(page, "Awaits your decision");
});

test("with no feasible plan, the constraints that clash are shown", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  const cells = { outage: "fire", resource: "F3", from: 0, to: 20 };
  await post(set, "events", { changes: [{ table: "outages", cells }] });
  await shows(page, "No feasible plan");
  await shows(page.getByRole("row", { name: /^deadline/ }), /O3/);

  await page.getByRole("button", { name: "Change the deadline…" }).first().click();
  const dialog = page.getByRole("dialog");
  assert.match(await dialog.getByLabel("Order", { exact: true }).inputValue(), /^O\d$/);
  await press(dialog, "Cancel");
  await page.getByRole("button", { name: "Shorten fire…" }).first().click();
  await fillIn(dialog, { To: "1" });
  await press(dialog, "Report");
  await card(page, "Proposal 2.1").or(page.getByText("The plan still holds")).waitFor();
});

test("a what-if, a quote and a stress test change nothing", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  const dialog = await openForm(page, "A resource is down");
  await fillIn(dialog, { Name: "belt", Resource: "F3", From: "2", To: "4" });
  await press(dialog, "What if?");
  await shows(card(page, "Option 1"), "+4 extra");
  await drawn(page, "belt");
  await press(page, "Close what-if");

  await page.getByRole("link", { name: "Quote" }).click();
  await fillIn(page, { Product: "P3" });
  await press(page, "Quote");
  await shows(page, "1 × P3 can be promised for 5 without hurting another order.");

  await page.getByRole("link", { name: "Stress" }).click();
  await fillIn(page, { "Each outage or delay lasts": "1" });
  await press(page, "Run the test");
  await press(page, "Show F3");
  await shows(card(page, "Option 1"), "+2 extra");
  const { events, mediation } = await get(set, "status");
  assert.deepEqual([events, mediation], [0, 0]);
});

test("a card leads with its decisions, and each “and N more” opens on N more", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  const down = (resource, to) => ({
    changes: [{ table: "outages", intent: "create", cells: { resource, from: "now", to } }],
  });
  await mediate(set, "events", down("packing", "now+1h"));
  const mediation = await mediate(set, "events", down("router 1", "2027-03-03 12:00"));
  const [{ id, relaxations, placed }] = mediation.proposals;
  const first = card(page, `Proposal ${id}`);
  await shows(page, "Awaits your decision");

  const effects = relaxations.filter(({ side_effect }) => side_effect);
  const kinds = await first.locator(".give .tag").allTextContents();
  assert.ok(kinds.length && effects.length);
  assert.ok(!kinds.some((kind) => effects.some((effect) => effect.kind === kind)), kinds.join());
  for (const fold of await first.locator("details").all()) {
    const promised = Number(/\d+/.exec(await fold.locator("summary").textContent()));
    await fold.locator("summary").click();
    await until(async () => (await fold.locator(".give").count()) === promised);
  }
  assert.equal(await first.locator(".give").count(), relaxations.length);

  async function opens(control, selector) {
    await control.click();
    const found = await page.getByRole("dialog").locator(selector).allTextContents();
    await press(page.getByRole("dialog"), "Close");
    return found;
  }
  const line = (label) => page.locator(".causes p").filter({ hasText: new RegExp(`^${label}`) });
  assert.match(await line("Event").textContent(), /^Eventrouter 1 is out from .*and 1 more$/);
  assert.match((await opens(line("Event").getByRole("button"), "li"))[1], /^packing is out/);
  assert.ok(mediation.broken_count > mediation.broken.length);
  await shows(line("Broken"), `and ${mediation.broken_count - 1} more`);
  const broken = await opens(line("Broken").getByRole("button"), "li");
  assert.equal(broken.length, mediation.broken_count);
  const changes = first.getByRole("button", { name: /activities change/ });
  assert.equal((await opens(changes, "tbody tr")).length, placed.length);
});

test("a what-if does not hide another desk's news", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  const dialog = await openForm(page, "A resource is down");
  await fillIn(dialog, { Resource: "F3", From: "2", To: "4" });
  await press(dialog, "What if?");
  await drawn(page, "supposed outage");
  await mediate(set, "events", THESIS_EVENT);
  await shows(page, "Mediation 1 is real, and awaits a decision");
  await shows(page, "order O3 is for P3-changed");
  await press(page, "Go to it");
  await card(page, "Proposal 1.1").waitFor();
});

test("the history is searched over its whole length, and says who decided what", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  const early = await set.account("early shift", "planner");
  await mediate(early, "events", THESIS_EVENT);
  await post(early, "proposals/1.1/accept");
  for (let due = 10; due < 220; due++)
    await post(set, "events", { changes: [{ table: "orders", cells: { order: "O1", due } }] });
  await get(set, "mediations/latest?wait=true");
  await goTo(page, "History");
  await shows(page, "order O1 is due 219");
  assert.equal(await page.getByText("early shift").count(), 0);
  await fillIn(page, { "One order": "O3" });
  const decision = page.getByRole("row", { name: /decision/ });
  await shows(decision, "early shift");
  await shows(decision, "The plan costs 2");
});

test("gains that were there anyway are Improve's, and no what-if's", async (t) => {
  const { set, page } = await openConsole(t, {
    resources: ["resource", "saw", "drill"],
    routings: ["product,step,resource,duration", "plank,1,saw,2", "peg,1,drill,2"],
    orders: ["order,product,due,late_cost", "A,plank,2,5", "B,peg,2,1"],
    plan: ["order,step,resource,start", "A,1,saw,4", "B,1,drill,0"],
  });
  const dialog = await openForm(page, "A resource is down");
  await fillIn(dialog, { Resource: "drill", To: "3" });
  await press(dialog, "What if?");
  await shows(page.getByRole("article").filter({ hasText: "Smallest" }), "+3 extra");
  await shows(page, "before the news 20 · if work is only pushed later 23");
  await press(page, "Close what-if");

  await press(page, "Improve…");
  await fillIn(page.getByRole("dialog"), { "Change at most": "1" });
  await press(page, "Search");
  await shows(card(page, "Proposal 1.1"), "Saves 20");
  await press(page, "Accept 1.1");
  await shows(page, "is the plan now");
  assert.equal((await get(set, "plan")).jobs[0].bookings[0].start, 0);
});
