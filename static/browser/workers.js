// Downloads and compiles each worker's code once: Run's beside the page, the tools' at first use or when all is quiet.
// All workers of a kind share that code, so a new one starts at once, and as well optimised as the last.

// In the order of `service::WorkerKind`. The build puts the files' hashes into these names.
const KINDS = [
  { script: "worker.js", code: "worker_bg.wasm" },
  { script: "tools.js", code: "tools_bg.wasm" },
];
const QUIET_MS = 3000;

/** @type {(Promise<WebAssembly.Module> | undefined)[]} */
const modules = [];

/** @param {string} file */
async function download(file) {
  const response = await fetch(file, { priority: "low" });
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Not every host knows the type, and streaming insists on it.
  if (response.headers.get("content-type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * A failed download is tried again at the next use.
 * @param {number} kind
 */
function compile(kind) {
  const module = (modules[kind] ??= download(KINDS[kind].code));
  module.catch(() => (modules[kind] = undefined));
  return module;
}

/** @param {number} kind */
function startWorker(kind) {
  const worker = new Worker(KINDS[kind].script);
  compile(kind)
    .then((module) => worker.postMessage(module))
    .catch((error) => worker.dispatchEvent(new ErrorEvent("error", { message: error.message })));
  return worker;
}

Object.assign(globalThis, { startWorker });

const started = new Promise((resolve) => addEventListener("TrunkApplicationStarted", resolve));
Promise.allSettled([compile(0), started])
  .then(() => new Promise((resolve) => setTimeout(resolve, QUIET_MS)))
  .then(() => Promise.allSettled([compile(1)]))
  .then(() => dispatchEvent(new Event("workers-loaded")));
