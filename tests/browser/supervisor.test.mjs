import assert from "node:assert/strict";
import { button, choose, eventually, node, pageTests, screenshot } from "./harness.mjs";

const pageTest = pageTests();

const verdict = (page, name) => page.locator(`[data-verdict="${name}"]`);
const ruling = (page, name) => verdict(page, name).getAttribute("data-ruling");
const lit = (page) =>
  page
    .getByTestId("canvas")
    .locator(".glow ~ [data-node]")
    .evaluateAll((nodes) => nodes.map((node) => node.dataset.node).sort());

pageTest(
  "a deadlock is played, supervised away, and back after undo",
  { address: "?example=interlock" },
  async ({ page }) => {
    await choose(page, "Analyse", "Verdicts and invariants");
    await eventually(() => ruling(page, "Live"), "no");
    await button(page, "Play: A deadlock").click();
    await eventually(() => lit(page), ["gear on lathe", "lathes", "robot", "shaft gripped"]);
    assert.equal(await node(page, "shaft on lathe").getAttribute("data-tokens"), "2");
    assert.match(await page.getByTestId("witness").innerText(), /“gear gripped” holds “robot”, and waits for “lathes”/);

    await button(verdict(page, "Deadlock-free"), "Add a supervisor").click();
    const panel = page.getByTestId("supervisor");
    await eventually(
      () => panel.innerText(),
      /keeps 61 of 63 markings[^]*Makespan[^]*at most 2 in shaft on lathe \+ gear gripped/,
    );
    assert.deepEqual(await lit(page), ["clamp shaft", "gear gripped", "pick gear", "shaft on lathe"]);
    await screenshot(page, "supervisor");
    await button(panel, "Add to the net").click();
    await eventually(() => ruling(page, "Live"), "yes");
    const [monitor, canvas] = [
      await node(page, "monitor_1").boundingBox(),
      await page.getByTestId("canvas").boundingBox(),
    ];
    assert.ok(
      monitor.y >= canvas.y && monitor.y + monitor.height <= canvas.y + canvas.height,
      "the monitor is in view",
    );

    await panel.getByLabel("Fold the monitors away").click();
    await eventually(() => node(page, "monitor_1").count(), 0);
    await button(page, "Show the monitors").click();
    assert.equal(await node(page, "monitor_1").getAttribute("data-tokens"), "2");
    await button(panel, "What it removed").click();
    await eventually(() => page.locator("[data-removed]").count(), 2);

    await button(panel, "Verdicts").click();
    await page.keyboard.press("Control+Z");
    await eventually(() => ruling(page, "Live"), "no");
    assert.equal(await node(page, "monitor_1").count(), 0);
  },
);
