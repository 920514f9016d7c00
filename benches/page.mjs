// The page as a whole: download, first visit, a sweep, and a Gantt chart of 2,000 bars.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { button, choose, dist, openFile, run } from "../tests/browser/harness.mjs";
import { inChromium, quantile, sharedFile, table, timeClick } from "./harness.mjs";

const still = { reducedMotion: "reduce" };
const ms = (time) => `${time.toFixed(0)} ms`;

function download() {
  const kilobytes = (pattern) => {
    const files = readdirSync(dist).filter((file) => pattern.test(file));
    return (
      files.reduce((sum, file) => sum + gzipSync(readFileSync(path.join(dist, file)), { level: 9 }).length, 0) / 1000
    );
  };
  const [page, worker] = [kilobytes(/^(page|index)/), kilobytes(/^worker/)];
  table(
    "Download, gzipped",
    ["Page", "Worker", "Together"],
    [[page, worker, page + worker].map((size) => `${size.toFixed(0)} KB`)],
  );
}

async function sweep(open) {
  const { page } = await open({ ...still, address: "?example=cell" });
  await choose(page, "Analyse", "Sweep a value");
  await page.getByLabel("Value to sweep").selectOption("Tokens in lathe");
  await page.getByLabel("To", { exact: true }).fill("10");
  return ms(await timeClick(page, button(page, "Start the sweep"), "[data-testid=sweep][data-done]"));
}

async function largeGantt(open) {
  const { page } = await open();
  await openFile(page, sharedFile("benchmarks/jobshop/ta71.txt"));
  await page.waitForFunction(() => document.querySelectorAll("[data-node]").length > 100);
  await run(page);
  await page.waitForTimeout(3000);
  const gaps = await page.evaluate(async () => {
    const times = [];
    while (times.length < 301) times.push(await new Promise(requestAnimationFrame));
    return times.slice(1).map((time, index) => time - times[index]);
  });
  const bars = await page.locator("[data-firing]").count();
  return [
    `Playback with ${bars} bars: time between frames, median and 95th percentile`,
    `${ms(quantile(gaps, 0.5))}, ${ms(quantile(gaps, 0.95))}`,
  ];
}

/** The host shares 10 Mbit/s among all that it sends, so that the worker's files are slowed too. */
async function firstVisit(open) {
  await (await open()).context.close();
  const { page } = await open(still);
  const drawn = await page.evaluate(() => performance.now());
  await run(page);
  return `${ms(drawn)}, ${ms(await page.evaluate(() => performance.now()))}`;
}

download();
table(
  "The page in Chromium",
  ["Work", "Measured"],
  [
    [
      "First visit at 10 Mbit/s: until the net is drawn, and until Run has given a result",
      await inChromium(firstVisit, { gzip: true, megabits: 10 }),
    ],
    ["Sweep of ten values on the cell", await inChromium(sweep)],
    await inChromium(largeGantt),
  ],
);
