// The methods `refined` and `best` beside CP-SAT, with equal time and threads, and `refined` in Chromium against native.
// SETS is a pattern of the sets' ids, and of `chromium`; ONLY one of instance names. TIME_LIMIT and THREADS apply to
// `best` and CP-SAT. LANES solvers run at once, by default as many as the cores allow. PYTHON must have ortools.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { openFile, root, run } from "../tests/browser/harness.mjs";
import { inChromium, instances, mean, percent, petripilot, program, quantile, settle, table } from "./harness.mjs";

const { SETS = "", ONLY = "", TIME_LIMIT = "2", THREADS = "1", PYTHON = "python3" } = process.env;
const lanes = Number(process.env.LANES ?? Math.max(1, Math.floor(availableParallelism() / Number(THREADS))));
const limits = ["--time-limit", TIME_LIMIT, "--threads", THREADS];
const wanted = (files) => instances(files).filter(({ name }) => new RegExp(ONLY).test(name));

/** Each has an id, its files, the kind of CP-SAT's model, and the targets of `refined` and `best`. */
const ALL_SETS = [
  ["literature", /^nets\/(?!.*blocking)/, null, "0.5 %, 0.3 s", "all proven"],
  ["la", /^jobshop\/la/, "job-shop", "1.5 %, 0.5 s", "1 %"],
  ["mk", /^flexible\/mk/, "flexible", "3 %, 0.5 s", "4 %"],
  ["blocking", /blocking/, "blocking", "5 %, 0.5 s", "8 %"],
  ["families", /^families/, "net", "6 %, 1 s", "1.5 %"],
  ["j30", /^projects\/j30/, "project", "1 %, 1 s", "0.05 %"],
  ["j60", /^projects\/j60/, "project", "3 %, 1 s", "1 %"],
  ["j120", /^projects\/j120/, "project", "7 %, 1 s", "4 %"],
  ["ta41", /ta41/, "job-shop", "", "10 %"],
  ["ta71", /ta71/, "job-shop", "", "2 %"],
  ["other job shops", /^jobshop\/(ft|abz|orb|ta0)/, "job-shop", "", ""],
  ["kacem", /^flexible\/k/, "flexible", "", ""],
];

async function ours(file, flags) {
  const started = performance.now();
  const command = ["-f", "%M", program, "schedule", file, "--json", ...flags];
  const { stdout, stderr } = await promisify(execFile)("time", command, { maxBuffer: 2 ** 30 });
  const [seconds, kilobytes] = [(performance.now() - started) / 1000, Number(stderr.trim().split("\n").at(-1))];
  return { ...JSON.parse(stdout), seconds, megabytes: kilobytes / 1024 };
}

async function peer(file, kind) {
  const { stdout } = await promisify(execFile)(PYTHON, [path.join(root, "benches/cp_sat.py"), kind, file, ...limits]);
  return JSON.parse(stdout);
}

/** A figure that contradicts a published one is a fault, not a result. */
function checked(result, { name, lower, best }) {
  assert.ok((result.makespan ?? Infinity) >= lower, `${name}: the makespan is below the known bound`);
  assert.ok((result.optimal ? result.makespan : (result.lower_bound ?? 0)) <= best, `${name}: a false bound`);
  return { ...result, gap: result.makespan === null ? null : result.makespan / best - 1 };
}

async function solveAll(nets) {
  const waiting = [...nets];
  const lane = async () => {
    for (let net; (net = waiting.shift());) {
      net.refined = checked(await ours(net.file, ["--method", "refined"]), net);
      net.ours = checked(await ours(net.file, ["--method", "best", ...limits]), net);
      net.peer = net.kind && checked(await peer(net.file, net.kind), net);
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}

const cell = ({ makespan, optimal }) => (makespan === null ? "none" : `${makespan}${optimal ? " proven" : ""}`);
const most = (results, figure) => Math.max(...results.map((result) => result[figure]));
const proven = (results) => results.filter(({ optimal }) => optimal).length;

function meanGap(results) {
  const gaps = results.map(({ gap }) => gap).filter((gap) => gap !== null);
  if (gaps.length === 0) return "no schedule";
  return percent(mean(gaps)) + (gaps.length < results.length ? ` (${results.length - gaps.length} unscheduled)` : "");
}

function summary(results) {
  return [
    meanGap(results),
    proven(results),
    most(results, "seconds").toFixed(2),
    most(results, "megabytes").toFixed(0),
  ];
}

function besidePeer(nets) {
  if (!nets[0].peer) return ["", "", ""];
  const lead = ({ peer, ours }) => Math.sign((peer.makespan ?? 1e99) - (ours.makespan ?? 1e99));
  const tally = [1, 0, -1].map((sign) => nets.filter((net) => lead(net) === sign).length);
  const peers = nets.map(({ peer }) => peer);
  return [meanGap(peers), proven(peers), tally.join(" / ")];
}

async function native() {
  const sets = ALL_SETS.filter(([id]) => new RegExp(SETS).test(id))
    .map(([id, files, kind, ...targets]) => ({ id, targets, nets: wanted(files).map((net) => ({ ...net, kind })) }))
    .filter(({ nets }) => nets.length > 0);
  const all = sets.flatMap(({ nets }) => nets);
  await solveAll(all);
  const header = ["Set", "Nets", "Target", "Mean gap", "Proven", "Most seconds", "Most MB"];
  const row = ({ id, nets }, target, solver) => [id, nets.length, target, ...summary(nets.map((net) => net[solver]))];
  table(
    "refined",
    header,
    sets.map((set) => row(set, set.targets[0], "refined")),
  );
  table(
    `best: ${TIME_LIMIT} s each, threads: ${THREADS}, solvers at once: ${lanes}`,
    [...header, "CP-SAT's gap", "CP-SAT's proven", "Won / tied / lost"],
    sets.map((set) => [...row(set, set.targets[1], "ours"), ...besidePeer(set.nets)]),
  );
  const timed = (result) => (result ? [cell(result), result.seconds.toFixed(2)] : ["", ""]);
  table(
    "Each net",
    ["Net", "Best known", "refined", "Seconds", "best", "Seconds", "Lower bound", "CP-SAT", "Seconds"],
    all.map(({ name, best, refined, ours, peer }) => {
      return [name, best, ...timed(refined), ...timed(ours), ours.lower_bound, ...timed(peer)];
    }),
  );
}

/** Runs in the page: times the first job after a click on Run, to its last reply. */
function timeSearches() {
  let [isArmed, timing] = [false, null];
  addEventListener(
    "click",
    ({ target }) => (isArmed = /^Run\b/.test(target.closest("button")?.textContent.trim())),
    true,
  );
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    if (message instanceof Uint8Array && timing?.worker === this) this.removeEventListener("message", timing.note);
    if (message instanceof Uint8Array && isArmed) {
      const began = performance.now();
      [isArmed, timing] = [false, { worker: this, note: ({ timeStamp }) => (window.searched = timeStamp - began) }];
      this.addEventListener("message", timing.note);
    }
    post.call(this, message);
  };
}

/** `refined` does the same work in both: beam search, tabu search, reinsertion, and the genetic algorithm. */
async function chromium() {
  const [nets, rows] = [wanted(/cell19_88|la21\.txt|la16_blocking|j12016/), []];
  const median = (values) => quantile(values, 0.5);
  await inChromium(async (open) => {
    for (const { name, file } of nets) {
      const [native, inPage] = [[], []];
      for (let round = 0; round < 3; round++) {
        const result = await ours(file, ["--method", "refined"]);
        native.push(result.seconds - petripilot(["check", file]).seconds);
        const { page, context } = await open({
          address: "?example=fast-or-safe",
          reducedMotion: "reduce",
          before: (it) => it.addInitScript(timeSearches),
        });
        await openFile(page, file);
        await page.waitForFunction(() => !document.querySelector("[data-node=load_fast]"));
        await settle(page);
        await run(page);
        assert.equal(parseFloat(await page.getByTestId("makespan").textContent()), result.makespan);
        inPage.push((await page.evaluate(() => window.searched)) / 1000);
        await context.close();
      }
      const [here, there] = [native, inPage].map(median);
      rows.push([name, here.toFixed(2), there.toFixed(2), (there / here).toFixed(2)]);
    }
  });
  table("refined in Chromium (median of 3)", ["Net", "Native, s", "Chromium, s", "Ratio (target 2)"], rows);
}

await native();
if (new RegExp(SETS).test("chromium")) await chromium();
