// Installs the service worker, and tells the page when a new release waits to take over.
const loaded = new Promise((resolve) => addEventListener("workers-loaded", resolve));
addEventListener("load", async () => {
  const workers = navigator.serviceWorker;
  if (!workers) return;
  // `trunk serve` adds a script that reloads the page after each build. A cache would hide those builds.
  const isServedByTrunk = [...document.scripts].some((script) => /trunk\/ws/.test(script.text));
  if (isServedByTrunk) return (await workers.getRegistration())?.unregister();

  workers.onmessage = ({ data }) => data === "reload" && location.reload();
  addEventListener("release-wanted", () => workers.controller?.postMessage("hand over"));

  // The offline copy must not compete with what the first result needs.
  if (workers.controller) workers.controller.postMessage("refill");
  else await loaded;

  const registration = await workers.register("sw.js", { updateViaCache: "none" }).catch(() => null);
  if (!registration) return;
  const announce = async () => {
    const releases = (await caches.keys()).filter((name) => name.startsWith(`${registration.scope} `));
    if (!registration.waiting || !workers.controller || releases.length < 2) return;
    document.documentElement.dataset.releaseReady = "";
    dispatchEvent(new Event("release-ready"));
  };
  const watch = () => registration.installing?.addEventListener("statechange", announce);
  registration.addEventListener("updatefound", watch);
  watch();
  await announce();
});
