// Starts the workers. Until the full worker's code has come, Run's jobs go to one that runs the page's own code.
// All workers of a kind share their compiled code, so a new one starts at once, and as well optimised as the last.

// The build puts the files' hashes into these names.
const [STARTER, FULL, FULL_CODE] = ["starter.js", "worker.js", "worker_bg.wasm"];
// On a first visit, the download must not compete with the first result.
const QUIET_MS = navigator.serviceWorker?.controller ? 0 : 3000;

/** @type {Promise<WebAssembly.Module> | undefined} */
let fullCode;
let hasFullCode = false;

async function download() {
  const response = await fetch(FULL_CODE, { priority: "low" });
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Not every host knows the type, and streaming insists on it.
  const canStream = response.headers.get("content-type") === "application/wasm";
  const code = await (canStream
    ? WebAssembly.compileStreaming(response)
    : response.arrayBuffer().then(WebAssembly.compile));
  hasFullCode = true;
  return code;
}

/** A failed download is tried again at the next use. */
function compile() {
  fullCode ??= download();
  fullCode.catch(() => (fullCode = undefined));
  return fullCode;
}

/**
 * @param {string} name
 * @param {WebAssembly.Module} [pageCode] Makes it a starter.
 */
function startWorker(name, pageCode) {
  const worker = pageCode ? new Worker(STARTER, { name, type: "module" }) : new Worker(FULL, { name });
  Promise.resolve(pageCode ?? compile())
    .then((code) => worker.postMessage(code))
    .catch((error) => worker.dispatchEvent(new ErrorEvent("error", { message: error.message })));
  return worker;
}

Object.assign(globalThis, { startWorker, hasFullWorker: () => hasFullCode });

addEventListener("TrunkApplicationStarted", () => {
  setTimeout(() => Promise.allSettled([compile()]).then(() => dispatchEvent(new Event("workers-loaded"))), QUIET_MS);
});
