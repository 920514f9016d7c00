// Installs the service worker, and tells the page when a new release waits to take over.
addEventListener("load", async () => {
  const workers = navigator.serviceWorker;
  if (!workers) return;
  // `trunk serve` adds a script that reloads the page after each build. A cache would hide those builds.
  const isReloader = (script) => /trunk\/ws/.test(script.text);
  if ([...document.scripts].some(isReloader)) return (await workers.getRegistration())?.unregister();

  // An old page would start workers of the new release, so it must not outlive its own.
  let controlled = Boolean(workers.controller);
  workers.addEventListener("controllerchange", () => (controlled ? location.reload() : (controlled = true)));

  const registration = await workers.register("sw.js", { updateViaCache: "none" }).catch(() => null);
  if (!registration) return;
  const announce = () => {
    if (!registration.waiting || !workers.controller) return;
    document.documentElement.dataset.releaseReady = "";
    dispatchEvent(new Event("release-ready"));
  };
  const watch = () => registration.installing?.addEventListener("statechange", announce);
  registration.addEventListener("updatefound", watch);
  addEventListener("release-wanted", () => registration.waiting?.postMessage("take over"));
  watch();
  announce();
});
