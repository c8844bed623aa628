// Forms never destroy or invent data.
import assert from "node:assert/strict";
import { test } from "node:test";
import { drawn, errorAt, fillIn, inspector, offered, openForm, press } from "../support/browser.js";
import { get } from "../support/contract.js";
import { openConsole } from "../support/page.js";

test("a form shows each error at its field, and keeps what was typed", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  const dialog = await openForm(page, "A resource is down");
  await press(dialog, "Report");
  assert.match(await errorAt(dialog, "Resource"), /needed/);

  await fillIn(dialog, { Name: "spindle", Resource: "router 1", To: "soon" });
  await press(dialog, "Report");
  assert.match(await errorAt(dialog, "To"), /soon/);
  await fillIn(dialog, { Resource: "routr 1", To: "now+36h" });
  await press(dialog, "Report");
  assert.match(await errorAt(dialog, "Resource"), /routr 1/);
  assert.equal((await get(set, "status")).events, 0);

  await fillIn(dialog, { Resource: "router 1" });
  await press(dialog, "Report");
  await drawn(page, "spindle");
});

test("each kind of disruption has a form that reports it", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  const [step] = (await get(set, "plan")).jobs.find(({ order }) => order === "SO-104").bookings;
  const work = { Order: "SO-104", Step: String(step.step) };
  const clock = (to) => ({ "Move the clock first to": String(to) });
  const [begun, delayed] = [step.start + 1, step.start + 30];
  const router = { Resource: "router 1", To: "now+2h" };
  const way = { Product: "bookcase", Step: "10", Resource: "lathe" };
  const benches = { Resource: "assembly benches", To: "now+2h" };
  // The form, what is typed in it, and cells that its table must then have in one row.
  const reports = [
    ["A resource is down", { Name: "belt", ...router, ...clock(60) }, "outages", { from: "60" }],
    ["A delivery is late", { Supply: "PO-88", Quantity: "79" }, "supplies", { quantity: "79" }],
    ["A new order", { Order: "SO-9", Product: "bookcase" }, "orders", { order: "SO-9" }],
    ["An order changes", { Order: "SO-9", Quantity: "77" }, "orders", { quantity: "77" }],
    ["An order is cancelled", { Order: "SO-9" }, "orders", { status: "cancelled" }],
    ["Time has passed", { "It is now": String(begun) }, "settings", { value: String(begun) }],
    ["Work did not start", { ...work, Start: `${delayed}` }, "plan", { start: `${delayed}` }],
    [
      "Work ends",
      { ...work, "Actual end": "777", ...clock(delayed + 1) },
      "plan",
      { actual_end: "777" },
    ],
    [
      "A resource is added",
      { Resource: "lathe", Factory: "Mill" },
      "resources",
      { resource: "lathe" },
    ],
    ["A step can be done", { ...way, Duration: "1h" }, "routings", { resource: "lathe" }],
    ["A routing", { ...way, Cost: "7" }, "routings", { resource: "lathe", cost: "7" }],
    ["An outage ends", { Outage: "belt", To: "100" }, "outages", { to: "100" }],
    ["Someone learns", { Resource: "lathe", Skill: "turner" }, "skills", { skill: "turner" }],
    [
      "A step needs",
      { ...way, Role: "aide", Resource: "turner", On: "panel saw" },
      "needs",
      { role: "aide" },
    ],
    ["Someone is absent", { Who: "lathe", To: "now+8h" }, "outages", { outage: "lathe down" }],
    [
      "Material is ordered",
      { Supply: "PO-1", Material: "oak", Quantity: "5" },
      "supplies",
      { supply: "PO-1" },
    ],
    ["Stock is counted", { Material: "foam", Quantity: "70" }, "supplies", { count: "yes" }],
    [
      "A new order",
      { Order: "WO-1", Product: "bookcase", Makes: "case" },
      "orders",
      { makes: "case" },
    ],
    ["A resource is down", { ...benches, "Units lost": "1" }, "outages", { amount: "1" }],
    ["Maintenance", { Maintenance: "oil", ...router }, "maintenance", { maintenance: "oil" }],
    ["Overtime", { Overtime: "late", ...router, Cost: "9" }, "overtime", { overtime: "late" }],
    ["Any other change", { Resource: "lathe", Capacity: "3" }, "resources", { capacity: "3" }],
  ];
  for (const [kind, typed, table, expected] of reports) {
    const dialog = await openForm(page, kind);
    await fillIn(dialog, typed);
    await press(dialog, "Report");
    await dialog.waitFor({ state: "detached" });
    const fits = ({ cells }) => Object.keys(expected).every((key) => cells[key] === expected[key]);
    assert.ok((await get(set, `tables/${table}`)).rows.some(fits), kind);
  }
});

test("a slip of the hand is refused at its field", async (t) => {
  const cancel = (text) =>
    text.replace("quality_cost", "quality_cost,status") + "SO-1,,bookcase,1,,,,,cancelled\n";
  const { set, page } = await openConsole(t, "furniture-week", { edit: { orders: cancel } });
  const order = { Order: "SO-9", Product: "bookcase" };
  const way = { Product: "bookcase", Step: "10", Resource: "packing", Cost: "7" };
  const slips = [
    ["A new order", { ...order, Order: "so-105" }, "Order", /has this already/],
    ["A new order", { ...order, Order: "SO-1" }, "Order", /cancelled order/],
    ["A new order", { ...order, Quantity: "0" }, "Quantity", /quantity of 0/],
    ["A new order", { ...order, Release: "now+9h", Deadline: "now+2h" }, "Deadline", /release/],
    ["An order changes", { ...order, Order: "SO-1O5" }, "Order", /no such order/],
    ["A routing", way, "Resource", /no such resource with the above/],
  ];
  for (const [kind, typed, field, error] of slips) {
    const dialog = await openForm(page, kind);
    await fillIn(dialog, typed);
    await press(dialog, "Report");
    assert.match(await errorAt(dialog, field), error);
    if (kind === "A routing") assert.deepEqual(await offered(dialog, "Resource"), ["panel saw"]);
    await press(dialog, "Cancel");
  }
  const dialog = await openForm(page, "An order changes");
  await fillIn(dialog, { Order: "SO-101", Quantity: "6" });
  await press(dialog, "Report");
  assert.match(await dialog.locator(".trouble p").textContent(), /nothing changes/);
  assert.equal((await get(set, "status")).events, 0);
});

test("a second outage of a resource leaves the first", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  for (const [From, To] of [
    ["now", "now+9h"],
    ["now+32h", "now+34h"],
  ]) {
    const dialog = await openForm(page, "A resource is down");
    await fillIn(dialog, { Resource: "router 1", From, To });
    await press(dialog, "Report");
    await dialog.waitFor({ state: "detached" });
  }
  const names = (await get(set, "tables/outages")).rows.map(({ cells }) => cells.outage);
  assert.deepEqual(names, ["router 1 down", "router 1 down 2"]);
});

test("a move offers the step's resources, and has each error at its field", async (t) => {
  const { page } = await openConsole(t, "thesis");
  const { x, y } = await drawn(page, "O1 step 3");
  await page.mouse.click(x, y);
  await press(inspector(page), "Move…");
  const dialog = page.getByRole("dialog");
  assert.deepEqual(await offered(dialog, "Resource"), ["F2", "F4"]);
  await fillIn(dialog, { Resource: "F1" });
  await press(dialog, "See what it would cost");
  assert.match(await errorAt(dialog, "Resource"), /only on F2, F4/);
  await fillIn(dialog, { Resource: "F4", Start: "soon" });
  await press(dialog, "See what it would cost");
  assert.match(await errorAt(dialog, "Start"), /soon/);
});
