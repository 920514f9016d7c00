import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import axe from "axe-core";
import { button, choose, eventually, node, openFile, pageTests, root, run, tab, tablet } from "./harness.mjs";

const pageTest = pageTests();
const folder = path.join(root, "static/examples");
const examples = readdirSync(folder).map((file) => ({
  id: path.basename(file, ".json"),
  net: JSON.parse(readFileSync(path.join(folder, file), "utf8")),
}));
const calm = { reducedMotion: "reduce" };
const TABS = {
  trajectory: "Trajectory",
  "look-ahead": "Look-ahead",
  states: "State space",
  analysis: "Analysis",
  simulation: "Simulation",
};

const panel = (page) => page.locator(".lesson");
const verdict = (page) => panel(page).locator(".verdict");
const ready = (page, title) => page.locator(".lesson [data-ready]").getByRole("heading", { name: title }).waitFor();

const press = (lesson) => ({
  format: "petripilot",
  version: 1,
  places: [{ id: "raw", tokens: 1 }, { id: "pressed" }],
  transitions: [{ id: "press", delay: 2.5 }],
  arcs: [
    { from: "raw", to: "press" },
    { from: "press", to: "pressed" },
  ],
  target: { pressed: 1 },
  lesson,
});

async function predict(page, number) {
  await page.getByLabel("Your prediction").fill(number);
  await page.keyboard.press("Enter");
}

async function type(page, label, text) {
  await panel(page).getByRole("textbox", { name: label, exact: true }).fill(text);
  await page.keyboard.press("Tab");
}

/** Always answers R. Gives the classes that the page named. */
async function doExercise(page) {
  const classes = [];
  for (let more = true; more;) {
    await button(panel(page), "Robust").click();
    const [, mark, word] = (await verdict(page).innerText()).match(/(Right|Not quite)\. It is (\w+)\.\s+\w+/);
    assert.equal(mark === "Right", word === "robust");
    classes.push(word);
    const next = panel(page).getByRole("button", { name: /Next marking|See the score/ });
    more = (await next.innerText()) === "Next marking";
    await next.click();
  }
  const right = classes.filter((word) => word === "robust").length;
  await page.getByText(`You classed ${right} of ${classes.length} markings correctly.`).waitFor();
  return classes;
}

pageTest("every lesson opens from the gallery and can be walked to its end", calm, async ({ page }) => {
  for (const { id, net } of examples) {
    await button(page, "Examples").click();
    assert.equal(await page.locator(".gallery svg").count(), examples.length);
    await page.locator(`[data-example=${id}]`).click();
    await node(page, net.places[0].id).waitFor();
    assert.equal(await panel(page).count(), 0);
    await button(page, "Start the lesson").click();
    for (const step of net.lesson.steps) {
      await ready(page, step.title);
      if (step.question) {
        assert.equal(await page.getByTestId("makespan").or(verdict(page)).count(), 0, `${id}: ${step.title}`);
        const choices = panel(page).locator(".choices button");
        await (step.choices ? choices.nth(step.correct - 1) : button(page, "Show the answer")).click();
        assert.match(await verdict(page).innerText(), step.choices ? /Right/ : /\w/);
      }
      if (step.exercise) await doExercise(page);
      if (step.tab) await tab(page, TABS[step.tab]).and(page.locator("[aria-selected=true]")).waitFor();
      if (step.predict === "makespan") {
        const stated = (await verdict(page).innerText()).match(/\d+ (min|h)/)[0];
        await eventually(() => page.getByTestId("makespan").innerText(), stated);
      }
      assert.doesNotMatch(await panel(page).innerText(), /[{}`*…]|unknown/);
      await button(panel(page), step === net.lesson.steps.at(-1) ? "Finish" : "Next").click();
    }
    await panel(page).waitFor({ state: "detached" });
  }
});

pageTest("a prediction is marked against the engine, and text stays text", calm, async ({ page }) => {
  const text = "<img src=x onerror=alert(1)> & <b>`press`</b>";
  const step = { title: "<i>One</i>", text, run: {}, question: "When?", predict: "makespan", answer: "At {makespan}." };
  await openFile(page, press({ steps: [step, { ...step, title: "Two" }] }), "press");
  await button(page, "Start the lesson").click();
  await ready(page, "<i>One</i>");
  assert.match(await panel(page).innerText(), /<img src=x onerror=alert\(1\)> & <b>press<\/b>/);
  await predict(page, "soon");
  await panel(page).getByText("Type a number").waitFor();
  await predict(page, "3");
  assert.match(await verdict(page).innerText(), /Not quite. You said: 3\.\s+At 2.5\./);
  await button(panel(page), "Next").click();
  await ready(page, "Two");
  await predict(page, "2,5");
  assert.match(await verdict(page).innerText(), /Right/);
});

pageTest("a broken lesson is named, and its net opens and runs", calm, async ({ page }) => {
  await openFile(page, press({ steps: [{ text: "Watch.", fire: ["stamp"] }] }), "press");
  await page.getByText("Step 1: it fires “stamp”, which is not a transition.").waitFor();
  await run(page);
  assert.equal(await page.getByTestId("makespan").innerText(), "2.5");
  await button(page, "The lesson has a problem").click();
  await button(page, "Mend the lesson").click();
  await page.getByText("Set up the page").click();
  await button(panel(page), "Remove").click();
  await button(page, "Try this step").click();
  await ready(page, "Step 1");
});

pageTest("a teacher writes a lesson, which survives a rename and a reload", calm, async ({ page }) => {
  await openFile(page, press(), "press");
  await choose(page, "View", "Write or edit the lesson");
  await button(page, "Add the first step").click();
  await type(page, "Title", "The press");
  await type(page, "Text", "Watch `press`.");
  await page.getByText("Set up the page").click();
  await page.getByLabel("Fire from the start").selectOption({ label: "press" });
  await page.getByText("Ask a question").click();
  await type(page, "Question", "What is the date?");
  await page.getByLabel("The student predicts").selectOption({ label: "the date of the marking shown" });
  await button(page, "Try this step").click();
  await ready(page, "The press");

  await node(page, "press").locator("rect").first().dblclick();
  await page.keyboard.type("stamp");
  await page.keyboard.press("Enter");
  await button(page, "Set it up again").waitFor();
  await page.reload();
  await button(page, "Start the lesson").click();
  await ready(page, "The press");
  assert.match(await panel(page).innerText(), /Watch stamp\./);
  await predict(page, "2.5");
  assert.match(await verdict(page).innerText(), /Right/);
});

pageTest("the exercise works on any net, on a tablet too", { ...calm, ...tablet }, async ({ page }) => {
  await choose(page, "Menu", "Exercise: R, D or F?");
  const classes = await doExercise(page);
  assert.deepEqual(new Set(classes), new Set(["robust", "dangerous", "forbidden"]));
});

pageTest("axe finds no serious violation in the gallery, a lesson or its editor", calm, async ({ page }) => {
  await page.evaluate(axe.source);
  const check = async (selector) => {
    const { violations } = await page.evaluate((selector) => window.axe.run(selector), selector);
    const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
    assert.deepEqual(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      [],
    );
  };
  await button(page, "Examples").click();
  await check("dialog");
  await page.locator("[data-example=fast-or-safe]").click();
  await button(page, "Start the lesson").click();
  await predict(page, "6");
  await check(".lesson");
  await choose(page, "View", "Write or edit the lesson");
  for (const section of await panel(page).locator("summary").all()) await section.click();
  await check(".lesson");
});

pageTest("a clicker steps through a lesson", { ...calm, address: "?example=shared-machine" }, async ({ page }) => {
  const typeSize = () => panel(page).evaluate((element) => parseFloat(getComputedStyle(element).fontSize));
  await button(page, "Start the lesson").click();
  await ready(page, "One drill");
  const usual = await typeSize();
  await choose(page, "View", "Present");
  await eventually(() => page.evaluate(() => document.fullscreenElement !== null), true);
  assert.ok((await typeSize()) > 1.4 * usual);
  assert.equal(await button(page, "File").or(page.getByRole("toolbar")).count(), 0);
  await page.keyboard.press("PageDown");
  await ready(page, "The door first");
  await page.keyboard.press("ArrowRight");
  assert.match(await verdict(page).innerText(), /11 min/);
  await page.keyboard.press("PageUp");
  await ready(page, "One drill");
  await page.keyboard.press("Escape");
  await button(page, "File").waitFor();
});

pageTest("without a lesson, a clicker runs the net and steps through the firings", calm, async ({ page }) => {
  const raw = () => node(page, "raw").getAttribute("data-tokens");
  await choose(page, "View", "Present");
  await page.keyboard.press("PageDown");
  await page.getByTestId("makespan").waitFor();
  await page.keyboard.press("Home");
  await eventually(raw, "3");
  await page.keyboard.press("PageDown");
  await eventually(raw, "2");
  await page.keyboard.press("PageUp");
  await eventually(raw, "3");
});
