// Simulation on the command line and in the page, and planning again after a disturbance.
import path from "node:path";
import { button, choose, root, run } from "../tests/browser/harness.mjs";
import { inChromium, petripilot, settle, table, timeClick } from "./harness.mjs";

const example = (id) => path.join(root, `static/examples/${id}.json`);
table(
  "Simulation on the command line",
  ["Example", "Runs", "Time, s", "Memory, MB", "Target"],
  [
    ["fast-or-safe", 100_000, "0.2 s"],
    ["fast-or-safe", 1_000_000, "16 bytes more a run"],
    ["cell", 10_000, ""],
    ["cell", 100_000, "16 bytes more a run"],
  ].map(([id, runs, target]) => {
    const flags = ["--runs", String(runs), "--time-limit", "600"];
    const { answer, seconds, megabytes } = petripilot(["simulate", example(id), ...flags]);
    return [id, answer.runs, seconds.toFixed(2), megabytes.toFixed(1), target];
  }),
);

const TAB = "[data-testid=simulation]";

await inChromium(async (open) => {
  const rows = [];
  for (const [work, selector, target] of [
    ["first figures of 1,000 runs of cell", `${TAB} td b`, 300],
    ["1,000 runs of cell", `${TAB}[aria-busy=false] table`, 3000],
  ]) {
    const { page, context } = await open({ address: "?example=cell" });
    await choose(page, "Analyse", "Simulation");
    await settle(page);
    rows.push([work, (await timeClick(page, button(page.locator(TAB), "Simulate"), selector)).toFixed(0), target]);
    await context.close();
  }
  for (const id of petripilot(["example"]).answer.examples) {
    const step = petripilot(["schedule", example(id)])
      .answer.classes.slice(0, -1)
      .indexOf("D");
    if (step < 0) continue;
    const { page, context } = await open({ address: `?example=${id}`, reducedMotion: "reduce" });
    await run(page);
    for (let fired = 0; fired < step; fired++) await page.keyboard.press(".");
    await settle(page);
    const disturb = page.getByRole("button", { name: /^Let .* happen$/ }).first();
    rows.push([
      `new plan after a disturbance of ${id}`,
      (await timeClick(page, disturb, "[data-testid=changes], [data-testid=ending]")).toFixed(0),
      100,
    ]);
    await context.close();
  }
  table("Under disturbance, in Chromium", ["Work", "Time, ms", "Target, ms"], rows);
});
