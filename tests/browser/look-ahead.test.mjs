import assert from "node:assert/strict";
import { button, eventually, needsShared, openFile, pageTests, run, shared, tab } from "./harness.mjs";

const pageTest = pageTests();
const still = (example) => ({ address: `?example=${example}`, reducedMotion: "reduce" });

async function openTree(page) {
  await run(page);
  await tab(page, "Look-ahead").click();
  const view = page.getByTestId("look-ahead");
  await view.locator("[data-kind=chosen]").first().waitFor();
  return view;
}

const words = async (nodes) => (await nodes.allInnerTexts()).map((text) => text.replace(/\s+/g, " "));
const summary = (view) => () => view.getByRole("status").first().innerText();

pageTest("shows the chosen branch, the estimate, and follows the cursor", still("fast-or-safe"), async ({ page }) => {
  const view = await openTree(page);
  await eventually(summary(view), /^Step 1\. MPC picks .*fast.*reaches the target at 5/i);
  const chosen = await words(view.locator("[data-kind=chosen]"));
  assert.equal(chosen.length, 6);
  assert.match(chosen.at(-1), /target at 5$/);
  assert.match(await view.getByTestId("estimate").innerText(), /Estimate 6[^]*3 × 2[^]*3 × 0/);

  await page.keyboard.press(".");
  await eventually(summary(view), /^Step 2\. MPC picks .*slow/i);
  assert.equal(await view.locator("[data-kind=chosen]").count(), 5);
});

pageTest("a shorter horizon changes the choice, and can be run", still("fast-or-safe"), async ({ page }) => {
  const view = await openTree(page);
  await page.keyboard.press(".");
  await eventually(summary(view), /^Step 2/);
  while ((await view.locator("output").innerText()) !== "H = 1") await button(view, "Look less far ahead").click();
  await eventually(summary(view), /would pick .*fast.*lowest score, 6\. This run fires .*slow.* instead/i);
  const leaves = await words(view.locator("[data-branch]"));
  assert.deepEqual(
    leaves.map((leaf) => leaf.match(/\d+ \+ \d+ = \d+/)[0]),
    ["2 + 4 = 6", "0 + 9 = 9"],
  );
  await button(view, "Run with H = 1").click();
  await eventually(() => page.getByTestId("makespan").innerText(), /^6\b/);
});

pageTest("a refused branch gives its reason", still("cell"), async ({ page }) => {
  await openFile(page, "tests/cases/one-at-a-time.json", "on_fast");
  const view = await openTree(page);
  await view.locator("[data-kind=refused]").first().click();
  await view.getByText("Refused: it breaks the rule “on_fast + on_slow <= 1”").waitFor();
  await eventually(() => page.getByTestId("marking").innerText(), /ahead[^]*Forbidden. It breaks the rule/);
});

pageTest("lists the dead ends that were backed out of", { reducedMotion: "reduce" }, async ({ page }) => {
  const steps = { lure: ["a", "b", 1], on: ["b", "c", 1], wait: ["c", "d", 0], end: ["c", "done", 1] };
  const all = Object.entries({ ...steps, long: ["a", "done", 9], back: ["d", "c", 0] });
  const net = {
    format: "petripilot",
    version: 1,
    places: [{ id: "a", tokens: 1 }, { id: "stop", tokens: 1 }, ...["b", "c", "d", "done"].map((id) => ({ id }))],
    transitions: all.map(([id, [, , delay]]) => ({ id, delay })),
    arcs: [
      ...all.flatMap(([id, [from, to]]) => [
        { from, to: id },
        { from: id, to },
      ]),
      { from: "stop", to: "end", kind: "inhibitor" },
    ],
    target: { done: 1 },
  };
  await openFile(page, net, "lure");
  const view = await openTree(page);
  await button(view, "Look less far ahead").click();
  while ((await view.locator("output").innerText()) !== "H = 1") await button(view, "Look less far ahead").click();
  await button(view, "Run with H = 1").click();
  await view.getByText("Dead end, fired and taken back: lure → on").waitFor();
  assert.deepEqual(await words(view.locator("[data-kind=refused]")), ["lure ✕ backed out of"]);
});

pageTest(
  "a large tree is folded, and unfolds on a click",
  { ...needsShared, reducedMotion: "reduce" },
  async ({ page }) => {
    await openFile(page, `${shared}/benchmarks/nets/cell26_222.json`, "p1");
    const view = await openTree(page);
    const nodes = view.locator("[data-branch]");
    const shown = await nodes.count();
    const grown = Number((await view.getByText(/nodes\./).innerText()).match(/^[\d,]+/)[0].replace(",", ""));
    assert.ok(shown < 100 && grown > 500, `${shown} of ${grown}`);
    const index = await view.locator("[aria-expanded=false][data-branch]").last().getAttribute("data-branch");
    await view.locator(`[data-branch="${index}"]`).click();
    await eventually(async () => (await nodes.count()) > shown, true);
    await view.locator(`[data-branch="${index}"]`).click();
    await eventually(() => nodes.count(), shown);
  },
);
