import assert from "node:assert/strict";
import { arcs, canvas, enter, nodeIds } from "./drawing.mjs";
import { button, eventually, pageTests } from "./harness.mjs";

const pageTest = pageTests();
const announced = (page) => page.getByTestId("canvas-selection").textContent();

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function moveFocusTo(page, target, key = "Tab") {
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  assert.fail(`${key} never reaches ${target}`);
}

async function setField(page, name, value) {
  await moveFocusTo(page, page.getByRole("textbox", { name, exact: true }));
  await enter(page, value);
  await moveFocusTo(page, canvas(page), "Shift+Tab");
}

pageTest("the whole job by keyboard alone", async ({ page }) => {
  await moveFocusTo(page, button(page, "File"));
  await press(page, "Enter");
  await moveFocusTo(page, page.getByRole("menuitem", { name: "New", exact: true }), "ArrowDown");
  await press(page, "Enter", "p", "Enter");
  await enter(page, "raw");
  await press(page, "+", "+", "+", "Control+ArrowRight");
  await enter(page, "press");
  await setField(page, "Delay", "1.5");
  await press(page, "Control+ArrowUp");
  await enter(page, "machine");
  await press(page, "+", "a", "Enter", "ArrowDown", "Enter", "v", "Alt+ArrowDown");
  await eventually(() => announced(page), "Transition press, delay 1.5");
  await press(page, "Control+ArrowRight");
  await enter(page, "done");
  await setField(page, "Target", "3");
  assert.deepEqual(await arcs(page), ["raw press", "press machine", "machine press", "press done"]);
  await press(page, "Control+Enter");
  await eventually(() => page.getByTestId("makespan").textContent(), "4.5");
});

pageTest(
  "nodes and arcs have names, and the menu opens by key",
  { address: "?example=fast-or-safe" },
  async ({ page }) => {
    await canvas(page).getByRole("img", { name: "Uncontrollable transition jam, rate 0.1" }).waitFor();
    await moveFocusTo(page, canvas(page));
    await press(page, "PageDown");
    await eventually(() => announced(page), "Place raw, 3 tokens");
    await press(page, "PageDown");
    await eventually(() => announced(page), /^Arc from raw to load_\w+, weight 1$/);
    await press(page, "PageUp", "Shift+F10");
    await moveFocusTo(page, page.getByRole("menuitem", { name: "Delete" }), "ArrowDown");
    await press(page, "Enter");
    await eventually(async () => (await nodeIds(page)).includes("raw"), false);
    assert.ok(await canvas(page).evaluate((element) => element === document.activeElement));
  },
);
