// Puts zx's code inside the runtime's `loadZx`. There it costs nothing until the first command, is shaken out of
// scripts that have none, and needs no `require`, so that any bundler can put it in an ES module.

import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";

const ENTRY = createRequire(import.meta.url).resolve("zx/core");

/** The modules of Node's that this folder has a substitute for. */
const SUBSTITUTED = /^(?:async_hooks|process)$/;

/** Node's other modules are fetched as the rest of the runtime fetches them. */
const fetchBuiltins: Plugin = {
  name: "fetch-builtins",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w:]+$/ }, ({ path }) => (isBuiltin(path) ? { path, namespace: "node" } : undefined));
    onLoad({ filter: SUBSTITUTED, namespace: "node" }, ({ path }) => {
      return { contents: readFileSync(join(import.meta.dirname, `${path}.cts`)), loader: "ts" };
    });
    onLoad({ filter: /./, namespace: "node" }, ({ path }) => {
      return { contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});` };
    });
  },
};

/** zx's own licence, and those of the packages that its core has inside it. */
function notice(): string {
  const read = (name: string): string => readFileSync(join(dirname(ENTRY), name), "utf8");
  const { version } = JSON.parse(read("../package.json")) as { version: string };
  const vendored = read("vendor-core.cjs");
  const entries = read("3rd-party-licenses").split("\n\n");
  const inside = entries.filter((entry) =>
    vendored.includes(`// node_modules/${entry.slice(0, entry.indexOf("@", 1))}/`),
  );
  const listed = inside.map(
    (entry) =>
      ` *   ${entry
        .trim()
        .split(/\n\s*/)
        .filter((line) => line !== "<unknown>")
        .join(", ")}\n`,
  );
  return (
    `/*! zx ${version}, Copyright Google LLC. Licensed under the Apache License, Version 2.0:\n` +
    ` * https://www.apache.org/licenses/LICENSE-2.0. It includes:\n${listed.join("")} */`
  );
}

export const inlineZx: Plugin = {
  name: "inline-zx",
  setup({ onLoad }) {
    onLoad({ filter: /processes\/zx\.ts$/ }, async () => {
      const { outputFiles } = await build({
        entryPoints: [ENTRY],
        absWorkingDir: dirname(ENTRY),
        plugins: [fetchBuiltins],
        bundle: true,
        format: "iife",
        globalName: "core",
        platform: "node",
        write: false,
      });
      return { contents: `export function loadZx() {\n${notice()}\n${outputFiles[0].text}return core;\n}\n` };
    });
  },
};

/** The command has zx in a module of its own, so that a script without commands need not even skim its code. */
export function requireZx(module: string): Plugin {
  return {
    name: "require-zx",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /\.cjs$/ }, ({ path }) => ({ path, external: true }));
      onLoad({ filter: /processes\/zx\.ts$/ }, () => {
        return { contents: `export const loadZx = () => require(${JSON.stringify(module)}).loadZx();` };
      });
    },
  };
}
