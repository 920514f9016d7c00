// The time limit on nets near the largest size allowed. ONLY is a pattern of their ids, LIMITS a list of seconds.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { petripilot, table } from "./harness.mjs";

const { ONLY = "", LIMITS = "1 3" } = process.env;

let seed = 1;
const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const shuffled = (count) =>
  times(count, (index) => [below(1e9), index])
    .sort((a, b) => a[0] - b[0])
    .map(([, index]) => index);

function routing(jobs, machines, header = "", more = () => "") {
  const route = (job) =>
    shuffled(machines).map((machine, step) => `J${job},${step + 1},M${machine},${1 + below(99)}${more(job)}`);
  return [`job,step,machine,time${header}`, ...times(jobs, route).flat()].join("\n");
}

function project(count) {
  const later = (job) => [...new Set(times(2, () => job + 1 + below(200)))].filter((next) => next <= count);
  const links = times(count, (index) => later(index + 1)).map((next, index) => [index + 1, 1, next.length, ...next]);
  const requests = times(count, (index) => [index + 1, 1, 1 + below(10), ...times(4, () => below(10))]);
  const block = (heading, rows) => `${heading}:\n${rows.map((row) => row.join(" ")).join("\n")}\n****\n`;
  const pools = [["R 1 R 2 R 3 R 4"], [30, 30, 30, 30]];
  return (
    block("PRECEDENCE RELATIONS", links) +
    block("REQUESTS/DURATIONS", requests) +
    block("RESOURCEAVAILABILITIES", pools)
  );
}

function chain(steps, tokens) {
  return JSON.stringify({
    format: "petripilot",
    version: 1,
    places: times(steps + 1, (index) => ({ id: `p${index}`, tokens: index ? 0 : tokens })),
    transitions: times(steps, (index) => ({ id: `t${index}`, delay: 1 + below(9) })),
    arcs: times(steps, (index) => [
      { from: `p${index}`, to: `t${index}` },
      { from: `t${index}`, to: `p${index + 1}` },
    ]).flat(),
    target: { [`p${steps}`]: tokens },
  });
}

const NETS = [
  ["chain", "a chain of 24,000 steps", chain(24000, 1)],
  ["shop", "1,000 jobs on 24 machines", routing(1000, 24)],
  ["blocking", "300 jobs on 30 machines, no buffers", routing(300, 30), "--no-buffers"],
  ["setups", "300 jobs on 15 machines, with set-ups", routing(300, 15, ",family,setup", (job) => `,F${job % 9},20`)],
  ["project", "a project of 7,000 activities", project(7000)],
  ["lot", "5,000 parts through 10 steps", routing(5, 10, ",quantity", () => ",1000")],
  ["million", "a million firings", chain(4, 250000)],
].filter(([id]) => new RegExp(ONLY).test(id));

const folder = mkdtempSync(path.join(tmpdir(), "petripilot-"));
const methods = ["mpc", "refined", "best"];
const rows = NETS.flatMap(([id, name, text, ...flags]) => {
  const file = path.join(folder, id);
  writeFileSync(file, text);
  return LIMITS.split(" ").map((limit) => {
    const measure = (method) => {
      const command = ["schedule", file, ...flags, "--method", method, "--time-limit", limit];
      const { answer, seconds, megabytes } = petripilot(command);
      const found = answer.makespan === null ? answer.status : `${answer.makespan} ≥ ${answer.lower_bound ?? "?"}`;
      return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB: ${found}`;
    };
    return [name, limit, ...methods.map(measure)];
  });
});
rmSync(folder, { recursive: true });
table("The whole command, reading and printing included", ["Net", "Limit, s", ...methods], rows);
