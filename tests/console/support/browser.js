// The console in a headless browser: Chromium, or Firefox if CONSOLE_BROWSER is "firefox". CHROMIUM
// or FIREFOX names the program, or else it is found on PATH.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import playwright from "playwright-core";
import { PATIENCE_MS, until } from "./set.js";

export const LAPTOP = { width: 1440, height: 900 };
export const IN_FIREFOX = process.env.CONSOLE_BROWSER === "firefox";

/** Firefox asks for an icon by itself, and reports that and a lost stream as errors of the page. */
const FIREFOX_NOTES = /favicon\.ico|Firefox can’t establish a connection|was interrupted while/;

function program(variable, ...names) {
  const folders = process.env.PATH.split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env[variable] ?? onPath.find(existsSync);
  assert.ok(path, `there is no ${names[0]} on PATH; ${variable} may name one`);
  return path;
}

export function launch() {
  // Playwright's `firefox` needs a build of its own. This one speaks WebDriver BiDi to any.
  if (IN_FIREFOX)
    return playwright._bidiFirefox.launch({
      executablePath: program("FIREFOX", "firefox-esr", "firefox"),
      timeout: PATIENCE_MS,
    });
  return playwright.chromium.launch({
    executablePath: program("CHROMIUM", "chromium"),
    chromiumSandbox: process.getuid() !== 0,
    timeout: PATIENCE_MS,
    args: ["--disable-gpu", "--disable-quic", "--disable-sync"],
  });
}

/** The chart is a canvas, so this keeps the words of its latest frame, and where they are. */
function recordLabels() {
  const { fillText, setTransform } = CanvasRenderingContext2D.prototype;
  Object.assign(CanvasRenderingContext2D.prototype, {
    setTransform(...matrix) {
      window.labels = [];
      setTransform.apply(this, matrix);
    },
    fillText(text, x, y) {
      window.labels.push({ text, x, y });
      fillText.call(this, text, x, y);
    },
  });
}

/**
 * A page for the length of a test. The test fails if a script throws, the security policy is
 * broken, an alert opens, or anything is asked of another place than `address`.
 */
export async function openPage(test, browser, address, options = {}) {
  const context = await browser.newContext({ viewport: LAPTOP, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  const note = (text) => FIREFOX_NOTES.test(text) || faults.push(text);
  page.on("pageerror", (error) => note(error.stack));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("console", (line) => /Security.Policy|Trusted/.test(line.text()) && note(line.text()));
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(address).origin) faults.push(request.url());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.addInitScript(recordLabels);
  await page.goto(address);
  return page;
}

export function labels(page) {
  return page.evaluate(() => window.labels ?? []);
}

/** Waits until the chart has drawn a label, and returns where that is on the page. */
export async function drawn(page, text) {
  const label = await until(async () => (await labels(page)).find((each) => each.text === text));
  const canvas = await page.locator("canvas").boundingBox();
  return { x: canvas.x + label.x, y: canvas.y + label.y };
}

export function press(within, name) {
  return within.getByRole("button", { name, exact: true }).click();
}

/** Waits until some element with this text is shown. */
export function shows(within, text) {
  return within.getByText(text).filter({ visible: true }).first().waitFor();
}

/** Types into a form's fields, by their labels. */
export async function fillIn(within, values) {
  for (const [label, value] of Object.entries(values))
    await within.getByLabel(label, { exact: true }).fill(value);
}

export function goTo(page, name) {
  return page.getByRole("navigation").getByRole("link", { name }).click();
}

export async function openForm(page, kind) {
  await press(page, "Report a disruption");
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("radio", { name: kind }).check();
  return dialog;
}

/** Waits until a field has an error, and returns that. */
export async function errorAt(within, label) {
  const invalid = within.page().locator("[aria-invalid=true]");
  const input = within.getByLabel(label, { exact: true }).and(invalid);
  return within.locator(`#${await input.getAttribute("aria-describedby")}`).textContent();
}

/** What a field offers, once it offers something. */
export function offered(within, label) {
  const values = (input) =>
    input.list?.options.length && [...input.list.options].map((o) => o.value);
  return until(() => within.getByLabel(label, { exact: true }).evaluate(values));
}

export function inspector(page) {
  return page.getByRole("complementary", { name: "Selected activity" });
}

export function card(page, name) {
  return page.getByRole("article", { name });
}
