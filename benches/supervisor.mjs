// Verdicts and supervisors: on the command line, and in Chromium.
import assert from "node:assert/strict";
import { button, openFile } from "../tests/browser/harness.mjs";
import { inChromium, petripilot, sharedFile, table, timeClick } from "./harness.mjs";

/** @param {string} name */
const cell = (name) => sharedFile(`benchmarks/nets/${name}.json`);

/**
 * @param {string} name
 * @param {string} target
 */
function supervise(name, target) {
  const { answer, seconds } = petripilot(["supervise", cell(name)]);
  assert.equal(answer.kept, answer.admissible);
  const kept = `${answer.kept.toLocaleString("en")} of ${answer.markings.toLocaleString("en")}`;
  return [
    name,
    kept,
    answer.monitors.length,
    answer.fewest ? "proven" : "not proven",
    `${seconds.toFixed(2)} s`,
    target,
  ];
}

table(
  "supervise",
  ["Net", "Markings kept", "Monitors", "Fewest", "Time", "Target"],
  [
    supervise("s3pr19_cyclic", "205, 2 monitors, 0.2 s"),
    supervise("s3pr26_ezpeleta_cyclic", "21,581, 5 monitors, 3 s"),
  ],
);

const { answer, seconds, megabytes } = petripilot(["properties", sharedFile("foreign/mcc-Kanban-PT-00005.net")]);
const { bounded, safe, deadlock_free, live, reversible } = answer;
assert.deepEqual([bounded, safe, deadlock_free, live, reversible], [true, false, true, true, true]);
table(
  "properties",
  ["Net", "Markings", "Time", "Memory", "Target"],
  [
    [
      "Kanban-5",
      answer.markings.toLocaleString("en"),
      `${seconds.toFixed(2)} s`,
      `${megabytes.toFixed(0)} MB`,
      "8 s, 500 MB",
    ],
  ],
);

await inChromium(async (visit) => {
  const { page } = await visit();
  await openFile(page, cell("s3pr26_ezpeleta_cyclic"), "p26");
  await button(page.getByRole("banner"), "Analyse").click();
  const waited = await timeClick(page, page.getByRole("menu").getByText("Add a supervisor"), "button.interlock");
  const result = await page.getByTestId("supervisor").locator("h3").innerText();
  table(
    "The supervisor in Chromium, from the click",
    ["Net", "Result", "Time", "Target"],
    [["s3pr26_ezpeleta_cyclic", result, `${(waited / 1000).toFixed(2)} s`, "6 s"]],
  );
});
