import assert from "node:assert/strict";
import { button, choose, eventually, node, openFile, pageTests, run, tab } from "./harness.mjs";
import { clickNode, enter, field, side, storedNets, storedNode } from "./modelling.mjs";

const pageTest = pageTests();
const stored = async (page) => (await storedNets(page)).at(-1);
const rule = (page, name) => page.getByRole("combobox", { name, exact: true });

pageTest("a place's values are typed, and a wrong one is explained and changes nothing", async ({ page }) => {
  await clickNode(page, "raw");
  await enter(field(page, "Tokens"), "4");
  for (const [name, text, reason] of [
    ["Tokens", "2,5", /whole number/],
    ["Tokens", "-1", /whole number/],
    ["Capacity", "3", /already holds 4 tokens/],
    ["Name", "done", /Another node/],
  ]) {
    await enter(field(page, name), text);
    await eventually(() => side(page).getByRole("alert").textContent(), reason);
    await page.keyboard.press("Escape");
  }
  await enter(field(page, "Capacity"), "9");
  await enter(field(page, "Target"), "1");
  await enter(field(page, "Name"), "raw parts");
  await eventually(() => storedNode(page, "raw parts"), { id: "raw parts", tokens: 4, capacity: 9 });
  assert.deepEqual((await stored(page)).target, { done: 3, "raw parts": 1 });
});

pageTest("a transition takes a decimal comma, and one click makes it uncontrollable", async ({ page }) => {
  await clickNode(page, "run_slow");
  await enter(field(page, "Delay"), "2,5");
  await enter(field(page, "Group"), "Line 1");
  await button(page, "Uncontrollable").click();
  await enter(field(page, "Rate"), "0.25");
  const expected = { id: "run_slow", controllable: false, delay: 2.5, rate: 0.25, group: "Line 1" };
  await eventually(() => storedNode(page, "run_slow"), expected);
});

pageTest("a value that is still being typed goes to its own node when another is clicked", async ({ page }) => {
  await clickNode(page, "fast");
  await field(page, "Tokens").fill("7");
  await clickNode(page, "slow");
  await eventually(() => storedNode(page, "fast"), { id: "fast", tokens: 7, label_offset: [0, -69] });
  assert.equal(await field(page, "Tokens").inputValue(), "1");
});

pageTest("one field sets many nodes, as one undo step", async ({ page }) => {
  await clickNode(page, "run_fast");
  await clickNode(page, "run_slow", { modifiers: ["Shift"] });
  await eventually(() => field(page, "Delay").getAttribute("placeholder"), "mixed");
  await enter(field(page, "Delay"), "3");
  const delays = async () => (await stored(page)).transitions.flatMap(({ delay }) => delay ?? []);
  await eventually(delays, [3, 3]);
  await choose(page, "Edit", "Undo");
  await eventually(delays, [2, 5]);
});

pageTest("an arc, a note and the net itself have forms", async ({ page }) => {
  await openFile(
    page,
    {
      places: [{ id: "a", x: 0, y: 0 }],
      transitions: [{ id: "t", x: 200, y: 0 }],
      arcs: [{ from: "a", to: "t" }],
      annotations: [{ text: "old", x: 0, y: 100 }],
    },
    "t",
  );
  await enter(field(page, "Name of the net"), "<b>Press</b>");
  await enter(field(page, "Time unit"), "h");
  await field(page, "Notes").fill("Two\nlines");
  await page.getByTestId("canvas").press("Control+a");
  await enter(field(page, "Weight"), "2");
  await button(page, "Inhibitor").click();
  await field(page, "Text").fill("new");
  await page.keyboard.press("Tab");
  await eventually(async () => (await stored(page)).annotations[0].text, "new");
  const { name, time_unit, notes, arcs } = await stored(page);
  assert.deepEqual([name, time_unit, notes], ["<b>Press</b>", "h", "Two\nlines"]);
  assert.deepEqual(arcs, [{ from: "a", to: "t", weight: 2, kind: "inhibitor" }]);
});

pageTest("places join and leave the target", async ({ page }) => {
  await tab(page, "Target and rules").click();
  await page.getByLabel("Add a place to the target").selectOption({ label: "scrap" });
  await enter(field(page, "Target of scrap"), "0");
  await eventually(async () => (await stored(page)).target, { done: 3, scrap: 0 });
  await button(page, "Remove from the target").first().click();
  await eventually(async () => (await stored(page)).target, { scrap: 0 });
});

pageTest("a rule is completed and checked as it is typed, and binds the next run", async ({ page }) => {
  await tab(page, "Target and rules").click();
  await rule(page, "New rule").pressSequentially("on_");
  await eventually(() => page.getByRole("listbox").getByRole("option").allTextContents(), ["on_fast", "on_slow"]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Tab");
  await page.keyboard.type(" <= ");
  await side(page).getByText("Not finished").waitFor();
  await page.keyboard.type("0\n");
  await eventually(async () => (await stored(page)).rules, ["on_slow <= 0"]);
  await run(page);
  assert.match(await page.getByTestId("makespan").textContent(), /^6\b/);
});

pageTest("a broken rule is kept and marked, and can be removed", async ({ page }) => {
  await tab(page, "Target and rules").click();
  await enter(rule(page, "New rule"), "scarp <= 1");
  await side(page).getByText("Did you mean scrap?").waitFor();
  await eventually(async () => (await stored(page)).rules, ["scarp <= 1"]);
  await page.reload();
  await tab(page, "Target and rules").click();
  assert.equal(await rule(page, "Rule 1").getAttribute("aria-invalid"), "true");
  await button(page, "Remove the rule").click();
  await eventually(async () => (await stored(page)).rules, undefined);
});

pageTest("the table is filled down a column by keyboard", async ({ page }) => {
  await choose(page, "Edit", "Table of values");
  await field(page, "Delay of load_fast").selectText();
  await page.keyboard.type("1\n2,5\n3\n");
  await page.getByRole("checkbox", { name: "jam is controllable" }).check();
  const values = async () => (await stored(page)).transitions.map(({ delay, controllable }) => [delay, controllable]);
  await eventually(
    values,
    [1, 2.5, 3, 5, undefined].map((delay) => [delay, undefined]),
  );
});

pageTest("the table of a large net is paged and filtered", async ({ page }) => {
  const places = Array.from({ length: 2000 }, (_, n) => ({
    id: `p${n}`,
    x: (n % 50) * 80,
    y: Math.floor(n / 50) * 80,
  }));
  await openFile(page, { places }, "p0");
  await choose(page, "Edit", "Table of values");
  const table = page.getByRole("region", { name: "Places" });
  await button(table, "Next page").click();
  await table.getByText("41–80 of 2,000").waitFor();
  await page.getByLabel("Filter the places").fill("p1999");
  await enter(field(page, "Tokens of p1999"), "5");
  await eventually(() => storedNode(page, "p1999"), { id: "p1999", tokens: 5 });
});

pageTest("the palette runs a command and finds a node, and the sheet lists the keys", async ({ page }) => {
  await page.keyboard.press("Control+k");
  await page.getByRole("dialog").getByRole("combobox").fill("values tab");
  await page.keyboard.press("Enter");
  await tab(page, "Table").waitFor();
  await page.keyboard.press("Control+f");
  await page.getByRole("dialog").getByRole("combobox").fill("SLOW");
  await eventually(
    () => page.getByRole("option").locator("span").allTextContents(),
    ["slow", "on_slow", "load_slow", "run_slow"],
  );
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await eventually(() => field(page, "Name").inputValue(), "on_slow");
  await page.keyboard.press("Delete");
  await node(page, "on_slow").waitFor({ state: "detached" });
  await page.keyboard.press("?");
  await eventually(() => page.getByRole("dialog").textContent(), /Undo(Ctrl|⌘)\+Z/);
});
