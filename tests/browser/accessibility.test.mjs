import assert from "node:assert/strict";
import axe from "axe-core";
import { button, choose, pageTests, run, tab } from "./harness.mjs";
import { clickNode, enter, field } from "./modelling.mjs";

const pageTest = pageTests();
const menu = (page, name) => button(page.getByRole("banner"), name).click();

/** In this order: each starts from the one before, with any dialog or menu closed. */
const SCREENS = {
  "first visit": () => {},
  menu: (page) => menu(page, "File"),
  "wrong value": async (page) => {
    await clickNode(page, "jam");
    await enter(field(page, "Rate"), "often");
  },
  result: run,
  "look-ahead": (page) => tab(page, "Look-ahead").click(),
  "state space": (page) => tab(page, "State space").click(),
  simulation: (page) => tab(page, "Simulation").click(),
  analysis: (page) => choose(page, "Analyse", "Verdicts and invariants"),
  supervisor: (page) => choose(page, "Analyse", "Add a supervisor"),
  table: (page) => choose(page, "Edit", "Table of values"),
  "token game": async (page) => {
    await choose(page, "Analyse", "Token game");
    await page.getByRole("group", { name: "Enabled transitions" }).getByText("load_fast").click();
    await page.getByText("Dangerous.").waitFor();
  },
  rules: async (page) => {
    await tab(page, "Target and rules").click();
    const input = page.getByRole("combobox", { name: "New rule" });
    await enter(input, "raw <");
    await input.pressSequentially("on");
  },
  problems: (page) => menu(page, "1 problem"),
  "my nets": (page) => choose(page, "File", "My nets…"),
  palette: (page) => choose(page, "Help", "Command palette"),
  shortcuts: (page) => choose(page, "Help", "Shortcuts"),
  examples: (page) => menu(page, "Examples"),
  share: (page) => menu(page, "Share"),
  "empty canvas": (page) => choose(page, "File", "New"),
};

for (const colorScheme of ["light", "dark"]) {
  pageTest(
    `axe finds no serious violation, ${colorScheme}`,
    { colorScheme, reducedMotion: "reduce" },
    async ({ page }) => {
      await page.evaluate(axe.source);
      const found = [];
      for (const [screen, reach] of Object.entries(SCREENS)) {
        await reach(page);
        await page.locator(".working").first().waitFor({ state: "detached" });
        const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
        for (const { id, nodes } of violations.filter(({ impact }) => ["serious", "critical"].includes(impact))) {
          found.push(
            `${screen}: ${id} at ${nodes
              .map(({ target }) => target)
              .slice(0, 4)
              .join(", ")}`,
          );
        }
        await page.keyboard.press("Escape");
      }
      assert.deepEqual(found, []);
    },
  );
}
