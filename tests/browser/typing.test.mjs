import assert from "node:assert/strict";
import { button, eventually, node, openFile, pageTests, run, tab } from "./harness.mjs";
import { clickNode, field, side } from "./modelling.mjs";

const pageTest = pageTests();
const still = { reducedMotion: "reduce" };
const makespan = (page) => () => page.getByTestId("makespan").textContent();
const focused = (page) => () =>
  page.evaluate(() => [document.activeElement.getAttribute("aria-label"), document.activeElement.value]);
const pressRun = (page) => button(page.getByRole("banner"), "Run").click();

async function type(page, name, text) {
  await field(page, name).click();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.type(text);
}

/** A key of another layout, which Playwright's own keyboard lacks. */
async function strike(page, key, code, { ctrl, shift, ...rest } = {}) {
  const devtools = await page.context().newCDPSession(page);
  const event = { key, code, modifiers: (ctrl ? 2 : 0) | (shift ? 8 : 0), ...rest };
  for (const type of ["rawKeyDown", "keyUp"]) await devtools.send("Input.dispatchKeyEvent", { type, ...event });
}

pageTest("a unit is converted, or becomes the net's own", still, async ({ page }) => {
  await clickNode(page, "run_fast");
  await type(page, "Delay", "30 s");
  await run(page);
  await eventually(makespan(page), "1.5 min");
  const arcs = [
    { from: "a", to: "cut" },
    { from: "cut", to: "b" },
  ];
  const places = [{ id: "a", tokens: 1 }, { id: "b" }];
  const net = { format: "petripilot", version: 1, places, transitions: [{ id: "cut" }], arcs, target: { b: 1 } };
  await openFile(page, net, "cut");
  await clickNode(page, "cut");
  await type(page, "Delay", "5 min");
  await page.keyboard.press("ControlOrMeta+Enter");
  await eventually(makespan(page), "5 min");
});

pageTest("a wrong value stays with its error, and Run leads there from anywhere", still, async ({ page }) => {
  await clickNode(page, "run_fast");
  await type(page, "Delay", "1,000");
  await pressRun(page);
  await eventually(focused(page), ["Delay", "1,000"]);
  assert.match(await side(page).getByRole("alert").textContent(), /ambiguous\. Type 1000 or 1\./);

  await clickNode(page, "run_slow");
  await eventually(() => field(page, "Delay").inputValue(), "5");
  await page.locator(".notice", { hasText: "“1,000” was not taken for Delay" }).waitFor();
  await tab(page, "Result").click();
  await pressRun(page);
  await eventually(focused(page), ["Delay", "1,000"]);
  assert.equal(await field(page, "Name").inputValue(), "run_fast");
  assert.equal(await page.locator(".notice, [data-testid=makespan]").count(), 0);

  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: /^Options/ }).click();
  await type(page, "Give up after", "soon");
  await pressRun(page);
  await eventually(focused(page), ["Give up after", "soon"]);
  await type(page, "Give up after", "1 min");
  await page.keyboard.press("Enter");
  await eventually(() => field(page, "Give up after").inputValue(), "60");
  await run(page);
  await eventually(makespan(page), "5 min");
});

pageTest("a name that is refused on the canvas holds Run up too", async ({ page }) => {
  await clickNode(page, "raw");
  await page.keyboard.press("F2");
  await page.keyboard.type("done");
  await pressRun(page);
  await eventually(focused(page), ["New name", "done"]);
  await page.keyboard.press("Escape");
  await run(page);
});

pageTest("shortcuts work on Cyrillic, Greek, Hebrew and Arabic layouts", async ({ page }) => {
  const count = () => node(page, "scrap").count();
  await clickNode(page, "scrap");
  await page.keyboard.press("Delete");
  for (const [z, shiftZ, p] of ["яЯз", "ζΖπ", "זZפ", "ئ~ح"]) {
    await strike(page, z, "KeyZ", { ctrl: true });
    await eventually(count, 1);
    await strike(page, shiftZ, "KeyZ", { ctrl: true, shift: true });
    await eventually(count, 0);
    await strike(page, p, "KeyP");
    await eventually(() => button(page, "Place").getAttribute("aria-pressed"), "true");
    await page.keyboard.press("v");
    await eventually(() => button(page, "Place").getAttribute("aria-pressed"), "false");
  }
});

pageTest("keys during a composition belong to the input method", async ({ page, context }) => {
  const devtools = await context.newCDPSession(page);
  const composeAndEscape = async () => {
    await devtools.send("Input.imeSetComposition", { text: "にほ", selectionStart: 2, selectionEnd: 2 });
    await strike(page, "Escape", "Escape", { windowsVirtualKeyCode: 229 });
    await devtools.send("Input.insertText", { text: "日本" });
  };
  await type(page, "Notes", "Made in ");
  await composeAndEscape();
  await page.keyboard.press("Tab");
  await eventually(() => field(page, "Notes").inputValue(), "Made in 日本");
  await page.keyboard.press("ControlOrMeta+K");
  await page.locator(".palette input:focus").waitFor();
  await composeAndEscape();
  assert.equal(await page.locator("dialog[open] input").inputValue(), "日本");
});

pageTest("Backspace on a button of the side panel deletes nothing", async ({ page }) => {
  await clickNode(page, "run_slow");
  await button(side(page), "Controllable").click();
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Delete");
  await clickNode(page, "run_fast");
  await page.keyboard.press("Backspace");
  await eventually(() => node(page, "run_fast").count(), 0);
  assert.equal(await node(page, "run_slow").count(), 1);
});
