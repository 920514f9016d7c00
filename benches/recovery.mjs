// The controller against keeping the order and against foresight, and simulation on small nets where chance can cycle.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { button, openFile, run, tab } from "../tests/browser/harness.mjs";
import { inChromium, instances, mean, petripilot, quantile, settle, table, timeClick } from "./harness.mjs";

/** @typedef {{ machine: string, time: number }[][]} Jobs */
/** @typedef {() => number} Random */

const RUNS = Number(process.env.RUNS ?? 1000);
const NETS = Number(process.env.NETS ?? 150);
const PATIENT = ["--time-limit", "600"];

/** Marsaglia's xorshift, from 0 to 1. @type {(seed: number) => Random} */
function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    for (const shift of [13, -17, 5]) state ^= shift > 0 ? state << shift : state >>> -shift;
    return (Math.imul(state, 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
}

/** @type {(file: string) => Jobs} */
function readShop(file) {
  const lines = readFileSync(file, "utf8").trim().split("\n").slice(1);
  return lines.map((line) =>
    [...line.matchAll(/(\d+)\s+(\d+)/g)].map(([, machine, time]) => ({ machine: `M${machine}`, time: Number(time) })),
  );
}

/** @type {(jobs: Jobs, breakdown?: number[]) => string} */
function routingTable(jobs, breakdown = []) {
  const header = ["job", "step", "machine", "time", "rate", "repair"].slice(0, 4 + breakdown.length);
  const rows = jobs.flatMap((steps, job) =>
    steps.map(({ machine, time }, step) => [`J${job}`, step + 1, machine, time, ...breakdown]),
  );
  return [header, ...rows].join("\n");
}

/** Each step with the work that its breakdowns waste, and their repairs. */
function afterBreakdowns(
  /** @type {Jobs} */ jobs,
  /** @type {number[]} */ [rate, repair],
  /** @type {Random} */ random,
) {
  const lengthen = (/** @type {number} */ time) => {
    for (let lost = 0, lasts; ; lost += lasts + repair) {
      lasts = -Math.log(1 - random()) / rate;
      if (lasts >= time) return Math.round((lost + time) * 100) / 100;
    }
  };
  return jobs.map((steps) => steps.map(({ machine, time }) => ({ machine, time: lengthen(time) })));
}

/** The makespan when steps take their turns in this order, each as soon as its job and its machine are free. */
function keepTheOrder(/** @type {Jobs} */ jobs, /** @type {number[][]} */ order) {
  /** @type {Map<string | number, number>} */
  const free = new Map();
  for (const [job, step] of order) {
    const { machine, time } = jobs[job][step];
    const end = Math.max(free.get(job) ?? 0, free.get(machine) ?? 0) + time;
    free.set(job, end).set(machine, end);
  }
  return Math.max(...free.values());
}

const shops = [
  { name: "ft06", breakdown: [0.005, 3], foreseen: 400 },
  { name: "la01", breakdown: [0.0004, 20], foreseen: 400 },
  { name: "la16", breakdown: [0.0002, 30], foreseen: 0 },
];
table(
  `Mean makespan under breakdowns, ${RUNS} runs`,
  ["Shop", "Keep the order, apart", "`keep-order`", "`refined`", "Gain", "Gain of foresight", "Time, s"],
  shops.map(({ name, breakdown, foreseen }) => {
    const jobs = readShop(instances(new RegExp(`/${name}\\b`))[0].file);
    const refined = (/** @type {string[]} */ [command, ...flags]) =>
      petripilot([command, "-", "--method", "refined", ...PATIENT, ...flags], routingTable(jobs, breakdown));
    const order = refined(["schedule"])
      .answer.firings.map((/** @type {{ transition: string }} */ firing) => /^J(\d+)_(\d+)_on_/.exec(firing.transition))
      .flatMap((/** @type {string[] | null} */ match) => (match ? [[Number(match[1]), Number(match[2]) - 1]] : []));
    assert.equal(order.length, jobs.flat().length);
    const random = seeded(1);
    const samples = Array.from({ length: 20_000 }, () => afterBreakdowns(jobs, breakdown, random));
    const apart = mean(samples.map((sample) => keepTheOrder(sample, order)));
    const optimum = (/** @type {Jobs} */ sample) =>
      petripilot(["schedule", "-", "--method", "best", "--time-limit", "2"], routingTable(sample)).answer.makespan;
    const foresight = samples.slice(0, foreseen).map((sample) => keepTheOrder(sample, order) - optimum(sample));
    const [kept, replanned] = ["keep-order", "replan"].map((policy) =>
      refined(["simulate", "--runs", String(RUNS), "--policy", policy]),
    );
    const [own, better] = [kept, replanned].map(({ answer }) => answer.makespan);
    assert.ok(Math.abs(own.mean - apart) < 2 * own.margin, `${name}: keep-order gives ${own.mean}, not ${apart}`);
    const means = [own, better].map((makespan) => `${makespan.mean.toFixed(1)} ± ${makespan.margin.toFixed(1)}`);
    const gains = [(own.mean - better.mean).toFixed(2), foreseen ? mean(foresight).toFixed(2) : "not computed"];
    return [`${name} (${breakdown.join(", ")})`, apart.toFixed(1), ...means, ...gains, replanned.seconds.toFixed(2)];
  }),
);

/** Up to seven places. No transition makes tokens, and the target is the end of a random walk. */
function randomNet(/** @type {number} */ seed) {
  const random = seeded(seed);
  const upTo = (/** @type {number} */ most) => Math.floor(random() * (most + 1));
  const marking = Array.from({ length: 4 + upTo(3) }, (_, place) => (place ? upTo(2) * upTo(1) : 1 + upTo(2)));
  const places = marking.map((tokens, place) => ({ id: `p${place}`, tokens }));
  const side = (/** @type {number} */ count) => [
    ...new Set(Array.from({ length: count }, () => upTo(places.length - 1))),
  ];
  const steps = Array.from({ length: 4 + upTo(5) }, (_, index) => {
    const inputs = side(1 + upTo(1) * upTo(1));
    const timing = upTo(2) ? { delay: upTo(8) / 2 } : { controllable: false, rate: (1 + upTo(9)) / 20 };
    return { transition: { id: `t${index}`, ...timing }, inputs, outputs: side(inputs.length) };
  });
  for (let left = 3 + upTo(6); left > 0; left--) {
    const enabled = steps.filter(({ inputs }) => inputs.every((place) => marking[place] > 0));
    const { inputs = [], outputs = [] } = enabled[upTo(enabled.length - 1)] ?? {};
    inputs.forEach((place) => marking[place]--);
    outputs.forEach((place) => marking[place]++);
  }
  const arcs = steps.flatMap(({ transition: { id }, inputs, outputs }) => [
    ...inputs.map((place) => ({ from: `p${place}`, to: id })),
    ...outputs.map((place) => ({ from: id, to: `p${place}` })),
  ]);
  const target = Object.fromEntries(marking.map((tokens, place) => [`p${place}`, tokens]).filter(() => upTo(3)));
  return { format: "petripilot", places, transitions: steps.map((step) => step.transition), arcs, target };
}

const endless = {
  format: "petripilot",
  places: [{ id: "todo", tokens: 1 }, { id: "down" }, { id: "done" }],
  transitions: [{ id: "work", delay: 100 }, { id: "fail", controllable: false, rate: 10 }, { id: "mend" }],
  arcs: ["todo work", "work done", "todo fail", "fail down", "down mend", "mend todo"]
    .map((arc) => arc.split(" "))
    .map(([from, to]) => ({ from, to })),
  target: { done: 1 },
};
const small = Array.from({ length: NETS }, (_, seed) => randomNet(seed))
  .filter((net) => Object.keys(net.target).length > 0)
  .map((net) => JSON.stringify(net))
  .filter((net) => petripilot(["classify", "-", "--limit", "150"], net).answer.complete);
const groups = [
  { name: `${small.length} random nets of up to 150 markings`, nets: small },
  { name: "a net in which every run is cut off", nets: [JSON.stringify(endless)] },
];
table(
  "20,000 runs on small nets (target 5 s)",
  ["Nets", "Method", "Median, s", "Slowest, s", "Nets with runs cut off"],
  groups.flatMap(({ name, nets }) =>
    ["mpc", "refined"].map((method) => {
      const flags = ["--runs", "20000", "--method", method, "--time-limit", "60"];
      const results = nets.map((net) => petripilot(["simulate", "-", ...flags], net));
      const times = [0.5, 1].map((share) =>
        quantile(
          results.map((result) => result.seconds),
          share,
        ).toFixed(2),
      );
      return [name, method, ...times, results.filter(({ answer }) => answer.cut_off > 0).length];
    }),
  ),
);

await inChromium(async (open) => {
  const { name, breakdown } = shops[2];
  const folder = mkdtempSync(path.join(tmpdir(), "recovery-"));
  const file = path.join(folder, "shop.json");
  petripilot(
    ["convert", "-", "-o", file],
    routingTable(readShop(instances(new RegExp(`/${name}\\b`))[0].file), breakdown),
  );
  const { page } = await open({ reducedMotion: "reduce" });
  await openFile(page, file, "M0");
  rmSync(folder, { recursive: true });
  await run(page);
  await settle(page);
  await page.getByRole("slider", { name: "Position" }).fill("30.5");
  const disturb = page.getByRole("button", { name: /^Let .* happen$/ }).first();
  const rows = [["new plan after a click", await timeClick(page, disturb, "[data-testid=changes]"), 200]];

  await tab(page, "Simulation").click();
  const view = page.getByTestId("simulation");
  await view.getByLabel("Runs", { exact: true }).fill(String(RUNS));
  await page.keyboard.press("Enter");
  // The buttons that play a run appear once refined has finished, while MPC still holds a worker.
  for (const [work, selector, target] of [
    ["first figures", "[data-testid=policies] tr:first-child td b", 1000],
    [`${RUNS} runs of refined`, ".simulation-play", 10_000],
  ]) {
    rows.push([work, await timeClick(page, button(view, "Simulate"), String(selector)), target]);
  }
  const cells = rows.map(([work, time, target]) => [work, Number(time).toFixed(0), target]);
  table(`${name} with breakdowns, in Chromium`, ["Work", "Time, ms", "Target, ms"], cells);
});
