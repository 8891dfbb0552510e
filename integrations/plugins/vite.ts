// `deli-shell/vite`.

import rollup from "./rollup.ts";

/** Gives the plugin that lets Vite, and so Vitest, import scripts. */
export default function deli(): { name: string; enforce: "pre" } {
  // Outside a server build, Vite's own resolver would replace Node's modules with empty ones.
  return { ...rollup(), enforce: "pre" };
}
