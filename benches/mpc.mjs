// The MPC scheduler with its default options: quality, time and memory.
import { button } from "../tests/browser/harness.mjs";
import {
  inChromium,
  instances,
  literatureNets,
  mean,
  percent,
  petripilot,
  settle,
  table,
  timeClick,
} from "./harness.mjs";

function measure(instance) {
  const { answer, seconds, megabytes } = petripilot(["schedule", instance.file]);
  if (answer.status !== "reached") throw new Error(`${instance.name}: ${answer.reason}`);
  return { ...instance, makespan: answer.makespan, gap: answer.makespan / instance.best - 1, seconds, megabytes };
}

const worst = (results, key) => Math.max(...results.map((result) => result[key]));
const sets = [
  ["literature nets", literatureNets(), "mean gap 15 %; each 1 s, 200 MB"],
  ["ft06, la01 to la05, blocking", instances(/(ft06|la0\d)_blocking/), "each 2 s"],
  ["la16 to la20, blocking", instances(/la[12]\d_blocking/), "each legal"],
  ["job shops", instances(/^jobshop/), "each legal"],
  ["flexible shops", instances(/^flexible/), "each legal"],
];
table(
  "MPC on the command line",
  ["Set", "Nets", "Mean gap", "Slowest, s", "Most memory, MB", "Target"],
  sets.map(([name, set, target]) => {
    const results = set.map(measure);
    const [gap, seconds] = [percent(mean(results.map((result) => result.gap))), worst(results, "seconds").toFixed(2)];
    return [name, results.length, gap, seconds, worst(results, "megabytes").toFixed(0), target];
  }),
);

const million = (done) => ({
  format: "petripilot",
  version: 1,
  places: [{ id: "raw", tokens: 1e6 }, { id: "done" }],
  transitions: [{ id: "work", delay: 1 }],
  arcs: [
    { from: "raw", to: "work" },
    { from: "work", to: "done" },
  ],
  target: { done },
});
table(
  "MPC with a million tokens in one place",
  ["Firings", "Time, s", "Memory, MB"],
  [10, 1e6].map((done) => {
    const { answer, seconds, megabytes } = petripilot(["schedule", "-"], JSON.stringify(million(done)));
    return [answer.firings.length, seconds.toFixed(2), megabytes.toFixed(0)];
  }),
);

await inChromium(async (open) => {
  const rows = [];
  for (const id of petripilot(["example"]).answer.examples) {
    const { page, context } = await open({ address: `?example=${id}` });
    await settle(page);
    const milliseconds = await timeClick(page, button(page.getByRole("banner"), "Run"), "[data-result=fresh]");
    rows.push([id, milliseconds.toFixed(0), 100]);
    await context.close();
  }
  table("From the first click on Run to the result, in Chromium", ["Example", "Time, ms", "Target, ms"], rows);
});
