import assert from "node:assert/strict";
import { arcs, canvas, centre, drag, enter, nodeIds, plus, pull, startEmpty } from "./drawing.mjs";
import { button, choose, eventually, node, pageTests, run } from "./harness.mjs";

const pageTest = pageTests();
const example = { address: "?example=fast-or-safe" };
const markup = (page) => canvas(page).locator(".world").innerHTML();
const tokens = (page, ids) => Promise.all(ids.map((id) => node(page, id).getAttribute("data-tokens")));

async function setField(page, id, name, value) {
  await node(page, id).click();
  await page.getByRole("textbox", { name, exact: true }).fill(value);
  await page.keyboard.press("Enter");
}

pageTest("from an empty canvas to a checked result", { reducedMotion: "reduce" }, async ({ page }) => {
  await startEmpty(page);
  const start = { x: 300, y: 300 };
  await page.mouse.dblclick(start.x, start.y);
  await enter(page, "raw");
  await page.keyboard.type("++");
  for (const [from, name, right, down] of [
    ["raw", "cut", 160, 0],
    ["cut", "done", 320, 0],
    ["cut", "saw", 160, -140],
    ["raw", "crack", 160, 140],
    ["crack", "scrap", 320, 140],
  ]) {
    await pull(page, from, plus(start, right, down));
    await enter(page, name);
  }
  await pull(page, "saw", await centre(page, "cut"));
  await node(page, "crack").click();
  await canvas(page).locator("[data-handle=switch]").click();
  await setField(page, "crack", "Rate", "0,1");
  await setField(page, "cut", "Delay", "2");
  await setField(page, "saw", "Tokens", "1");
  await setField(page, "done", "Target", "2");
  await run(page);

  // Two cuts of 2, one after the other. Each is exposed to a crack: RP = 1 − (0.5 / (0.5 + 0.1))².
  assert.equal(await page.getByTestId("makespan").textContent(), "4");
  assert.equal(await page.getByTestId("risk").textContent(), "30.6 %");
  const classes = (selector) =>
    page
      .getByTestId("trajectory")
      .locator(selector)
      .evaluateAll((marks) => marks.map((mark) => mark.dataset.class).join(""));
  await eventually(() => classes("[data-step]"), "DDR");
  await eventually(() => classes("[data-branch]"), "FF");
  const bars = page.getByTestId("gantt").locator("[data-row=saw] [data-firing]");
  await eventually(() => bars.count(), 2);
  const [first, second] = [await bars.first().boundingBox(), await bars.last().boundingBox()];
  assert.ok(Math.abs(first.width - second.width) < 2 && Math.abs(second.x - first.x - first.width) < 4);

  await page.keyboard.press(".");
  await eventually(() => tokens(page, ["raw", "saw", "done", "scrap"]), ["1", "1", "1", "0"]);
  await page.keyboard.press("End");
  await eventually(() => tokens(page, ["raw", "done"]), ["0", "2"]);
});

pageTest("a chain of nine nodes takes nine gestures, and nine undo steps", async ({ page }) => {
  await startEmpty(page);
  await page.mouse.dblclick(150, 300);
  const chain = ["p1", "t1", "p2", "t2", "p3", "t3", "p4", "t4", "p5"];
  for (const [index, id] of chain.slice(0, -1).entries()) await pull(page, id, { x: 250 + 100 * index, y: 300 });
  assert.deepEqual(
    await arcs(page),
    chain.slice(1).map((id, index) => `${chain[index]} ${id}`),
  );
  for (let left = 8; left >= 0; left--) {
    await page.keyboard.press("Control+z");
    await eventually(async () => (await nodeIds(page)).length, left);
  }
});

pageTest("the tools add nodes, arcs, tokens and notes", async ({ page }) => {
  await startEmpty(page);
  const tools = page.getByRole("group", { name: "Tools" });
  for (const [tool, x, text] of [
    ["Place", 300, "<b>in</b>"],
    ["Transition", 500, "go"],
    ["Note", 700, "A & <i>B</i>"],
  ]) {
    await button(tools, tool).click();
    await page.mouse.click(x, 300);
    await enter(page, text);
  }
  await button(tools, "Arc").click();
  await drag(page, { x: 300, y: 300 }, { x: 500, y: 300 });
  await node(page, "<b>in</b>").click();
  await node(page, "go").click();
  await button(tools, "Token").click();
  await node(page, "<b>in</b>").click();
  assert.deepEqual(await arcs(page), ["<b>in</b> go 2"]);
  assert.deepEqual(await tokens(page, ["<b>in</b>"]), ["1"]);
  assert.equal(await canvas(page).locator(".note").textContent(), "A & <i>B</i>");
});

pageTest("a name that is taken is explained, and Escape keeps the old one", example, async ({ page }) => {
  await node(page, "raw").dblclick();
  await enter(page, "done");
  await page.getByRole("alert").getByText("Another node is called “done”").waitFor();
  await page.keyboard.press("Escape");
  await page.keyboard.press("F2");
  await enter(page, "blanks");
  await eventually(async () => (await arcs(page)).filter((arc) => arc.startsWith("blanks ")).length, 2);
});

pageTest("after aborted and undone gestures the picture is as it was", example, async ({ page }) => {
  const [raw, before] = [await centre(page, "raw"), await markup(page)];
  await drag(page, raw, plus(raw, 40, 120), { release: false });
  assert.ok((await centre(page, "raw")).y > raw.y + 100);
  await page.keyboard.press("Escape");
  await page.mouse.up();
  assert.deepEqual(await centre(page, "raw"), raw);

  await page.keyboard.press("Control+a");
  await drag(page, raw, plus(raw, 0, 60));
  await page.keyboard.press("Escape");
  await node(page, "on_fast").click();
  await page.keyboard.press("Delete");
  const [placed, count] = [await centre(page, "done"), (await nodeIds(page)).length];
  await choose(page, "Edit", "Lay out the net");
  await eventually(async () => (await centre(page, "done")).y === placed.y, false);
  assert.equal((await nodeIds(page)).length, count);
  for (let step = 0; step < 3; step++) await button(page, "Undo").click();
  await page.keyboard.press("Escape");
  await eventually(() => markup(page), before);
});

pageTest("a frame selects, and the context menu aligns and merges", example, async ({ page }) => {
  const [top, bottom] = [await centre(page, "on_fast"), await centre(page, "on_slow")];
  await drag(page, plus(top, 0, 80), plus(bottom, 40, 10));
  await node(page, "raw").click({ modifiers: ["Shift"] });
  await node(page, "raw").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Align in a row" }).click();
  assert.equal((await centre(page, "raw")).y, (await centre(page, "on_slow")).y);
  await node(page, "raw").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Merge the places" }).click();
  await node(page, "on_slow").waitFor({ state: "detached" });
  assert.ok((await arcs(page)).includes("raw run_slow"));
});

pageTest("a part copied in one tab is pasted in another, with fresh ids", example, async ({ page, context, site }) => {
  await node(page, "raw").click();
  await node(page, "load_fast").click({ modifiers: ["Shift"] });
  await page.keyboard.press("Control+c");
  const other = await context.newPage();
  await other.goto(site.url + example.address);
  await node(other, "done").click();
  await other.keyboard.press("Control+v");
  await eventually(async () => (await arcs(other)).filter((arc) => arc.includes("_2")), ["raw_2 load_fast_2"]);
  await node(other, "done").waitFor();
});

pageTest("the wheel pans and zooms, Fit returns, and none of it is an edit", example, async ({ page }) => {
  const raw = await centre(page, "raw");
  const width = async () => (await node(page, "raw").boundingBox()).width;
  const before = await width();
  await page.mouse.move(raw.x, raw.y);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await eventually(async () => (await width()) > before * 1.2, true);
  await page.mouse.wheel(0, 100);
  await eventually(async () => Math.abs(raw.y - 100 - (await centre(page, "raw")).y) < 2, true);
  await button(page, "Fit the net").click();
  await eventually(() => centre(page, "raw"), raw);
  assert.ok(await button(page, "Undo").isDisabled());
});

pageTest("the net stays in view when the dock opens, and tokens travel", example, async ({ page }) => {
  await run(page);
  await canvas(page).locator(".travelling-token").first().waitFor({ state: "attached" });
  const room = await canvas(page).boundingBox();
  await eventually(async () => (await centre(page, "slow")).y < room.y + room.height, true);
});
