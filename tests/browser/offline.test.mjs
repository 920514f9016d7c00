import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { appendFile, cp, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { dist, eventually, findChromium, root } from "./harness.mjs";
import { press, run, visit } from "./puppet.mjs";

const workerScript = readdirSync(dist).find((name) => /^worker-.*\.js$/.test(name));

/** A visit to a host of its own, once the service worker has taken the page over. */
async function installed(t) {
  // Chromium refuses to start its sandbox as root.
  const args = ["--disable-gpu", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
  const session = await visit(t, { executablePath: findChromium(), args });
  await session.page.waitForFunction(() => navigator.serviceWorker.controller);
  return session;
}

/** A copy of the build whose page and worker both carry a mark. */
async function nextRelease(t, script = "window.release = 2") {
  const folder = await mkdtemp(path.join(tmpdir(), "petripilot-release-"));
  t.after(() => rm(folder, { recursive: true }));
  await cp(dist, folder, { recursive: true });
  await appendFile(path.join(folder, "index.html"), `<script>${script}</script>`);
  await appendFile(path.join(folder, workerScript), "\n// release 2");
  execFileSync("cargo", ["run", "--quiet", "--package", "petripilot-site", folder], { cwd: root });
  return folder;
}

const releases = (page) =>
  page.evaluate(
    async (script) => ({
      page: window.release ?? 1,
      worker: (await (await fetch(script)).text()).includes("release 2") ? 2 : 1,
    }),
    workerScript,
  );

/** Looks for a new release, and gives the state that its install ends in. */
const update = (page) =>
  page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    await new Promise((changed) => installing.addEventListener("statechange", changed));
    return installing.state;
  });

test("after one visit the page runs offline, and can be installed", async (t) => {
  const { page, site, faults } = await installed(t);
  const { errors, data } = await (await page.createCDPSession()).send("Page.getAppManifest");
  assert.deepEqual([errors, JSON.parse(data).display], [[], "standalone"]);
  site.close();
  await page.goto(`${site.url}?example=fast-or-safe`);
  await run(page);
  await press(page, "Share");
  await page.waitForSelector("input[aria-label=Link]");
  for (const { src } of JSON.parse(data).icons)
    assert.ok(await page.evaluate(async (src) => (await fetch(src)).ok, src));
  assert.deepEqual(faults, []);
});

test("a lost cache refills at the next visit", async (t) => {
  const { page, site } = await installed(t);
  const cached = () =>
    page.evaluate(async () => {
      const [name] = await caches.keys();
      return name ? (await (await caches.open(name)).keys()).length : 0;
    });
  await page.evaluate(async () => caches.delete((await caches.keys())[0]));
  await page.reload();
  await eventually(cached, readdirSync(dist, { recursive: true }).filter(path.extname).length - 1);
  site.close();
  await page.reload();
  await run(page);
});

for (const [way, takeOver] of [
  ["its offer", (page) => press(page, "Reload")],
  ["a reload", (page) => page.evaluate(() => location.reload())],
]) {
  test(`a new release waits, then takes over whole on ${way}`, async (t) => {
    const { page, site } = await installed(t);
    site.folder = await nextRelease(t);
    assert.equal(await update(page), "installed");
    await page.waitForSelector("::-p-text(A new version of PetriPilot is ready.)");
    assert.deepEqual(await releases(page), { page: 1, worker: 1 });
    await takeOver(page);
    await eventually(() => releases(page), { page: 2, worker: 2 });
    await eventually(() => page.evaluate(async () => (await caches.keys()).length), 1);
    await run(page);
  });
}

test("a release that is half uploaded does not take over", async (t) => {
  const { page, site } = await installed(t);
  site.folder = await nextRelease(t);
  await cp(path.join(dist, workerScript), path.join(site.folder, workerScript));
  assert.equal(await update(page), "redundant");
  await page.reload();
  assert.deepEqual(await releases(page), { page: 1, worker: 1 });
});

test("under trunk serve the page gives up its offline copy", async (t) => {
  const { page, site } = await installed(t);
  site.folder = await nextRelease(t, "window.socket = '.well-known/trunk/ws'");
  await update(page);
  await press(page, "Reload");
  await eventually(() => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length), 0);
});
