// The end of each worker's script. The page sends the compiled code, and maybe a job before that.
/* global wasm_bindgen */
/** @type {MessageEvent[]} */
const early = [];
onmessage = (event) => {
  if (!(event.data instanceof WebAssembly.Module)) return early.push(event);
  // @ts-expect-error: the start of the script, which the build writes, defines it. It replaces this handler.
  wasm_bindgen.initSync({ module: event.data });
  for (const job of early.splice(0)) onmessage?.call(self, job);
};
