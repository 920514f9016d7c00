import assert from "node:assert/strict";
import { button, choose, eventually, node, pageTests } from "./harness.mjs";
import { clickNode, side, storedNets } from "./modelling.mjs";

const pageTest = pageTests();
const shows = (page, words) => eventually(() => side(page).innerText(), words);
const tokens = (page, id, count) => eventually(() => node(page, id).getAttribute("data-tokens"), String(count));

async function play(page, ...moves) {
  const offered = page.getByRole("group", { name: "Enabled transitions" });
  for (const move of moves) await offered.getByRole("button", { name: move }).click();
}

pageTest("clicks on the net fire transitions, with the date and class of each marking", async ({ page }) => {
  await choose(page, "Analyse", "Token game");
  await shows(page, /Robust/);
  await clickNode(page, "load_fast");
  await shows(page, /Dangerous.*jam/);
  await clickNode(page, "jam");
  await shows(page, /Forbidden/);
  await tokens(page, "scrap", 1);
  await button(page, "Step back").click();
  await clickNode(page, "run_fast");
  await shows(page, /2 min after 2 firings[^]*Robust/);
  await button(page, "End the token game").click();
  await tokens(page, "raw", 3);
  assert.deepEqual(await storedNets(page), []);
});

pageTest("at the target, one's own makespan is compared with the scheduler's", async ({ page }) => {
  await page.keyboard.press("g");
  for (let part = 0; part < 3; part++) await play(page, "load_fast", "run_fast");
  await shows(page, /Your makespan is 6 min\.\s+The scheduler's is 5 min\. You are 1 min slower/);
});

pageTest("the scheduler finishes from the marking and clocks of the game", async ({ page }) => {
  await page.keyboard.press("g");
  await play(page, "load_slow", "run_slow");
  await button(page, "Let the scheduler finish").click();
  await eventually(() => page.getByTestId("makespan").textContent(), /^9\b/);
  await choose(page, "Analyse", "Token game");
  await shows(page, /5 min after 2 firings/);
});

pageTest("the marking can be taken as the target or as the start", async ({ page }) => {
  await page.keyboard.press("g");
  await play(page, "load_slow", "run_slow");
  await button(page, "Take as target").click();
  const marking = { raw: 2, fast: 1, slow: 1, on_fast: 0, on_slow: 0, done: 1, scrap: 0 };
  await eventually(async () => (await storedNets(page))[0].target, marking);
  await shows(page, /Target reached/);
  await button(page, "Take as start").click();
  const start = async () =>
    Object.fromEntries((await storedNets(page))[0].places.map(({ id, tokens = 0 }) => [id, tokens]));
  await eventually(start, marking);
  await shows(page, /after 0 firings/);
});
