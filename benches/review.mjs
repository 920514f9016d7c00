// The least lateness of job shops with due dates, and sweeps of a machine.
import { readFileSync } from "node:fs";
import { instances, petripilot, table } from "./harness.mjs";

/**
 * A job shop as a routing table. Each job is due after one and a half times its own work.
 * @param {string} file
 * @returns {string}
 */
function routing(file) {
  const lines = readFileSync(file, "utf8").split("\n");
  const [, ...jobs] = lines.filter((line) => /^\s*\d/.test(line)).map((line) => line.trim().split(/\s+/).map(Number));
  const rows = jobs.flatMap((pairs, job) => {
    const times = pairs.filter((_, index) => index % 2);
    const due = Math.round(1.5 * times.reduce((sum, time) => sum + time));
    return times.map((time, step) => [`J${job + 1}`, step + 1, `M${pairs[2 * step]}`, time, due].join());
  });
  return ["job,step,machine,time,due", ...rows].join("\n");
}

const shops = instances(/^jobshop\/(ft06|la01|la16|la21)\b/).map(({ name, file }) => ({ name, text: routing(file) }));

table(
  "Worst lateness, each job due after 1.5 times its work",
  ["Shop", "Of the fastest plan", "`refined`", "Time, s", "`best`, 2 s", "Lower bound"],
  shops.map(({ name, text }) => {
    /** @param {string[]} flags */
    const schedule = (...flags) => petripilot(["schedule", "-", ...flags], text);
    const fastest = schedule("--method", "refined").answer.lateness;
    const refined = schedule("--objective", "lateness");
    const best = schedule("--objective", "lateness", "--method", "best", "--time-limit", "2").answer.lateness;
    return [
      name,
      fastest.worst,
      refined.answer.lateness.worst,
      refined.seconds.toFixed(2),
      best.worst,
      best.lower_bound,
    ];
  }),
);

table(
  "A sweep of one machine, from 1 to 4 of it",
  ["Shop", "Makespans", "Lower bounds", "Time, s"],
  shops.map(({ name, text }) => {
    const { answer, seconds } = petripilot(["sweep", "-", "--vary", "M4.tokens", "--values", "1,2,3,4"], text);
    /** @param {string} key */
    const list = (key) => answer.points.map((/** @type {Record<string, number>} */ point) => point[key]).join(", ");
    return [name, list("makespan"), list("lower_bound"), seconds.toFixed(2)];
  }),
);
