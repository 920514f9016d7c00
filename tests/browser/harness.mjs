// Serves dist/ under a sub-path and drives it in Chromium. Shared by the browser tests and benchmarks.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { mkdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dist = path.join(root, "dist");
export const shared = process.env.PETRIPILOT_SHARED;
export const needsShared = { skip: !shared && "needs PETRIPILOT_SHARED" };

export const laptop = { viewport: { width: 1366, height: 768 } };
export const tablet = { viewport: { width: 820, height: 1180 }, hasTouch: true, isMobile: true };
export const phone = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

const SUB_PATH = "/course/petripilot/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
  ".png": "image/png",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
};

/** The first of `names` on PATH, unless the environment variable `setting` names a program. */
export function findProgram(setting, names) {
  const folders = process.env.PATH.split(path.delimiter);
  const found = names.flatMap((name) => folders.map((folder) => path.resolve(folder, name))).find(existsSync);
  return process.env[setting] ?? found;
}

/** A static host. `site.folder` may be changed while it runs, as a new release would. `site.sent` logs gzipped files. */
export async function serve({ folder = dist, gzip = false, megabits = Infinity } = {}) {
  const zipped = new Map();
  let lineFreeAt = 0;
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const file = path.join(site.folder, pathname.slice(SUB_PATH.length) || "index.html");
    const body = pathname.startsWith(SUB_PATH) && (await readFile(file).catch(() => null));
    if (!body) return response.writeHead(404).end();
    response.setHeader("content-type", TYPES[path.extname(file)] ?? "application/octet-stream");
    if (!gzip) return response.end(body);
    if (!zipped.has(file)) zipped.set(file, gzipSync(body));
    lineFreeAt = Math.max(lineFreeAt, Date.now()) + (zipped.get(file).length * 8) / megabits / 1000;
    await new Promise((sent) => setTimeout(sent, lineFreeAt - Date.now()));
    response.setHeader("cache-control", "max-age=600");
    response.setHeader("content-encoding", "gzip").end(zipped.get(file));
    site.sent.push({ name: path.basename(file), bytes: zipped.get(file).length, at: Date.now() });
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const site = {
    folder,
    sent: [],
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
    close: () => server.close().closeAllConnections(),
  };
  return site;
}

export function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onMac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
  const executablePath = findProgram("CHROMIUM", [...names, onMac]);
  assert.ok(executablePath, "Install Chromium, or set CHROMIUM to its path.");
  return executablePath;
}

export const launch = () => chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });

/** A first visit, in a profile of its own. `faults` collects uncaught errors and requests to other hosts. */
export async function visit(browser, site, { address = "", before, ...options } = {}) {
  const context = await browser.newContext({ ...laptop, serviceWorkers: "block", ...options });
  const faults = [];
  context.setDefaultTimeout(60_000);
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("request", (request) => {
    if (/^http/.test(request.url()) && !request.url().startsWith(site.url)) faults.push(`requested ${request.url()}`);
  });
  await before?.(context);
  const page = await context.newPage();
  await page.goto(site.url + address);
  await page.locator(".app").waitFor();
  return { page, context, site, faults };
}

/** Call once per test file. Gives `pageTest(name, [options], async ({ page, context, site, faults }) => …)`. */
export function pageTests() {
  let started;
  after(async () => {
    const [browser, site] = (await started) ?? [];
    await browser?.close();
    site?.close();
  });
  return (name, ...rest) => {
    const [{ skip, ...options }, body] = rest.length === 1 ? [{}, ...rest] : rest;
    test(name, { skip }, async () => {
      const session = await visit(...(await (started ??= Promise.all([launch(), serve()]))), options);
      try {
        await body(session);
        assert.deepEqual(session.faults, []);
      } catch (error) {
        await screenshot(session.page, `failed ${name}`).catch(() => {});
        throw session.faults.length ? new Error(session.faults.join("\n"), { cause: error }) : error;
      } finally {
        await session.context.close();
      }
    });
  };
}

/** Into tests/browser/results/. */
export async function screenshot(page, name) {
  const folder = path.join(root, "tests/browser/results");
  await mkdir(folder, { recursive: true });
  await page.screenshot({ path: path.join(folder, `${name.replace(/\W+/g, "-")}.png`) });
}

export const button = (within, name) => within.getByRole("button", { name, exact: true });
export const tab = (page, name) => page.getByRole("tab", { name, exact: true });
export const node = (page, id) => page.getByTestId("canvas").locator(`[data-node=${JSON.stringify(id)}]`);

/** Chooses a command from a menu of the top bar. */
export async function choose(page, menu, item) {
  await button(page.getByRole("banner"), menu).click();
  await page.getByRole("menu").getByText(item, { exact: true }).click();
}

/** Opens a file by its path, or a net given as an object, and waits for one of its nodes if `id` is given. */
export async function openFile(page, file, id) {
  const inMemory = () => ({
    name: "net.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(file)),
  });
  await page
    .locator("input[type=file]")
    .setInputFiles(typeof file === "string" ? path.resolve(root, file) : inMemory());
  if (id) await node(page, id).first().waitFor({ state: "attached" });
}

/** Presses Run and waits for its result. */
export async function run(page) {
  await button(page.getByRole("banner"), "Run").click();
  await page.locator("[data-result=fresh]").waitFor({ state: "attached" });
}

/** Waits until `read()` gives `expected`, and fails with the difference if it never does. */
export async function eventually(read, expected, seconds = 30) {
  for (const end = Date.now() + seconds * 1000; ; await new Promise((wake) => setTimeout(wake, 50))) {
    try {
      const found = await read();
      return expected instanceof RegExp ? assert.match(found, expected) : assert.deepEqual(found, expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}
