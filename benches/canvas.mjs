// The canvas on large nets: what a frame costs while dragging, panning and playing, and what opening costs.
import { execFileSync } from "node:child_process";
import { canvas, centre, middleOf, plus } from "../tests/browser/drawing.mjs";
import { button, openFile, run } from "../tests/browser/harness.mjs";
import { inChromium, quantile, table } from "./harness.mjs";

const FRAMES = 100;
const SCRIPT = ["EventDispatch", "FunctionCall", "FireAnimationFrame", "TimerFire", "RunMicrotasks"];

/** Lines of 40 nodes, each with a machine of its own. Jobs run in the first five. */
function lines(nodes, { placed = true } = {}) {
  const net = { format: "petripilot", version: 1, places: [], transitions: [], arcs: [], target: {} };
  const at = (x, y) => (placed ? { x, y } : {});
  for (let line = 0; line < nodes / 40; line++) {
    const [left, top, jobs] = [(line % 2) * 4200, Math.floor(line / 2) * 200, line < 5 ? 1 : 0];
    const place = (step) => `p${line}_${step}`;
    net.places.push({ id: `m${line}`, tokens: 1, ...at(left + 200, top - 90) });
    for (let step = 0; step < 20; step++) {
      net.places.push({ id: place(step), tokens: step ? 0 : jobs, ...at(left + 200 * step, top) });
      if (step === 19) break;
      const id = `t${line}_${step}`;
      net.transitions.push({ id, delay: 1 + ((line + step) % 3), ...at(left + 200 * step + 100, top) });
      net.arcs.push({ from: place(step), to: id }, { from: id, to: place(step + 1) });
    }
    net.arcs.push({ from: `m${line}`, to: `t${line}_0` }, { from: `t${line}_1`, to: `m${line}` });
    if (jobs) net.target[place(19)] = jobs;
  }
  return net;
}

/** Traces `work`. Gives the events of the page's main thread, in order. */
async function trace(page, work) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ["devtools.timeline", "v8.execute", "toplevel"] });
  await work();
  const events = JSON.parse(await browser.stopTracing()).traceEvents;
  const main = events.findLast((event) => event.name === "TimeStamp");
  const timed = events.filter(({ pid, tid }) => pid === main.pid && tid === main.tid);
  return timed.sort((a, b) => a.ts - b.ts || (b.dur ?? 0) - (a.dur ?? 0));
}

/** Processor milliseconds from one mark of `passFrames` to the next, in the outermost events that `counts` accepts. */
function perFrame(events, counts) {
  const frames = [0];
  let end = 0;
  for (const event of events) {
    if (event.name === "TimeStamp") frames.push(0);
    if (event.ts < end || !event.dur || !counts(event)) continue;
    frames[frames.length - 1] += (event.tdur ?? event.dur) / 1000;
    end = event.ts + event.dur;
  }
  return frames;
}

/** Waits for some frames, and marks each in the trace. */
const passFrames = (page, count = 1) =>
  page.evaluate(async (count) => {
    for (let frame = 0; frame < count; frame++) {
      await new Promise(requestAnimationFrame);
      console.timeStamp("frame");
    }
  }, count);

async function wander(page, from, button) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down({ button });
  for (let frame = 1; frame <= FRAMES; frame++) {
    const { x, y } = plus(from, 120 * Math.sin(frame / 8), frame);
    await page.mouse.move(x, y);
    await passFrames(page);
  }
  await page.mouse.up({ button });
}

const WORK = {
  "drag one node": async (page) => {
    const from = await centre(page, "p2_10");
    return () => wander(page, from, "left");
  },
  "drag all nodes": async (page) => {
    await page.keyboard.press("Control+a");
    return WORK["drag one node"](page);
  },
  pan: async (page) => {
    const from = await middleOf(canvas(page));
    return () => wander(page, from, "middle");
  },
  playback: async (page) => {
    await run(page);
    await canvas(page).locator(".travelling-token").first().waitFor({ state: "attached" });
    return () => passFrames(page, 2 * FRAMES);
  },
};

const whole = (page) => page.locator("[data-testid=canvas][aria-busy=false]").waitFor();

async function frameCosts(open, work, nodes) {
  const { page, context } = await open();
  await openFile(page, lines(nodes), "m0");
  await whole(page);
  const events = await trace(page, await WORK[work](page));
  await context.close();
  const script = perFrame(events, ({ name }) => SCRIPT.includes(name));
  const all = perFrame(events, ({ name }) => name.endsWith("RunTask"));
  const costs = [quantile(script, 0.5), quantile(script, 0.95), quantile(all, 0.5)];
  return [work, nodes, script.length, ...costs.map((cost) => cost.toFixed(2))];
}

async function openingCosts(open, nodes) {
  const { page, context } = await open();
  await page.evaluate(() => {
    window.longest = 0;
    const note = (tasks) =>
      tasks.getEntries().forEach(({ duration }) => (window.longest = Math.max(window.longest, duration)));
    new PerformanceObserver(note).observe({ type: "longtask" });
  });
  const [net, started] = [lines(nodes, { placed: false }), performance.now()];
  await openFile(page, net, "m0");
  await whole(page);
  await passFrames(page);
  const seconds = (performance.now() - started) / 1000;
  await page.getByText("Saved in this browser").waitFor();
  await button(page, "Fit the net").hover();
  const session = await context.browser().newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const kilobytes = ({ id }) => Number(execFileSync("ps", ["-o", "rss=", "-p", String(id)]));
  const megabytes = Math.max(...processInfo.filter(({ type }) => type === "renderer").map(kilobytes)) / 1024;
  const longest = await page.evaluate(() => window.longest);
  await context.close();
  return [nodes, seconds.toFixed(2), longest.toFixed(0), megabytes.toFixed(0)];
}

await inChromium(async (open) => {
  const opening = [await openingCosts(open, 2000), await openingCosts(open, 8000)];
  table("Opening and laying out", ["Nodes", "Seconds", "Longest task, ms", "Resident memory of the tab, MB"], opening);
  const rows = [await frameCosts(open, "drag one node", 200)];
  for (const work of Object.keys(WORK)) rows.push(await frameCosts(open, work, 2000));
  const header = [
    "Work",
    "Nodes",
    "Frames",
    "Script, median",
    "Script, 95th percentile",
    "With style and paint, median",
  ];
  table("Processor time per frame, in ms, with the whole net in view", header, rows);
});
