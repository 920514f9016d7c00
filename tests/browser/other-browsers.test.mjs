// The main story once more in the other two engines, with real pointer and key events.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, findProgram } from "./harness.mjs";
import * as puppet from "./puppet.mjs";
import * as webkit from "./webkit.mjs";

const executablePath = findProgram("FIREFOX", ["firefox-esr", "firefox"]);

/** Runs in the page: notes its errors, and the files that it offers. */
function watch() {
  Object.assign(window, { faults: [], offered: [] });
  addEventListener("error", ({ message }) => window.faults.push(message));
  addEventListener("unhandledrejection", ({ reason }) => window.faults.push(String(reason)));
  HTMLAnchorElement.prototype.click = async function () {
    const text = await (await fetch(this.href)).text();
    window.offered.push(`${this.download} ${text.slice(0, 4)} ${text.length > 1000}`);
  };
}

/** Runs in the page: the middle of the element with this text, if a click would reach it. */
function middleOf(selector, text) {
  for (const element of document.querySelectorAll(selector)) {
    if (element.disabled || (text && element.textContent.trim() !== text)) continue;
    element.scrollIntoView({ block: "nearest", inline: "nearest" });
    const { x, y, width, height } = element.getBoundingClientRect();
    const middle = [x + width / 2, y + height / 2];
    if ((element.closest("svg") ?? element).contains(document.elementFromPoint(...middle))) return middle;
  }
  return null;
}

async function mainStory({ page }) {
  const text = (selector) => () => page.evaluate((it) => document.querySelector(it)?.textContent ?? "", selector);
  const count = (selector) => () => page.evaluate((it) => document.querySelectorAll(it).length, selector);
  const until = (read, expected) => eventually(read, expected, 90);
  const click = async (selector, words = "") => {
    let [middle, before] = [null, null];
    const isStill = async () => {
      [before, middle] = [middle, await page.evaluate(middleOf, selector, words)];
      return middle && String(middle) === String(before) ? "still" : `${selector} ${words} is at ${middle}`;
    };
    await until(isStill, "still");
    await page.mouse.click(...middle);
  };
  const press = (words) => click("button", words);

  await until(count("[data-node=jam]"), 1);
  await page.evaluate(watch);

  await press("Place");
  await page.mouse.click(170, 90);
  await page.keyboard.type("buffer\n");
  await until(count("[data-node=buffer]"), 1);

  await press("Run");
  await until(count("[data-result=fresh]"), 1);
  await until(text("[data-testid=makespan]"), "5 min");
  assert.equal(await text("[data-testid=risk]")(), "30.6 %");

  await click('[data-step="2"] text');
  await press("Let jam happen");
  await until(text("[data-testid=ending]"), /failed/);
  await press("Take it back");
  await until(text("[data-testid=makespan]"), "5 min");

  await press("File");
  await click("[role=menu] button", "Export…");
  await press("Download");
  await until(async () => String(await page.evaluate(() => window.offered)), /^fast-or-safe\.png .PNG true$/);
  assert.deepEqual(await page.evaluate(() => window.faults), []);

  await page.reload();
  await until(count("[data-node=buffer]"), 1);
}

test("the main story in Firefox", { skip: !executablePath && "needs Firefox" }, async (t) =>
  mainStory(await puppet.visit(t, { browser: "firefox", executablePath })),
);

test("the main story in WebKit", { skip: !webkit.hasWebKit && "needs WebKitWebDriver and xvfb-run" }, async (t) =>
  mainStory(await webkit.visit(t)),
);
