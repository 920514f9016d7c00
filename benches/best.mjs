// The method `best` beside CP-SAT, with equal time and threads, and the same search in Chromium against native.
// ONLY is a pattern of instance names; TIME_LIMIT and THREADS apply to both solvers; PYTHON must have ortools.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { button, openFile, root, run } from "../tests/browser/harness.mjs";
import { inChromium, instances, literatureNets, mean, percent, petripilot, quantile, table } from "./harness.mjs";

const { ONLY = "", TIME_LIMIT = "2", THREADS = "1", PYTHON = "python3" } = process.env;
const limits = ["--time-limit", TIME_LIMIT, "--threads", THREADS];
const wanted = (rows) => rows.filter(({ name }) => new RegExp(ONLY).test(name));

const SETS = [
  { title: "la01 to la40", kind: "job-shop", files: /^jobshop\/la/, target: "1 %" },
  { title: "mk01 to mk10", kind: "flexible", files: /^flexible\/mk/, target: "4 %" },
  { title: "ta41", kind: "job-shop", files: /ta41/, target: "10 %" },
  { title: "ta71", kind: "job-shop", files: /ta71/, target: "2 %" },
  { title: "Blocking shops", kind: "blocking", files: /blocking/, target: "8 %" },
  { title: "Other job shops", kind: "job-shop", files: /^jobshop\/(ft|abz|orb|ta0)/, target: "" },
  { title: "k1 to k4", kind: "flexible", files: /^flexible\/k/, target: "" },
];

function ours(file, flags = limits) {
  const { answer, seconds, megabytes } = petripilot(["schedule", file, "--method", "best", ...flags]);
  return { ...answer, seconds, megabytes };
}

function peer(file, kind) {
  return JSON.parse(execFileSync(PYTHON, [path.join(root, "benches/cp_sat.py"), kind, file, ...limits]));
}

/** A figure that contradicts a published one is a fault, not a result. */
function checked(result, { name, lower, best }) {
  assert.ok((result.makespan ?? Infinity) >= lower, `${name}: the makespan is below the known bound`);
  assert.ok((result.optimal ? result.makespan : (result.lower_bound ?? 0)) <= best, `${name}: a false bound`);
  return { ...result, gap: result.makespan === null ? null : result.makespan / best - 1 };
}

const cell = ({ makespan, optimal }) => (makespan === null ? "none" : `${makespan}${optimal ? " proven" : ""}`);

function meanGap(results) {
  const gaps = results.map(({ gap }) => gap).filter((gap) => gap !== null);
  if (gaps.length === 0) return "no schedule";
  return percent(mean(gaps)) + (gaps.length < results.length ? ` (${results.length - gaps.length} unscheduled)` : "");
}

function literature() {
  const rows = wanted(literatureNets()).map((net) => {
    const result = checked(ours(net.file), net);
    return [net.name, net.best, cell(result), result.seconds.toFixed(2), result.megabytes.toFixed(0)];
  });
  table("Literature nets", ["Net", "Optimum", "Makespan", "Seconds", "MB"], rows);
}

function shops() {
  const sets = SETS.map((set) => ({ ...set, shops: wanted(instances(set.files)) })).filter((set) => set.shops.length);
  for (const shop of sets.flatMap(({ shops, kind }) => shops.map((shop) => Object.assign(shop, { kind })))) {
    shop.ours = checked(ours(shop.file), shop);
    shop.peer = checked(peer(shop.file, shop.kind), shop);
  }
  const summary = sets.map(({ title, target, shops }) => {
    const both = (figure) => ["ours", "peer"].map((solver) => figure(shops.map((shop) => shop[solver])));
    const lead = (shop) => Math.sign((shop.peer.makespan ?? 1e99) - (shop.ours.makespan ?? 1e99));
    const tally = [1, 0, -1].map((sign) => shops.filter((shop) => lead(shop) === sign).length);
    const proven = both((results) => results.filter(({ optimal }) => optimal).length);
    const most = (figure) => Math.max(...shops.map((shop) => shop.ours[figure]));
    return [
      title,
      target,
      ...both(meanGap),
      tally.join(" / "),
      ...proven,
      most("seconds").toFixed(2),
      most("megabytes").toFixed(0),
    ];
  });
  const header = [
    "Set",
    "Target gap",
    "Mean gap",
    "CP-SAT's",
    "Won / tied / lost",
    "Proven",
    "CP-SAT's",
    "Most seconds",
    "Most MB",
  ];
  table(`Shops: ${TIME_LIMIT} s each, threads: ${THREADS}`, header, summary);
  const each = sets
    .flatMap(({ shops }) => shops)
    .map(({ name, best, ours, peer }) => {
      return [name, best, cell(ours), ours.lower_bound, ours.seconds.toFixed(2), cell(peer), peer.seconds.toFixed(2)];
    });
  table("Each shop", ["Shop", "Best known", "Makespan", "Lower bound", "Seconds", "CP-SAT", "Seconds"], each);
}

/** Runs in the page: keeps it to one worker, and times the first job after a click on Improve, to its last reply. */
function timeSearches() {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 });
  let [isArmed, timing] = [false, null];
  addEventListener("click", ({ target }) => (isArmed = target.textContent.trim() === "Improve"), true);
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

/** Searches that end with a proof do the same work in both: layers, tabu search, reinsertion and ranking. */
async function chromium() {
  const [nets, rows] = [wanted(instances(/cell19_88|ta71|la03_blocking|la19\.txt/)), []];
  const median = (values) => quantile(values, 0.5);
  await inChromium(async (open) => {
    for (const { name, file } of nets) {
      const [native, inPage] = [[], []];
      for (let round = 0; round < 3; round++) {
        const result = ours(file, []);
        native.push(result.seconds - petripilot(["check", file]).seconds);
        const { page, context } = await open({
          address: "?example=fast-or-safe",
          reducedMotion: "reduce",
          before: (it) => it.addInitScript(timeSearches),
        });
        await openFile(page, file);
        await page.waitForFunction(() => !document.querySelector("[data-node=load_fast]"));
        await run(page);
        await button(page.getByTestId("improvement"), "Improve").click();
        await page.locator("[data-testid=improvement][data-state=optimal]").waitFor();
        inPage.push((await page.evaluate(() => window.searched)) / 1000);
        assert.equal(parseFloat(await page.getByTestId("makespan").textContent()), result.makespan);
        await context.close();
      }
      const [here, there] = [native, inPage].map(median);
      rows.push([name, here.toFixed(2), there.toFixed(2), (there / here).toFixed(2)]);
    }
  });
  table("The same search in Chromium (median of 3)", ["Net", "Native, s", "Chromium, s", "Ratio (target 2)"], rows);
}

literature();
shops();
await chromium();
