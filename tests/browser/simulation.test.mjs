import assert from "node:assert/strict";
import { button, choose, eventually, node, openFile, pageTests, run, tab } from "./harness.mjs";

const pageTest = pageTests();
const still = (example) => ({ address: `?example=${example}`, reducedMotion: "reduce" });

async function fill(view, label, value) {
  await view.getByLabel(label, { exact: true }).fill(String(value));
  await view.page().keyboard.press("Enter");
}

async function simulate(page, runs) {
  await choose(page, "Analyse", "Simulation");
  const view = page.getByTestId("simulation");
  await fill(view, "Runs", runs);
  await button(view, "Simulate").click();
  return view;
}

/** The first number in each policy's cell of a column. */
async function figures(view, name) {
  const table = view.getByTestId("policies");
  const column = (await table.locator("thead th").allInnerTexts()).findIndex((heading) => heading.includes(name));
  return (await table.locator(`tbody td:nth-child(${column + 1})`).allInnerTexts()).map(parseFloat);
}

/** Job a should go first on the mill, unless the saw breaks down. */
const twoJobs = (() => {
  const steps = [
    [{ id: "fail", controllable: false, rate: 0.3 }, "sawing", "down"],
    [{ id: "mend", delay: 9 }, "down", "sawing"],
    [{ id: "saw", delay: 2 }, "sawing", "sawn"],
    [{ id: "mill_a", delay: 3 }, "milling", "milled mill"],
    [{ id: "load_a" }, "sawn mill", "milling"],
    [{ id: "paint", delay: 9 }, "milled", "a_done"],
    [{ id: "load_b" }, "b mill", "boring"],
    [{ id: "mill_b", delay: 10 }, "boring", "b_done mill"],
  ];
  const special = { sawing: { tokens: 1 }, b: { tokens: 1 }, mill: { tokens: 1 }, a_done: { due: 14 } };
  const places = new Set(steps.flatMap(([, from, to]) => `${from} ${to}`.split(" ")));
  return {
    time_unit: "min",
    places: [...places].map((id) => ({ id, ...special[id] })),
    transitions: steps.map(([transition]) => transition),
    arcs: steps.flatMap(([{ id }, inputs, outputs]) => [
      ...inputs.split(" ").map((from) => ({ from, to: id })),
      ...outputs.split(" ").map((to) => ({ from: id, to })),
    ]),
    target: { a_done: 1, b_done: 1 },
  };
})();

pageTest("after a click the controller says what it gained, and marks the step", still("cell"), async ({ page }) => {
  await openFile(page, twoJobs, "mill_b");
  await run(page);
  await button(page, "Let fail happen").click();
  await page.getByTestId("changes").getByText("The controller moved 1 step, 1 min sooner than waiting.").waitFor();
  assert.equal(await page.getByTestId("gantt").locator("[data-moved]").getAttribute("data-moved"), "mill_b");
});

pageTest("names the better policy, and the chance of being on time", still("cell"), async ({ page }) => {
  await openFile(page, twoJobs, "mill_b");
  const view = await simulate(page, 2000);
  await view.getByText("2,000 runs of each policy").waitFor();
  assert.match(await view.getByTestId("verdict").innerText(), /^Refined (is better|and MPC are best)/);
  const [refined, kept] = await figures(view, "Mean");
  assert.ok(refined < kept);
  const onTime = parseFloat(await view.getByTestId("on-time").locator("tbody b").first().innerText());
  assert.ok(Math.abs(onTime - 100 * Math.exp(-0.6)) < 4, `${onTime}`);

  await node(page, "fail").click();
  await button(page, "Per token").click();
  await view.getByText("Out of date").waitFor();
  assert.match(await node(page, "fail").getAttribute("aria-label"), /rate 0.3 per token/);
});

pageTest("sets the fast policies beside the robust one", still("fast-or-safe"), async ({ page }) => {
  const view = await simulate(page, 20000);
  await view.getByText("20,000 runs of each policy").waitFor();
  const [failed, ...others] = await figures(view, "Failures");
  assert.ok(Math.abs(failed - 33) < 1.4, `${failed}`);
  assert.deepEqual(others, [failed, failed, 0]);
  assert.deepEqual(await figures(view, "Mean"), [5, 5, 5, 15]);
  assert.match(await view.getByTestId("verdict").innerText(), /^Robust misses the target less often.* but refined/);
  const notes = await view.getByTestId("policy").innerText();
  assert.match(notes, new RegExp(`Deviated: ${failed}.*exact chance of 33.0 % and a risk of 30.6 %`));
  assert.match(notes, /Costliest: “jam” made [\d,]+ runs fail/i);

  const [undisturbed] = await figures(view, "Done by 5");
  assert.ok(Math.abs(undisturbed + failed - 100) < 0.11);
  await fill(view, "Deadline", 15);
  await eventually(() => figures(view, "Done by 15"), [undisturbed, undisturbed, undisturbed, 100]);

  await button(view, "Failed").click();
  await page.getByText("No repair exists.").first().waitFor();
});

pageTest("the worst run that plays is the last one in the histogram", { reducedMotion: "reduce" }, async ({ page }) => {
  await openFile(page, "tests/cases/repair-by-chance.json", "work");
  const view = await simulate(page, 2000);
  await view.getByText("2,000 runs of each policy").waitFor();
  await view.getByRole("radio", { name: "Robust" }).click();
  await view.getByText("It cannot start.").waitFor();
  await view.getByRole("radio", { name: "Keep the order" }).click();
  await view.locator(".histogram-bar").first().waitFor();
  const bars = await view.locator(".histogram-bar title").allTextContents();
  const counts = bars.map((bar) => Number(bar.match(/: ([\d,]+) run/)[1].replace(",", "")));
  assert.equal(
    counts.reduce((sum, count) => sum + count),
    2000,
  );
  const [from, to] = bars
    .at(-1)
    .match(/[\d.]+/g)
    .map(Number);
  await button(view, "Worst").click();
  const makespan = parseFloat(await page.getByTestId("makespan").innerText());
  assert.ok(makespan >= from && makespan <= to, `${makespan} in ${bars.at(-1)}`);
  await tab(page, "Simulation").click();
  await view.getByText("2,000 runs of each policy").waitFor();
});

pageTest("a missing rate is named", still("cell"), async ({ page }) => {
  await openFile(page, "tests/cases/unknown-rate.json", "jam");
  const view = await simulate(page, 10);
  await view.getByRole("alert").getByText("“jam” has no rate").waitFor();
});

pageTest("endless runs fill in live as cut off, and Cancel keeps the figures", async ({ page }) => {
  const steps = [
    [{ id: "work", delay: 100 }, "todo", "done"],
    [{ id: "fail", controllable: false, rate: 10 }, "todo", "down"],
    [{ id: "mend" }, "down", "todo"],
  ];
  const net = {
    format: "petripilot",
    version: 1,
    places: [{ id: "todo", tokens: 1 }, { id: "down" }, { id: "done" }],
    transitions: steps.map(([transition]) => transition),
    arcs: steps.flatMap(([{ id }, from, to]) => [
      { from, to: id },
      { from: id, to },
    ]),
    target: { done: 1 },
  };
  await openFile(page, net, "mend");
  const view = await simulate(page, 100000);
  await eventually(() => figures(view, "Cut off"), [100, 100, 100]);
  await button(view, "Cancel").click();
  await eventually(() => view.getAttribute("aria-busy"), "false");
  assert.match(await view.getByRole("status").innerText(), /^[\d,]+ of 300,000 runs$/);
  assert.deepEqual(await figures(view, "Failures"), [0, 0, 0]);
});
