import assert from "node:assert/strict";
import path from "node:path";
import { button, choose, eventually, needsShared, node, openFile } from "./harness.mjs";
import { pageTests, run, shared, tab, tablet } from "./harness.mjs";

const pageTest = pageTests();
const still = { reducedMotion: "reduce" };
const fastOrSafe = { ...still, address: "?example=fast-or-safe" };

const graph = (page) => page.getByTestId("state-graph");
const count = (page, selector) => graph(page).locator(selector).count();
const extent = (page) => page.getByTestId("state-extent").innerText();
const ringed = (page, ring) => graph(page).locator(`.${ring}`).getAttribute("data-ring");
const stateWith = (page, text) => graph(page).locator("[data-state]", { hasText: text });
const tokensIn = (page, id) => node(page, id).getAttribute("data-tokens");
const sheet = (page) => graph(page).locator(".state-sheet");

async function explore(page) {
  await choose(page, "Analyse", "State space and boundary of control");
  await graph(page).locator("[data-state]").first().waitFor({ state: "attached" });
}

/** Three lines of `parts` each, which make (parts + 1)³ markings. */
function threeLines(parts) {
  const lines = ["a", "b", "c"];
  return {
    format: "petripilot",
    version: 1,
    places: [...lines.map((id) => ({ id, tokens: parts })), { id: "done" }],
    transitions: lines.map((id) => ({ id: `work_${id}`, delay: 1 })),
    arcs: lines.flatMap((id) => [
      { from: id, to: `work_${id}` },
      { from: `work_${id}`, to: "done" },
    ]),
    target: { done: 3 * parts },
  };
}

pageTest("the whole graph shows every class, and a click shows a marking", fastOrSafe, async ({ page }) => {
  await explore(page);
  const signs = ["R", "D", "F"].map((letter) => `[data-class=${letter}]`);
  const counts = [...signs, "[data-strongly-robust]", "[data-edge=uncontrollable] [stroke-dasharray]"];
  assert.deepEqual(await Promise.all(counts.map((selector) => count(page, selector))), [7, 5, 13, 7, 9]);
  const tags = ["start", "target", "deadlock"].map((tag) => count(page, `[data-state] text:text-is("${tag}")`));
  assert.deepEqual(await Promise.all(tags), [1, 1, 3]);

  await stateWith(page, "3 × scrap").locator("rect").click();
  await eventually(() => tokensIn(page, "scrap"), "3");
  assert.match(await page.getByTestId("picked-marking").innerText(), /Deadlock/);
  const way = Array(3).fill("load_fast → jam (uncontrollable)").join(" → ");
  assert.equal(await page.getByTestId("way").innerText(), `A way to it: ${way}`);
  await button(page, "Stop showing this marking").click();
  await eventually(() => tokensIn(page, "raw"), "3");
});

pageTest("the trajectory is drawn on the graph and moves with playback", fastOrSafe, async ({ page }) => {
  await run(page);
  await tab(page, "State space").click();
  await eventually(() => count(page, ".run [data-edge]"), 6);
  assert.equal(await ringed(page, "current"), await stateWith(page, "start").getAttribute("data-state"));
  await stateWith(page, "3 × scrap").locator("rect").click();
  await eventually(() => tokensIn(page, "scrap"), "3");

  await page.keyboard.press("End");
  await eventually(() => ringed(page, "current"), await stateWith(page, "target").getAttribute("data-state"));
  await eventually(() => page.getByTestId("picked-marking").count(), 0);
  assert.equal(await tokensIn(page, "done"), "3");
});

pageTest("the boundary of control lists what can and cannot be blocked", fastOrSafe, async ({ page }) => {
  await explore(page);
  const side = (kind) => page.locator(`[data-boundary=${kind}]`);
  await eventually(() => side("uncontrollable").innerText(), /cannot block: 5 firings\s+jam in 5 markings/);
  assert.match(await side("controllable").innerText(), /must block: none/);

  await openFile(page, "tests/cases/crossing-jobs.json", "a_in");
  await eventually(() => side("controllable").innerText(), /4 firings\s+a_in in 2 markings\s+b_in in 2 markings/);
  await side("controllable").getByText("b_in in").click();
  await side("controllable").getByRole("button").first().click();
  await eventually(() => side("controllable").innerText(), /leads to a dead branch\s+A way to it: a_in/);
  assert.equal(
    await graph(page)
      .locator(`[data-state="${await ringed(page, "selected")}"]`)
      .getAttribute("data-class"),
    "R",
  );
});

pageTest("a large graph shows a neighbourhood, expands, and follows the run", still, async ({ page }) => {
  await openFile(page, threeLines(10), "work_a");
  await run(page);
  await tab(page, "State space").click();
  await eventually(() => extent(page), "40 of 1,331 markings");
  await button(page, "Fit the graph").click();
  await graph(page).locator("[data-expand]").first().click();
  await eventually(() => extent(page), /^4[1-3] of 1,331/);

  await page.keyboard.press("End");
  await stateWith(page, "target").waitFor({ state: "attached" });
  await eventually(() => ringed(page, "current"), await stateWith(page, "target").getAttribute("data-state"));
  assert.equal(await stateWith(page, "start").count(), 0);
});

pageTest("an unbounded net says so, and what is not explored is unknown", still, async ({ page }) => {
  const arcs = [
    { from: "fill", to: "tank", weight: 2 },
    { from: "tank", to: "finish", weight: 900_000_000 },
    { from: "finish", to: "done" },
  ];
  const nodes = { places: [{ id: "tank" }, { id: "done" }], transitions: [{ id: "fill" }, { id: "finish" }] };
  await openFile(page, { format: "petripilot", version: 1, ...nodes, arcs, target: { done: 1 } }, "tank");
  await explore(page);
  assert.equal(await extent(page), "40 of more than 100,000 markings");
  assert.equal(await count(page, "[data-class=unknown]"), 40);
  await page.getByText("“tank” grows without end").waitFor();
  await button(page, "Explore up to 1,000,000").click();
  await eventually(() => extent(page), "40 of more than 1,000,000 markings");
});

pageTest("the graph follows an edit, and works by keyboard", fastOrSafe, async ({ page }) => {
  await explore(page);
  await graph(page).getByRole("application").focus();
  await page.keyboard.press("ArrowRight");
  await eventually(() => page.getByTestId("way").innerText(), /it is the start/);
  await page.keyboard.press("ArrowRight");
  await eventually(() => tokensIn(page, "raw"), "2");

  await page.keyboard.press("Escape");
  await eventually(() => tokensIn(page, "raw"), "3");
  await node(page, "jam").click();
  await page.keyboard.press("Delete");
  await eventually(() => extent(page), "The whole graph: 12 markings");
  assert.equal(await count(page, "[data-class=R]"), 12);
});

pageTest("dragging pans the graph and picks nothing", fastOrSafe, async ({ page }) => {
  await explore(page);
  const start = stateWith(page, "start").locator("circle");
  await start.hover();
  const before = await start.boundingBox();
  await page.mouse.down();
  await page.mouse.move(before.x + 200, before.y + 10, { steps: 4 });
  await page.mouse.up();
  await eventually(async () => (await start.boundingBox()).x > before.x + 150, true);
  assert.equal(await page.getByTestId("picked-marking").count(), 0);
  const { width } = await sheet(page).boundingBox();
  await button(page, "Enlarge the graph").click();
  await eventually(async () => (await sheet(page).boundingBox()).width > 1.2 * width, true);
});

pageTest("a tap picks a marking on a tablet", { ...fastOrSafe, ...tablet }, async ({ page }) => {
  await run(page);
  await tab(page, "State space").tap();
  await button(page, "Fit the graph").tap();
  await stateWith(page, "target").locator("circle").tap();
  await eventually(() => tokensIn(page, "done"), "3");
});

pageTest("a literature net has its whole graph", { ...still, ...needsShared }, async ({ page }) => {
  await openFile(page, path.join(shared, "benchmarks/nets/s3pr19_cyclic.json"));
  await explore(page);
  await eventually(() => extent(page), "The whole graph: 282 markings");
  assert.deepEqual(
    [await count(page, "[data-class=R]"), await count(page, "[data-state] text:text-is('deadlock')")],
    [205, 16],
  );
});
