import assert from "node:assert/strict";
import { canvas, centre } from "./drawing.mjs";
import { button, choose, eventually, node, pageTests, phone, run, screenshot } from "./harness.mjs";
import { illegible } from "./legibility.mjs";

const pageTest = pageTests();
const calm = { reducedMotion: "reduce" };
const tokens = (page, id) => node(page, id).getAttribute("data-tokens");

/** Whether each is wholly in the window, with nothing over it and no scrolling needed. */
const areInView = (elements) =>
  elements.evaluateAll((all) =>
    all.map((element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      const [x, y] = [(left + right) / 2, (top + bottom) / 2];
      const edges = [[x, top + 2], [x, bottom - 2], [left + 2, y], [right - 2, y]]; // prettier-ignore
      return edges.every((point) => element.contains(document.elementFromPoint(...point)));
    }),
  );

async function look(page, name, least) {
  assert.deepEqual(await illegible(page, least), [], name);
  if (process.env.SCREENSHOTS) await screenshot(page, name);
}

const projector = { viewport: { width: 1280, height: 720 }, address: "?example=cell" };

pageTest("a presented failure pauses, and the next key plays the recovery", projector, async ({ page }) => {
  await choose(page, "View", "Present");
  await eventually(() => page.evaluate(() => document.fullscreenElement !== null), true);
  await page.evaluate(() => document.exitFullscreen());
  await page.keyboard.press("PageDown");
  await page.getByTestId("makespan").waitFor();
  const failure = button(page, "Let tool break happen");
  while (!(await failure.count())) await page.keyboard.press("PageDown");
  await look(page, "presenting", 14);
  assert.deepEqual(await areInView(failure.or(page.getByTestId("gantt"))), [true, true]);
  assert.equal(await page.locator("[data-following], p:visible:not(.unseen), [data-testid=trajectory]").count(), 0);
  await failure.click();
  await button(page, "Play the recovery").waitFor();
  await look(page, "presenting a failure", 14);
  assert.deepEqual([await tokens(page, "tool broken"), await button(page, "Pause").count()], ["1", 0]);
  await page.keyboard.press("PageDown");
  await eventually(() => tokens(page, "tool broken"), "0");
  await page.keyboard.press("End");
  for (const chart of ["Trajectory", "State space", "Look-ahead", "No chart"]) {
    await page.keyboard.press("c");
    await button(page, chart).waitFor();
    await look(page, `presenting ${chart}`, 14);
  }
});

for (const [screen, options] of [
  ["phone", phone],
  ["zoomed", { viewport: { width: 640, height: 360 } }],
]) {
  pageTest(
    `a lesson is one tap away and shows all its answers: ${screen}`,
    { ...options, ...calm },
    async ({ page }) => {
      const lesson = page.locator(".lesson");
      await button(page, "Start the lesson").click();
      for (let step = 1; step <= 6; step++) {
        await button(lesson, "Show the answer").waitFor();
        await look(page, `${screen} question ${step}`, 10);
        assert.ok(
          !(await areInView(lesson.locator(".lesson-task button:not(.term), input"))).includes(false),
          `${step}`,
        );
        await button(lesson, "Show the answer").click();
        await look(page, `${screen} answer ${step}`, 10);
        await button(lesson, step < 6 ? "Next" : "Finish").click();
      }
      await button(page, "Next lesson").click();
      await node(page, "painted").waitFor({ state: "attached" });
      await lesson.locator("[data-ready]").waitFor();
      await button(page, "Menu").click();
      assert.ok((await page.getByRole("menu").getByRole("group").count()) >= 6);
      if (process.env.SCREENSHOTS) await screenshot(page, `${screen} menu`);
    },
  );
}

pageTest("the slider stands where its label says, and Space with a drag only pans", calm, async ({ page }) => {
  await run(page);
  const slider = page.getByRole("slider", { name: "Position" });
  const { width, height } = await slider.boundingBox();
  await slider.click({ position: { x: 0.6 * width, y: height / 2 } });
  const [now, end] = (await page.getByTestId("clock").innerText()).match(/[\d.]+/g);
  assert.ok(Math.abs(now / end - 0.6) < 0.05, `${now} of ${end}`);
  assert.equal(await slider.evaluate((input) => input.value / input.max), now / end);

  const from = await centre(page, "raw");
  await canvas(page).focus();
  await page.mouse.move(from.x, from.y);
  await page.keyboard.down("Space");
  await page.mouse.down();
  await page.mouse.move(from.x + 60, from.y, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up("Space");
  assert.equal(Math.round((await centre(page, "raw")).x - from.x), 60);
  assert.deepEqual([await button(page, "Undo").isEnabled(), await button(page, "Pause").count()], [false, 0]);
  await page.keyboard.press("Space");
  await button(page, "Pause").waitFor();
});

pageTest("a drag to the edge scrolls, and labels and bends move by keys", async ({ page }) => {
  const label = () => canvas(page).getByText("raw", { exact: true }).boundingBox();
  const [from, before] = [await centre(page, "raw"), await label()];
  await page.mouse.click(from.x, from.y);
  for (const key of ["l", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  assert.ok((await label()).y > before.y + 15);
  assert.deepEqual(await centre(page, "raw"), from);
  for (const key of ["PageDown", "b", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  assert.match(await canvas(page).locator("[data-from=raw] path").first().getAttribute("d"), /C/);

  const [done, edge] = [await centre(page, "done"), await canvas(page).boundingBox()];
  await page.mouse.move(done.x, done.y);
  await page.mouse.down();
  await page.mouse.move(edge.x + edge.width - 2, done.y, { steps: 3 });
  await eventually(async () => (await centre(page, "raw")).x < from.x - 100, true);
  await page.mouse.up();
});
