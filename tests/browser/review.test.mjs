import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { button, choose, eventually, node, pageTests, run, tab } from "./harness.mjs";

const pageTest = pageTests();
const still = { reducedMotion: "reduce" };

async function pinAndAddAMachine(page) {
  await run(page);
  await button(page, "Pin to compare").click();
  await node(page, "fast").click();
  await tab(page, "Selection").click();
  await page.getByLabel("Tokens", { exact: true }).fill("3");
  await run(page);
}

pageTest("a pinned result is compared with a changed design, and survives a reload", still, async ({ page }) => {
  await pinAndAddAMachine(page);
  await button(page, "Compare with 1 pin").click();
  const comparison = page.getByTestId("comparison");
  await eventually(() => comparison.innerText(), /Makespan\s+5 min\s+2 min \(−3\)[^]*Place “fast”: tokens 1 → 3/);
  const width = async (chart) =>
    (await comparison.locator("figure").nth(chart).locator("[data-row=fast] [data-firing] rect").first().boundingBox())
      .width;
  assert.ok(Math.abs((await width(0)) - (await width(1))) < 2, "two minutes are as long in both charts");
  await page.getByLabel("Name of the pin").fill("<b>One</b>");
  await page.keyboard.press("Enter");
  await comparison.getByText("From “<b>One</b>” to “Now”").waitFor();
  await page.reload();
  await choose(page, "Analyse", "Compare designs…");
  await eventually(() => comparison.innerText(), /<b>One<\/b>[^]*Makespan\s+5 min/);
  await button(page, "Open a copy").click();
  await eventually(() => node(page, "fast").getAttribute("data-tokens"), "1");
});

pageTest("a sweep plots each value and names those without a trajectory", still, async ({ page }) => {
  await choose(page, "Analyse", "Sweep a value");
  await page.getByLabel("Value to sweep").selectOption("Tokens in raw");
  await page.getByLabel("From", { exact: true }).fill("2");
  await page.getByLabel("To", { exact: true }).fill("3");
  await button(page, "Start the sweep").click();
  await eventually(() => page.getByTestId("sweep").innerText(), /2: Unreachable[^]*3: 5 min, risk 30\.6 %/);
  await page.getByLabel("Step", { exact: true }).fill("0,5");
  await button(page, "Start the sweep").click();
  await page.getByText("Tokens come in whole numbers.").waitFor();
  assert.equal(await node(page, "raw").getAttribute("data-tokens"), "3");
});

pageTest("the report stands alone", still, async ({ page, context }) => {
  await pinAndAddAMachine(page);
  const [download] = await Promise.all([page.waitForEvent("download"), choose(page, "Analyse", "Download a report…")]);
  assert.equal(download.suggestedFilename(), "fast-or-safe-report.html");
  const report = await context.newPage();
  await report.setContent(await readFile(await download.path(), "utf8"));
  const sections = [
    "Result",
    "Gantt chart",
    "Net",
    "Assumptions",
    "Schedule and risk",
    "Trade-off between time and risk",
    "Comparison",
    "How to reproduce it",
  ];
  assert.deepEqual(await report.locator("h2").allInnerTexts(), sections);
  assert.equal(await report.locator("svg").count(), 5);
  assert.equal(await report.locator("script, [src]").count(), 0);
});
