// Starts the worker. Trunk's own loader hides a failed download, and the page would wait for ever.
/* global wasm_bindgen */
importScripts("./worker.js");
// @ts-expect-error: worker.js, which the build writes, defines it.
wasm_bindgen({ module_or_path: "./worker_bg.wasm" }).catch(reportError);
