// Signing in, themes, lost connections, and names that look like markup.
import assert from "node:assert/strict";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import {
  card,
  drawn,
  fillIn,
  goTo,
  IN_FIREFOX,
  openPage,
  press,
  shows,
} from "../support/browser.js";
import { mediate, post } from "../support/contract.js";
import { browser, openConsole } from "../support/page.js";
import { MARKUP, renaming, RunningSet, THESIS_EVENT } from "../support/set.js";

test("the token is asked for, and does not stay in the address", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const page = await openPage(t, browser, set.origin);
  assert.ok(await page.getByText("That token is wrong").isHidden());
  await fillIn(page, { Token: "a guess" });
  await press(page, "Open");
  await shows(page, "That token is wrong");
  await fillIn(page, { Token: set.token });
  await press(page, "Open");
  await shows(page, "7 agents up");
  assert.equal(page.url(), `${set.origin}/`);
  await page.reload();
  await shows(page, "9 activities");
  await press(page, "Sign out");
  await page.getByLabel("Token").waitFor();
  await page.reload();
  await page.getByLabel("Token").waitFor();
});

test("each role is offered only what it may do", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  await mediate(set, "events", THESIS_EVENT);
  const viewer = await openPage(t, browser, (await set.account("wall", "viewer")).address);
  await card(viewer, "Proposal 1.1").waitFor();
  assert.equal(await viewer.getByRole("button", { name: /^(Accept|Reject|Report a)/ }).count(), 0);

  const sales = await openPage(t, browser, (await set.account("front desk", "sales")).address);
  await shows(sales, "front desk");
  await press(sales, "Report a disruption");
  await shows(sales, "An order is cancelled");
  assert.equal(await sales.getByRole("dialog").getByRole("radio").count(), 3);
});

test("a console that goes silent is announced within 15 s", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  await set.freezeConsole(() =>
    page.getByText("The console's server does not answer.").waitFor({ timeout: 15_000 }),
  );
  await shows(page, "7 agents up");
});

test("the keyboard keeps its place through a refresh, and when its button goes", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  const focused = () => page.evaluate(() => document.activeElement.outerHTML);
  const cells = { outage: "fan", resource: "spray booth", from: "now", to: "now+72h" };
  const changes = [{ table: "outages", cells }];
  await post(set, "events", { changes, options: { iterations: 1e12 } });
  await page.getByRole("button", { name: "Stop now" }).focus();
  await page.keyboard.press("Enter");
  await shows(page, "Awaits your decision");
  await page.keyboard.press("Tab");
  assert.match(await focused(), /Undo|Search|Save report/);

  await goTo(page, "History");
  await page.getByTitle("Open its report").first().focus();
  await post(set, "events", { at: 1 });
  await shows(page.getByRole("region", { name: "History" }), "it is now");
  assert.match(await focused(), /^<a .*Open its report/);
});

test("at any width, each tab can be tapped and no page scrolls sideways", async (t) => {
  const { set, page } = await openConsole(t, "furniture-week");
  const cells = { outage: "fan", resource: "spray booth", from: "now", to: "now+72h" };
  await mediate(set, "events", { changes: [{ table: "outages", cells }] });
  const tabs = await page.getByRole("navigation").getByRole("link").allTextContents();
  function overflows() {
    const boxes = [document.documentElement, ...document.querySelectorAll("main > *")];
    return boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.className);
  }
  for (const width of [360, 744, 912]) {
    await page.setViewportSize({ width, height: 900 });
    for (const tab of tabs) {
      await goTo(page, tab);
      await page
        .locator("main .empty .spinner")
        .filter({ visible: true })
        .waitFor({ state: "hidden" });
      assert.deepEqual(await page.evaluate(overflows), [], `${tab} at ${width}`);
    }
  }
});

test("the theme is the system's until another is chosen", async (t) => {
  const { page } = await openConsole(t, "thesis", { page: { colorScheme: "dark" } });
  const scheme = () => page.evaluate(() => getComputedStyle(document.body).colorScheme);
  // Firefox cannot be told the system's choice, and has light.
  const [system, other] = IN_FIREFOX ? ["light", "dark"] : ["dark", "light"];
  assert.equal(await scheme(), system);
  await press(page, "Dark theme");
  await page.reload();
  await shows(page, "9 activities");
  assert.equal(await scheme(), other);
});

test("a lost connection is announced, and mends itself", async (t) => {
  const { set, page } = await openConsole(t, "thesis");
  await page.getByRole("link", { name: "Agents", exact: true }).click();
  const health = page.getByRole("row", { name: /^F2/ });
  await shows(health, /^Up$/);

  await set.down();
  await shows(page, "The mediator is not running.");
  await shows(health, "Unknown");
  assert.ok(await page.getByRole("button", { name: "Report a disruption" }).isDisabled());
  await set.up();
  await shows(page, "7 agents up");

  await set.stopConsole();
  await shows(page, "The console's server does not answer.");
  await set.startConsole();
  await shows(page, "7 agents up");
  assert.equal(await page.textContent(".banner"), "");

  await set.stopConsole();
  await rm(join(set.state, "console.token"));
  await set.startConsole();
  await shows(page, "Your token is no longer valid.");
});

test("an order named like a script tag stays text everywhere", async (t) => {
  const { set, page } = await openConsole(t, "thesis", { edit: renaming(MARKUP) });
  const cells = { order: MARKUP, product: "P3-changed" };
  await mediate(set, "events", { at: 1, changes: [{ table: "orders", cells }] });
  async function staysText(within) {
    await shows(within, MARKUP);
    assert.equal(await page.locator("body script, img[src=x]").count(), 0);
  }
  await staysText(page.getByRole("article", { name: "Proposal 1.1" }));
  await page.getByRole("searchbox", { name: "Find in the plan" }).fill("<script>");
  await page.keyboard.press("Enter");
  await staysText(page.getByRole("complementary", { name: "Selected activity" }));
  await drawn(page, "F2");
  await press(page, "Reject 1.1");
  await staysText(page.getByRole("dialog"));
  await press(page, "Cancel");
  for (const view of ["Dialogue", "Graph"]) {
    await press(page, view);
    await staysText(page.locator(".dock .body"));
  }
  await page.getByRole("link", { name: "History" }).click();
  await staysText(page.getByRole("region", { name: "History" }));
});
