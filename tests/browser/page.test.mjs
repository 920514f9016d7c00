import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { button, choose, dist, eventually, laptop, pageTests, phone, root, run, tablet } from "./harness.mjs";

const pageTest = pageTests();

for (const [name, screen] of Object.entries({ laptop, tablet, phone })) {
  pageTest(`a result fits a ${name}`, { ...screen, address: "?example=cell" }, async ({ page }) => {
    await run(page);
    const { width, height } = screen.viewport;
    for (const part of [
      button(page, "Run"),
      ...["canvas", "makespan", "risk", "trajectory"].map((id) => page.getByTestId(id)),
    ]) {
      const box = await part.boundingBox();
      assert.ok(box.x >= 0 && box.x + box.width <= width + 1 && box.y + box.height <= height + 1, String(part));
    }
  });
}

pageTest("the manual opens from the page, and its links lead somewhere", async ({ page, context }) => {
  const [manual] = await Promise.all([context.waitForEvent("page"), choose(page, "Help", "Manual")]);
  await manual.getByRole("heading", { name: "PetriPilot manual" }).waitFor();
  const broken = await manual.locator("a").evaluateAll(async (links) => {
    const works = async ({ href, hash }) =>
      href.split("#")[0] === location.href
        ? document.getElementById(hash.slice(1))
        : !href.startsWith(location.origin) || (await fetch(href)).ok;
    return (await Promise.all(links.map(async (link) => ((await works(link)) ? [] : [link.href])))).flat();
  });
  assert.deepEqual(broken, []);
});

pageTest(
  "a page whose worker has left the host asks for a reload",
  { before: (context) => context.route("**/worker_bg-*.wasm", (route) => route.fulfill({ status: 404 })) },
  async ({ page }) => {
    await button(page, "Share").click();
    await page.getByRole("dialog").getByText("PetriPilot has been updated. Reload the page").waitFor();
  },
);

pageTest(
  "a worker that cannot be downloaded is reported",
  { before: (context) => context.route(/\/(starter|worker_bg)-/, (route) => route.abort()) },
  async ({ page, faults }) => {
    await button(page, "Run").click();
    await page.getByRole("tabpanel", { name: "Result" }).getByText("could not be loaded. Reload the page").waitFor();
    assert.deepEqual(
      faults.splice(0).filter((fault) => !fault.includes("Failed to fetch")),
      [],
    );
  },
);

pageTest(
  "Run needs no full worker, and that is fetched again after a failure",
  { before: (context) => context.route("**/worker_bg-*.wasm", (route) => route.abort()) },
  async ({ page, context }) => {
    await run(page);
    assert.equal(await page.getByTestId("makespan").textContent(), "5 min");
    await context.unrouteAll();
    await button(page, "Share").click();
    await button(page, "Copy link").waitFor();
  },
);

pageTest("the full worker takes over from the starter", async ({ page }) => {
  const running = () => page.workers().map((worker) => path.basename(worker.url()).split("-")[0]);
  await eventually(running, ["worker"]);
  await run(page);
  assert.equal(await page.getByTestId("makespan").textContent(), "5 min");
  assert.ok(!running().includes("starter"));
});

test("every file's name carries a hash, but for the addresses that are remembered", async () => {
  const files = (await readdir(dist, { recursive: true })).filter(path.extname);
  const plain = files.filter((name) => !/-[0-9a-f]{12,}[._]/.test(name)).sort();
  assert.deepEqual(plain, ["index.html", "manifest.webmanifest", "manual.html", "net.schema.json", "sw.js"]);
});

test("exports use the colours of the light theme", async () => {
  const [theme, ink] = await Promise.all(
    ["static/css/theme.css", "src/picture/ink.rs"].map((file) => readFile(path.join(root, file), "utf8")),
  );
  const swatches = [...ink.matchAll(/\("([\w-]+)", 0x(\w{6})\)/g)];
  assert.ok(swatches.length > 20);
  for (const [, name, colour] of swatches) assert.equal(theme.match(`--${name}: #(\\w+)`)[1], colour, name);
});

pageTest("a change in the canvas restyles only what changed", { address: "?example=cell" }, async (session) => {
  const { page, context } = session;
  await context.browser().startTracing(page, { categories: ["devtools.timeline"] });
  const drawn = await page.evaluate(() => {
    const world = document.querySelector(".world");
    world.getBoundingClientRect();
    console.timeStamp("change");
    world.insertAdjacentHTML("beforeend", '<g class="node-label"><text>new</text></g>');
    world.getBoundingClientRect();
    return world.querySelectorAll("*").length;
  });
  const events = JSON.parse(await context.browser().stopTracing()).traceEvents.sort((a, b) => a.ts - b.ts);
  const later = events.slice(events.findIndex(({ name }) => name === "TimeStamp"));
  const { elementCount } = later.find(({ name }) => name === "UpdateLayoutTree").args;
  assert.ok(elementCount < drawn / 2, `${elementCount} of ${drawn}`);
});
