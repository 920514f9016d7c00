// Keeps each release whole in a cache of its own.
// The oldest cache is the one in use, so a new release takes over at the moment when the older ones are deleted.
// That does not wait for the browser to switch workers, which it may put off for minutes.

// The build replaces these two lines with the hash of the release, and that of each of its files.
const RELEASE = "";
const FILES = /** @type {Record<string, string>} */ ({});

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const scope = worker.registration.scope;
const cacheName = `${scope} ${RELEASE}`;

/** @param {Response} response */
async function sha256(response) {
  const digest = await crypto.subtle.digest("SHA-256", await response.arrayBuffer());
  return [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Some hosts add to HTML, so the page is known by the script that it loads, whose name holds a hash.
 * @param {string} file
 * @param {Response} response
 */
async function belongsToRelease(file, response) {
  if (!file.endsWith(".html")) return (await sha256(response)) === FILES[file];
  const script = Object.keys(FILES).find((name) => /^page.*\.js$/.test(name)) ?? "";
  return file !== "index.html" || (await response.text()).includes(script);
}

/**
 * A host may be halfway through an upload. The install then fails, and is tried again on the next visit.
 * @param {string} file
 */
async function download(file) {
  /** @param {RequestCache} cache */
  const attempt = async (cache) => {
    const response = await fetch(file, { cache });
    return response.ok && (await belongsToRelease(file, response.clone())) ? response : null;
  };
  // The page has just fetched most files, and their hashes tell whether the browser's copies will do.
  const fetched = (!file.endsWith(".html") && (await attempt("force-cache"))) || (await attempt("reload"));
  if (!fetched) throw new Error(`${file} is of another release`);
  // A host may redirect index.html to its folder, and a redirected response cannot answer a navigation.
  const headers = { "content-type": fetched.headers.get("content-type") ?? "" };
  return { file, response: new Response(await fetched.blob(), { headers }) };
}

const releases = async () => (await caches.keys()).filter((name) => name.startsWith(`${scope} `));
/** @param {string[]} names */
const remove = (names) => Promise.all(names.map((name) => caches.delete(name)));

async function install() {
  const files = await Promise.all(Object.keys(FILES).map(download));
  // A release that waited and never took over is out of date.
  await remove((await releases()).slice(1));
  const cache = await caches.open(cacheName);
  await Promise.all(files.map(({ file, response }) => cache.put(file, response))).catch(async (error) => {
    await caches.delete(cacheName);
    throw error;
  });
}

/** A browser that is short of room, or another page of the same host, may have emptied the cache. */
async function refill() {
  const [inUse = cacheName] = await releases();
  if (inUse !== cacheName) return;
  const kept = await Promise.all(Object.keys(FILES).map((file) => caches.match(file, { cacheName })));
  const lost = Object.keys(FILES).filter((_, index) => !kept[index]);
  for (const { file, response } of await Promise.all(lost.map(download)))
    await (await caches.open(cacheName)).put(file, response);
}

async function activate() {
  await remove((await releases()).filter((name) => name !== cacheName));
  await worker.clients.claim();
}

async function handOver() {
  const { waiting, installing } = worker.registration;
  if (!waiting || installing) return;
  await remove((await releases()).slice(0, -1));
  waiting.postMessage("activate");
}

// An old page would start workers of the new release, so none may outlive its own.
async function handOverEveryTab() {
  await handOver();
  for (const tab of await worker.clients.matchAll()) tab.postMessage("reload");
}

/**
 * @param {Request} request
 * @param {string} file
 */
async function answer(request, file) {
  const isReload = request.mode === "navigate" && request.cache === "no-cache";
  if (isReload && (await worker.clients.matchAll()).length <= 1) await handOver();
  const [inUse = cacheName] = await releases();
  return (await caches.match(file, { cacheName: inUse })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => {
  if (event.data === "activate") worker.skipWaiting();
  if (event.data === "refill") event.waitUntil(refill().catch(() => {}));
  if (event.data === "hand over") event.waitUntil(handOverEveryTab());
});
worker.addEventListener("fetch", (event) => {
  const [address] = event.request.url.split(/[?#]/);
  if (event.request.method !== "GET" || !address.startsWith(scope)) return;
  event.respondWith(answer(event.request, address === scope ? "index.html" : address));
});
