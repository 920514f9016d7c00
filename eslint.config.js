import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", ".tools"] },
  js.configs.recommended,
  // Tests and benchmarks run in Node, and hand functions to the page.
  { files: ["tests/**", "benches/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["static/**"], languageOptions: { globals: { ...globals.browser, ...globals.serviceworker } } },
];
