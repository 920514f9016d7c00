// The state space: `classify` on the command line, and the drawn graph in Chromium.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { button, openFile } from "../tests/browser/harness.mjs";
import { inChromium, petripilot, quantile, sharedFile, table, timeClick } from "./harness.mjs";

const REPEATS = 3;
const kanban = sharedFile("foreign/mcc-Kanban-PT-00005.net");

/** The file's net with its own start as the target, so that every marking must be classed too. */
function withStartAsTarget(file) {
  const folder = mkdtempSync(path.join(tmpdir(), "petripilot-"));
  try {
    petripilot(["convert", file, "-o", path.join(folder, "net.json")]);
    const net = JSON.parse(readFileSync(path.join(folder, "net.json"), "utf8"));
    return JSON.stringify({ ...net, target: Object.fromEntries(net.places.map(({ id, tokens = 0 }) => [id, tokens])) });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function classify(name, target, expected, file, input) {
  const runs = Array.from({ length: REPEATS }, () => petripilot(["classify", file], input));
  const { markings, robust, deadlocks } = runs[0].answer;
  assert.deepEqual([markings, robust, deadlocks], expected);
  const seconds = quantile(
    runs.map((run) => run.seconds),
    0.5,
  );
  return [name, markings.toLocaleString("en"), `${seconds.toFixed(2)} s`, `${runs[0].megabytes.toFixed(0)} MB`, target];
}

table(
  `classify (median of ${REPEATS})`,
  ["Net", "Markings", "Time", "Memory", "Target"],
  [
    classify("s3pr26", "0.2 s", [26_750, 21_581, 120], sharedFile("benchmarks/nets/s3pr26_ezpeleta_cyclic.json")),
    classify("Kanban-5", "5 s, 500 MB", [2_546_432, null, 0], kanban),
    classify("Kanban-5 with a target", "5 s, 500 MB", [2_546_432, 2_546_432, 0], "-", withStartAsTarget(kanban)),
  ],
);

/** Three lines of 4, 5 and 9 parts: 5 × 6 × 10 markings. */
const lines = Object.entries({ a: 4, b: 5, c: 9 });
const threeLines = {
  format: "petripilot",
  version: 1,
  places: [...lines.map(([id, tokens]) => ({ id, tokens })), { id: "done" }],
  transitions: lines.map(([id]) => ({ id: `work_${id}` })),
  arcs: lines.flatMap(([id]) => [
    { from: id, to: `work_${id}` },
    { from: `work_${id}`, to: "done" },
  ]),
  target: { done: 18 },
};

async function drawGraph(open, name, net, id, markings) {
  const { page } = await open();
  await openFile(page, net, id);
  await button(page.getByRole("banner"), "Analyse").click();
  const command = page.getByRole("menu").getByText("State space and boundary of control");
  const built = await timeClick(page, command, `[data-state="${markings - 1}"]`);
  const painted = await page.evaluate(async () => {
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - window.clickedAt;
  });
  assert.equal(await page.locator("[data-state]").count(), markings);
  return [name, markings, `${built.toFixed(0)} ms`, `${painted.toFixed(0)} ms`, "1 s"];
}

await inChromium(async (visit) => {
  const noteClicks = () => addEventListener("click", ({ timeStamp }) => (window.clickedAt = timeStamp), true);
  const open = () => visit({ before: (context) => context.addInitScript(noteClicks) });
  const s3pr19 = JSON.parse(readFileSync(sharedFile("benchmarks/nets/s3pr19_cyclic.json"), "utf8"));
  table(
    "State graph in Chromium, from the click",
    ["Net", "Markings", "Laid out and in the page", "Painted", "Target"],
    [
      await drawGraph(open, "three lines", threeLines, "work_a", 300),
      await drawGraph(open, "s3pr19", s3pr19, s3pr19.places[0].id, 282),
    ],
  );
});
