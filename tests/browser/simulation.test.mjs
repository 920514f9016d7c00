import assert from "node:assert/strict";
import { button, choose, eventually, openFile, pageTests, tab } from "./harness.mjs";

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

/** The first number in each policy's cell of a row. */
async function figures(view, name) {
  const row = view.locator("tbody tr").filter({ has: view.page().locator("th", { hasText: name }) });
  return (await row.locator("td").allInnerTexts()).map(parseFloat);
}

pageTest("compares the fastest policy with the robust one", still("fast-or-safe"), async ({ page }) => {
  const view = await simulate(page, 20000);
  await view.getByText("20,000 runs", { exact: true }).waitFor();
  const [deviated, robustlyDeviated] = await figures(view, "Deviated");
  assert.ok(Math.abs(deviated - 33) < 1.4 && robustlyDeviated === 0, `${deviated}`);
  assert.deepEqual(await figures(view, "Failed"), [deviated, 0]);
  assert.deepEqual(await figures(view, "Risk, exact"), [33, 0]);
  assert.deepEqual(await figures(view, "Risk, RP"), [30.6, 0]);
  assert.deepEqual(await figures(view, "Mean"), [5, 15]);
  assert.match(await view.innerText(), /Costliest event: jam made [\d,]+ runs fail/i);

  const [undisturbed] = await figures(view, "Undisturbed");
  assert.deepEqual(await figures(view, "Done by 5"), [undisturbed, 0]);
  await fill(view, "Deadline", 15);
  await eventually(() => figures(view, "Done by 15"), [undisturbed, 100]);

  await button(view, "Failed").click();
  await page.getByText("No repair exists.").first().waitFor();
});

pageTest("the worst run that plays is the last one in the histogram", { reducedMotion: "reduce" }, async ({ page }) => {
  await openFile(page, "tests/cases/repair-by-chance.json", "work");
  const view = await simulate(page, 2000);
  await view.getByText("2,000 runs", { exact: true }).waitFor();
  assert.match(await view.innerText(), /No robust policy to compare with/);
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
  await view.getByText("2,000 runs", { exact: true }).waitFor();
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
  await eventually(() => figures(view, "Cut off"), [100]);
  await button(view, "Cancel").click();
  await eventually(() => view.getAttribute("aria-busy"), "false");
  assert.match(await view.getByRole("status").innerText(), /^[\d,]+ of 100,000 runs$/);
  assert.deepEqual(await figures(view, "Failed"), [0]);
});
