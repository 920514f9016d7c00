// The main job once more in a second browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, findProgram } from "./harness.mjs";
import { press, run, visit } from "./puppet.mjs";

const executablePath = findProgram("FIREFOX", ["firefox-esr", "firefox"]);

test(
  "Firefox runs, disturbs, improves, draws and keeps a net",
  { skip: !executablePath && "needs Firefox" },
  async (t) => {
    const { page, faults } = await visit(t, { browser: "firefox", executablePath });
    const text = (id) => () => page.$eval(`[data-testid=${id}]`, (element) => element.textContent);
    const nodes = () => page.$$eval("[data-node]", (all) => all.length);

    await run(page);
    await eventually(text("makespan"), "5 min");
    assert.equal(await text("risk")(), "30.6 %");
    await page.locator('[data-step="2"] text').click();
    await press(page, "Let jam happen");
    await eventually(text("ending"), /failed/);
    await press(page, "Take it back");
    await press(page, "Improve");
    await eventually(() => page.$eval(".result", (panel) => panel.textContent), /optimal/i);

    const before = await nodes();
    await press(page, "Place");
    await page.mouse.click(170, 90);
    await page.keyboard.type("buffer\n");
    await eventually(nodes, before + 1);
    await page.reload();
    await page.waitForSelector("[data-node=buffer]");
    assert.deepEqual(faults, []);
  },
);
