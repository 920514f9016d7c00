// The main job once more in a second browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { eventually, findProgram, laptop, serve } from "./harness.mjs";

const executablePath = findProgram("FIREFOX", ["firefox-esr", "firefox"]);

test(
  "Firefox runs, disturbs, improves, draws and keeps a net",
  { skip: !executablePath && "needs Firefox" },
  async (t) => {
    const [site, browser] = await Promise.all([
      serve(),
      puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 }),
    ]);
    t.after(() => browser.close().finally(site.close));
    const page = await browser.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    await page.setViewport(laptop.viewport);
    await page.goto(site.url);
    const press = (name) => page.locator(`::-p-xpath(//button[normalize-space()="${name}"])`).click();
    const text = (id) => () => page.$eval(`[data-testid=${id}]`, (element) => element.textContent);
    const nodes = () => page.$$eval("[data-node]", (all) => all.length);

    await press("Run");
    await eventually(text("makespan"), "5 min");
    assert.equal(await text("risk")(), "30.6 %");
    await page.locator('[data-step="2"] text').click();
    await press("Let jam happen");
    await eventually(text("ending"), /failed/);
    await press("Take it back");
    await press("Improve");
    await eventually(() => page.$eval(".result", (panel) => panel.textContent), /optimal/i);

    const before = await nodes();
    await press("Place");
    await page.mouse.click(170, 90);
    await page.keyboard.type("buffer\n");
    await eventually(nodes, before + 1);
    await page.reload();
    await page.waitForSelector("[data-node=buffer]");
    assert.deepEqual(faults, []);
  },
);
