// Keeps each release whole in a cache of its own. scripts/list-offline-files puts RELEASE and FILES in front.
// The oldest cache is the one in use, so a new release takes over at the moment when the older ones are deleted.
// That does not wait for the browser to switch workers, which it may put off for minutes.
/* global RELEASE, FILES */
const scope = self.registration.scope;
const cacheName = `${scope} ${RELEASE}`;

async function sha256(response) {
  const digest = await crypto.subtle.digest("SHA-256", await response.arrayBuffer());
  return [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

// Some hosts add to HTML, so the page is known by the script that it loads, whose name holds a hash.
async function belongsToRelease(file, response) {
  if (!file.endsWith(".html")) return (await sha256(response)) === FILES[file];
  const script = Object.keys(FILES).find((name) => /^page.*\.js$/.test(name));
  return file !== "index.html" || (await response.text()).includes(script);
}

// A host may be halfway through an upload. The install then fails, and is tried again on the next visit.
async function download(file) {
  const response = await fetch(file, { cache: "no-cache" });
  if (!response.ok || !(await belongsToRelease(file, response.clone())))
    throw new Error(`${file} is of another release`);
  // A host may redirect index.html to its folder, and a redirected response cannot answer a navigation.
  return [
    file,
    new Response(await response.blob(), { headers: { "content-type": response.headers.get("content-type") } }),
  ];
}

const releases = async () => (await caches.keys()).filter((name) => name.startsWith(`${scope} `));
const remove = (names) => Promise.all(names.map((name) => caches.delete(name)));

async function install() {
  const files = await Promise.all(Object.keys(FILES).map(download));
  // A release that waited and never took over is out of date.
  await remove((await releases()).slice(1));
  const cache = await caches.open(cacheName);
  await Promise.all(files.map(([file, response]) => cache.put(file, response))).catch(async (error) => {
    await caches.delete(cacheName);
    throw error;
  });
}

async function activate() {
  await remove((await releases()).filter((name) => name !== cacheName));
  await self.clients.claim();
}

async function handOver() {
  const { waiting, installing } = self.registration;
  if (!waiting || installing) return;
  await remove((await releases()).slice(0, -1));
  waiting.postMessage("activate");
}

// An old page would start workers of the new release, so none may outlive its own.
async function handOverEveryTab() {
  await handOver();
  for (const tab of await self.clients.matchAll()) tab.postMessage("reload");
}

async function answer(request, file) {
  const isReload = request.mode === "navigate" && request.cache === "no-cache";
  if (isReload && (await self.clients.matchAll()).length <= 1) await handOver();
  const [inUse = cacheName] = await releases();
  return (await caches.match(file, { cacheName: inUse })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => {
  if (event.data === "activate") self.skipWaiting();
  if (event.data === "hand over") event.waitUntil(handOverEveryTab());
});
self.addEventListener("fetch", (event) => {
  const [address] = event.request.url.split(/[?#]/);
  if (event.request.method !== "GET" || !address.startsWith(scope)) return;
  event.respondWith(answer(event.request, address === scope ? "index.html" : address));
});
