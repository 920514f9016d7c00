import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { button, eventually, needsShared, node, openFile, pageTests, root, run, shared, tab } from "./harness.mjs";

const pageTest = pageTests();
const still = { reducedMotion: "reduce" };
const text = (page, id) => () => page.getByTestId(id).innerText();
const marks = (page, kind) => page.getByTestId("trajectory").locator(`[data-${kind}]`);
const classes = (page, kind) => () =>
  marks(page, kind).evaluateAll((all) => all.map((mark) => mark.dataset.class).join(""));
const tokens = (page, id) => () => node(page, id).getAttribute("data-tokens");
const position = (page) => page.getByRole("slider", { name: "Position" });
const aCase = async (name) => JSON.parse(await readFile(path.join(root, `tests/cases/${name}.json`)));

/** `count` parts through one machine. */
const line = (count, target = count) => ({
  places: [{ id: "raw", tokens: count }, { id: "machine", tokens: 1 }, { id: "done" }],
  transitions: [{ id: "work", delay: 2 }],
  arcs: ["raw work", "machine work", "work machine", "work done"]
    .map((ends) => ends.split(" "))
    .map(([from, to]) => ({ from, to })),
  target: { done: target },
});

async function setOption(page, name, value) {
  await page.getByRole("button", { name: /^Options/ }).click();
  if (value === true) await page.getByLabel(name).check();
  else await page.getByLabel(name, { exact: true }).fill(value);
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
}

pageTest("a first visit is one click from a result that plays to its end", async ({ page }) => {
  await run(page);
  assert.deepEqual([await text(page, "makespan")(), await text(page, "risk")()], ["5 min", "30.6 %"]);
  assert.equal(await classes(page, "step")(), "RDDRDRR");
  await eventually(classes(page, "branch"), "FFF");
  await eventually(text(page, "census"), /25 markings\s+7 R\s+5 D\s+13 F/);
  const order = () =>
    page.locator(".result [data-testid]").evaluateAll((all) => all.map((part) => part.dataset.testid));
  assert.deepEqual(await order(), ["makespan", "risk", "improvement", "marking", "census"]);
  await page.getByLabel("Speed").selectOption("16×");
  await eventually(tokens(page, "done"), "3");
  await button(page, "Play").waitFor();
  assert.equal(await text(page, "clock")(), "5 / 5 min");
});

pageTest("a click in the trajectory or the Gantt chart moves the net and the panel", still, async ({ page }) => {
  await run(page);
  await marks(page, "step").nth(1).locator("text").first().click();
  await eventually(text(page, "marking"), /Dangerous\. The target can be reached, but jam can fire/);
  assert.equal(await tokens(page, "on_fast")(), "1");
  await marks(page, "branch").first().locator("text").first().click();
  await eventually(text(page, "marking"), /If jam happened\s+Forbidden\. A dead branch/);
  assert.equal(await tokens(page, "scrap")(), "1");
  await page.getByTestId("gantt").locator('[data-row=fast] [data-firing="4"] rect').click();
  await eventually(text(page, "clock"), "3 / 5 min");
  assert.deepEqual([await tokens(page, "done")(), await tokens(page, "scrap")()], ["1", "0"]);
  await button(page, "Next firing").click();
  await eventually(text(page, "clock"), "4 / 5 min");
  await page.keyboard.press(",");
  await eventually(text(page, "marking"), /Marking 4, from t = 2 min/);
});

pageTest("the horizon and robust mode change the result", still, async ({ page }) => {
  for (const [name, value, makespan] of [
    ["Horizon H", "4", "6 min"],
    ["Horizon H", "5", "5 min"],
    ["Robust mode", true, "15 min"],
  ]) {
    await setOption(page, name, value);
    await run(page);
    await eventually(text(page, "makespan"), makespan);
  }
  assert.equal(await text(page, "risk")(), "0 %");
});

pageTest("the risk opens into its calculation", still, async ({ page }) => {
  await run(page);
  await button(page, "Risk").click();
  assert.match(
    await page.getByRole("dialog").innerText(),
    /1 − 0\.694444 = 30\.6 %[^]*exp\(−0\.4\) = 33\.0 %[^]*3 \/ 6/,
  );
  assert.equal(await page.getByRole("dialog").locator("tbody tr").count(), 6);
  await page.keyboard.press("Escape");
  await page.getByTestId("risk").click();
  await button(page.getByRole("dialog"), "Close").click();
  await eventually(text(page, "marking"), /Risk from here on: 30\.6 %/);
  await page.keyboard.press("End");
  await eventually(text(page, "marking"), /At the target, no risk is left/);
});

pageTest("an edit stops the playback and marks the result, and undo brings it back", async ({ page }) => {
  await run(page);
  await eventually(tokens(page, "raw"), /^[012]$/);
  await node(page, "slow").click();
  await page.keyboard.press("Delete");
  await tab(page, "Result").click();
  await page.locator("[data-result=outdated]").waitFor();
  assert.equal(await tokens(page, "raw")(), "3");
  await page.keyboard.press("Control+z");
  await node(page, "slow").waitFor();
  await tab(page, "Result").click();
  await page.locator("[data-result=fresh]").waitFor();
  await button(page, "Play").waitFor();
});

pageTest("Run says what to mend, and why there is no trajectory", async ({ page }) => {
  const alert = () => page.getByRole("tabpanel", { name: "Result" }).getByRole("alert").innerText();
  for (const [net, id, expected] of [
    [{ ...line(1), target: {} }, "machine", /target/],
    [await aCase("spurious-estimate"), "key", /The target cannot be reached/],
    [{ ...line(1), rules: ["rav <= 1"] }, "machine", /Rule 1.*no place “rav”\. Did you mean raw\?/],
  ]) {
    await openFile(page, net, id);
    await button(page, "Run").click();
    await eventually(alert, expected);
  }
});

pageTest("Cancel ends a long search, and the next one works", still, async ({ page }) => {
  await setOption(page, "Give up after", "3600");
  await openFile(page, line(1_000_000_000), "machine");
  await button(page, "Run").click();
  await button(page, "Cancel").click();
  await page.locator("[data-result=none]").waitFor();
  await openFile(page, await aCase("shared-machine"), "do_a");
  await run(page);
  assert.equal(await text(page, "makespan")(), "7");
});

pageTest("500 firings scroll with the cursor, and the Gantt chart zooms", still, async ({ page }) => {
  await openFile(page, line(500), "machine");
  await run(page);
  const bars = () => page.getByTestId("gantt").locator("[data-firing]").count();
  await eventually(bars, 500);
  await position(page).fill("800");
  const inView = async () => (await marks(page, "step").nth(400).boundingBox()).x < 1000;
  await eventually(inView, true);
  for (let clicks = 0; clicks < 5; clicks++) await button(page, "Zoom in on time").click();
  await eventually(async () => (await bars()) < 20, true);
  await page.getByTestId("gantt").locator('[data-firing="400"]').getByText("work", { exact: true }).waitFor();
});

pageTest("a literature net opens and is scheduled", { ...still, ...needsShared }, async ({ page }) => {
  await openFile(page, path.join(shared, "benchmarks/nets/cell19_22.json"), "p14");
  await run(page);
  assert.ok(Number(await text(page, "makespan")()) >= 35, "nothing beats the published optimum");
  assert.match(await classes(page, "step")(), /^R{45}$/, "four parts, each with six moves and five operations");
  await eventually(() => page.getByTestId("gantt").locator("[data-row=p18]").count(), 1);
});

pageTest("the controller recovers from two disturbances, which can be taken back", still, async ({ page }) => {
  await openFile(page, await aCase("repair-by-us"), "todo");
  await run(page);
  await position(page).fill("3");
  await button(page, "Let fail happen").click();
  await eventually(text(page, "changes"), /After fail at t = 3\s+Makespan 5 → 10 \(\+5\)/);
  for (const kind of ["event", "cut", "ghost"]) {
    assert.equal(await page.getByTestId("gantt").locator(`[data-${kind}]`).count(), 1, kind);
  }
  await position(page).fill("6");
  await node(page, "fail").click();
  await eventually(text(page, "makespan"), "13");
  await button(page, "Take it back").click();
  await eventually(text(page, "makespan"), "10");
  await button(page, "Let fail happen").click();
  await button(page, "First plan").click();
  await eventually(text(page, "makespan"), "5");
});

pageTest("from an F marking the controller waits for a repair", still, async ({ page }) => {
  await openFile(page, await aCase("repair-by-chance"), "todo");
  await run(page);
  await position(page).fill("2");
  await button(page, "Let fail happen").click();
  await eventually(text(page, "ending"), /Waiting for a repair/);
  await button(page, "Let repair happen").click();
  await eventually(text(page, "makespan"), "7");
  await button(page, "Take it back").click();
  await button(page, "Let it come by chance").click();
  await eventually(async () => Number(await text(page, "makespan")()) > 7, true);
});

pageTest("with no repair the run ends in F and says why", still, async ({ page }) => {
  await run(page);
  await position(page).fill("1");
  await button(page, "Let jam happen").click();
  await eventually(text(page, "ending"), /The run has failed\s+\S/);
  assert.equal(await classes(page, "step")(), "RDDF");
});

pageTest("random events repeat with their seed", { ...still, address: "?example=cell" }, async ({ page }) => {
  await run(page);
  const outcomes = [];
  for (const seed of ["1", "2", "3", "4", "1", "2", "3", "4"]) {
    await page.getByLabel("Seed").fill(seed);
    await button(page, "Play with random events").click();
    await eventually(text(page, "changes"), new RegExp(`seed ${seed}`));
    outcomes.push(await text(page, "makespan")());
  }
  assert.deepEqual(outcomes.slice(4), outcomes.slice(0, 4));
  assert.ok(new Set(outcomes).size > 1);
});
