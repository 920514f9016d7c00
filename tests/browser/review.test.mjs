import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { button, choose, eventually, node, openFile, pageTests, run, tab } from "./harness.mjs";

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
  await eventually(() => page.getByTestId("sweep").innerText(), /3\s+5 min\s+5 min\s+30\.6 %[^]*2: Unreachable/);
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
    "Conclusion",
    "Gantt chart",
    "Schedule",
    "Comparison",
    "Risk",
    "Trade-off between time and risk",
    "Verdicts",
    "Supervisor",
    "Net",
    "Assumptions",
    "How to reproduce it",
  ];
  assert.deepEqual(await report.locator("h2").allInnerTexts(), sections);
  assert.equal(await report.locator("svg").count(), 5);
  assert.equal(await report.locator("script, [src]").count(), 0);
});

/** Three jobs that loop on one mill. */
const shop = {
  time_unit: "min",
  places: [
    { id: "Mill", tokens: 1 },
    ..."ABC".split("").flatMap((job) => [{ id: job, tokens: 1 }, { id: `${job} done` }]),
  ],
  transitions: Object.entries({ A: 20, B: 18, C: 3 }).map(([job, delay]) => ({ id: `mill ${job}`, delay })),
  arcs: "ABC"
    .split("")
    .flatMap((job) => [
      ...[job, "Mill"].map((from) => ({ from, to: `mill ${job}` })),
      ...[`${job} done`, "Mill"].map((to) => ({ from: `mill ${job}`, to })),
    ]),
  target: { "A done": 1, "B done": 1, "C done": 1 },
};

async function type(page, id, label, text) {
  await node(page, id).first().click();
  await tab(page, "Selection").click();
  await page.getByLabel(label).first().fill(text);
  await page.keyboard.press("Enter");
}

pageTest("a second mill is swept on the split net, and added by hand it offers the split", still, async ({ page }) => {
  await openFile(page, shop, "Mill");
  await run(page);
  await button(page, "Pin to compare").click();
  await choose(page, "Analyse", "Sweep a value");
  await button(page, "Start the sweep").click();
  await eventually(() => page.getByTestId("sweep").innerText(), /on the split net[^]*1\s+41 min[^]*2\s+21 min/);
  await type(page, "Mill", /^Tokens$/, "2");
  await button(page, "Yes: split its steps into start and finish").waitFor();
  await run(page);
  await eventually(() => page.getByTestId("pool-warning").innerText(), /may be too short/);
  await button(page, "Split them, and run again").click();
  await eventually(() => page.getByTestId("makespan").innerText(), "21 min");
  await button(page, "Compare with 1 pin").click();
  await eventually(() => page.getByTestId("comparison").innerText(), /A second “Mill”: 41 to 21 min/);
  assert.equal(await page.getByTestId("comparison").getByRole("listitem").count(), 2);
});

pageTest(
  "a due date typed in a form shows as a late job, and the objective makes it less late",
  still,
  async ({ page }) => {
    await openFile(page, shop, "Mill");
    await type(page, "B done", /^Due/, "15");
    await page.getByRole("button", { name: /^Options/ }).click();
    await page.getByLabel("Minimise lateness").check();
    await run(page);
    await eventually(() => page.getByTestId("lateness").innerText(), /Worst lateness\s+\+3 min[^]*B done/);
    await eventually(() => page.getByTestId("gantt").locator("[data-late] text").textContent(), "B +3");
  },
);
