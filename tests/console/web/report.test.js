// `entente report`, opened from a file as a colleague would.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { openPage, shows } from "../support/browser.js";
import { get, mediate, post } from "../support/contract.js";
import { browser } from "../support/page.js";
import { MARKUP, renaming, RunningSet, THESIS_EVENT } from "../support/set.js";

async function openReport(t, set, ...words) {
  const file = join(set.folder, "report.html");
  await set.entente("report", ...words, "--output", file);
  return openPage(t, browser, pathToFileURL(file).href);
}

test("a report stands alone, with each proposal's costs and chart", async (t) => {
  const set = await RunningSet.of(t, "thesis", { edit: renaming(MARKUP) });
  await assert.rejects(set.entente("report"), { code: 2, stderr: /no such mediation/ });
  const cells = { order: MARKUP, product: "P3-changed" };
  const { proposals } = await mediate(set, "events", {
    at: 1,
    changes: [{ table: "orders", cells }],
  });
  const page = await openReport(t, set);
  await shows(page, "It awaits a decision.");
  await shows(page, MARKUP);
  const totals = await page.locator(".total td").allTextContents();
  assert.deepEqual(totals.slice(0, 2), ["2", "3"]);
  assert.equal(await page.getByRole("img", { name: /^Chart/ }).count(), proposals.length);
  assert.equal(await page.locator("script, link, [src], [href]").count(), 0);

  const { stdout } = await set.entente("report", "--json");
  assert.deepEqual(JSON.parse(stdout), {
    mediation: 1,
    html: await get(set, "mediations/1/report"),
  });
});

test("a report says what was decided, or what clashes", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  await mediate(set, "events", THESIS_EVENT);
  await post(set, "proposals/1.2/accept");
  const accepted = await openReport(t, set);
  await shows(accepted, "Proposal 1.2 was accepted.");
  await accepted.getByRole("img", { name: "Chart of proposal 1.2" }).waitFor();

  const cells = { outage: "fire", resource: "F5", from: 1, to: 20 };
  await mediate(set, "events", { changes: [{ table: "outages", cells }] });
  const impasse = await openReport(t, set);
  await shows(impasse, "No plan meets every hard constraint.");
  await shows(impasse, "What clashes");
  await shows(await openReport(t, set, "1"), "Proposal 1.2 was accepted.");
  await assert.rejects(set.entente("report", "9"), { code: 2 });
});

test("an accepted report keeps its story through later news and a restart", async (t) => {
  const set = await RunningSet.of(t, "furniture-week");
  const cells = { outage: "spindle", resource: "router 1", from: "now", to: "2027-03-02 12:00" };
  const { proposals } = await mediate(set, "events", {
    changes: [{ table: "outages", cells }],
    restrictions: [{ kind: "no_rush" }],
  });
  const moved = proposals[0].placed[0];
  const was = (await get(set, "plan")).jobs
    .find(({ order }) => order === moved.order)
    .bookings.find(({ step }) => step === moved.step);
  const row = (page) => page.locator("details tbody tr").first().locator("td").allTextContents();
  const before = await row(await openReport(t, set));
  assert.ok(before[2].startsWith(was.resource));

  await post(await set.account("early shift", "planner"), "proposals/1.1/accept");
  assert.deepEqual(await row(await openReport(t, set)), before);
  await mediate(set, "events", { at: 600 });
  await set.down();
  await set.up();
  const page = await openReport(t, set, "1");
  assert.deepEqual(await row(page), before);
  await shows(page, /Accepted by early shift.* on \d{4}-\d\d-\d\d \d\d:\d\d UTC/);
  await shows(page, "router 1 is out from Mon 1 Mar 00:00 to Tue 2 Mar 12:00 (spindle)");
  await shows(page, "do without any rushed supply");
  assert.ok((await page.locator(".down title").allTextContents()).includes("spindle"));
});
