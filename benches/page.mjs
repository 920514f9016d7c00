// The page as a whole: download, first visit, a sweep, and a Gantt chart of 2,000 bars.
import { button, choose, openFile, run } from "../tests/browser/harness.mjs";
import { inChromium, quantile, sharedFile, table, timeClick } from "./harness.mjs";

const still = { reducedMotion: "reduce" };
const ms = (time) => `${time.toFixed(0)} ms`;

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

/** Runs in the page: presses Run as soon as the net is drawn, and notes both moments. */
function runAtOnce() {
  const seen = (window.seen = {});
  new MutationObserver(() => {
    const start = [...document.querySelectorAll("header button")].find((it) => it.textContent.trim() === "Run");
    if (!seen.drawn && start && document.querySelector("[data-node]")) {
      seen.drawn = performance.now();
      requestAnimationFrame(() => setTimeout(() => start.click()));
    }
    if (document.querySelector("[data-result=fresh]")) seen.result ??= performance.now();
  }).observe(document, { subtree: true, childList: true, attributes: true });
}

/** The host shares 10 Mbit/s among all that it sends, so that the workers' files are slowed too. */
async function firstVisit(open) {
  const visits = [];
  // The first one warms up browser and host.
  for (let visit = 0; visit <= 3; visit++) {
    const began = Date.now();
    const before = (context) => context.addInitScript(runAtOnce);
    const { page, context, site } = await open({ ...still, serviceWorkers: "allow", before });
    await page.waitForFunction(() => window.seen.result && navigator.serviceWorker.controller);
    const seen = await page.evaluate(() => ({ ...window.seen, origin: performance.timeOrigin }));
    await context.close();
    visits.push({ ...seen, sent: site.sent.filter(({ at }) => at >= began) });
  }
  const { sent, origin, result } = visits.at(-1);
  const kilobytes = (files) => `${(files.reduce((sum, { bytes }) => sum + bytes, 0) / 1000).toFixed(0)} KB`;
  const median = (moment) =>
    ms(
      quantile(
        visits.slice(1).map((visit) => visit[moment]),
        0.5,
      ),
    );
  const first = sent.filter(({ at }) => at <= origin + result);
  return [
    ["Gzipped download before the first result", kilobytes(first)],
    ["Afterwards, for the full worker and for offline use", kilobytes(sent.filter((file) => !first.includes(file)))],
    ["First visit at 10 Mbit/s, until the net is drawn (median of 3)", median("drawn")],
    ["The same, until Run has given a result", median("result")],
  ];
}

table(
  "The page in Chromium",
  ["Work", "Measured"],
  [
    ...(await inChromium(firstVisit, { gzip: true, megabits: 10 })),
    ["Sweep of ten values on the cell", await inChromium(sweep)],
    await inChromium(largeGantt),
  ],
);
