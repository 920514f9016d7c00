// Serves one whole release from a cache of its own. scripts/list-offline-files puts RELEASE and FILES in front.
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
  if (!response.ok || !(await belongsToRelease(file, response.clone()))) throw new Error(`${file} is of another release`);
  // A host may redirect index.html to its folder, and a redirected response cannot answer a navigation.
  return [file, new Response(await response.blob(), { headers: { "content-type": response.headers.get("content-type") } })];
}

async function install() {
  const files = await Promise.all(Object.keys(FILES).map(download));
  const cache = await caches.open(cacheName);
  await Promise.all(files.map(([file, response]) => cache.put(file, response)));
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(`${scope} `) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

// A new release waits for all tabs to close, which a reload does not do. So reloading the only tab hands over.
async function handOver(request) {
  const isReload = request.mode === "navigate" && ["no-cache", "reload"].includes(request.cache);
  if (!isReload || !self.registration.waiting || (await self.clients.matchAll()).length > 1) return null;
  const script = `
    navigator.serviceWorker.oncontrollerchange = () => location.reload();
    navigator.serviceWorker.ready.then(({ waiting }) => waiting ? waiting.postMessage("take over") : location.reload());`;
  const page = `<!doctype html><title>PetriPilot</title><p>Updating PetriPilot…</p><script>${script}</script>`;
  return new Response(page, { headers: { "content-type": "text/html; charset=utf-8" } });
}

async function answer(request, file) {
  return (await handOver(request)) ?? (await caches.match(file, { cacheName })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => event.data === "take over" && self.skipWaiting());
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const file = (origin + pathname).slice(scope.length) || "index.html";
  const isOurs = (origin + pathname).startsWith(scope) && Object.hasOwn(FILES, file);
  if (isOurs && event.request.method === "GET") event.respondWith(answer(event.request, file));
});
