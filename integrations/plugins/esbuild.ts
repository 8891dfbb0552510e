// `deli-shell/esbuild`.

import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import type { OnLoadArgs, OnLoadResult, PartialMessage, PluginBuild } from "esbuild";
import { inlineMapComment } from "../../compiler/driver/bundling/bundle.ts";
import { kindOfQuery, SCRIPT_PATH } from "../shared/imports.ts";
import type { Message } from "./translate.ts";

/** Gives the plugin that lets esbuild import scripts. */
export default function deli(): { name: string; setup(build: unknown): void } {
  return { name: "deli", setup };
}

function setup(build: PluginBuild): void {
  build.onLoad({ filter: SCRIPT_PATH, namespace: "file" }, load);
  const { format, platform } = build.initialOptions;
  if (format !== "esm" || platform !== "node") return;
  // A CommonJS package that a script imports would otherwise fail in an ES module, which has no `require`.
  build.onResolve({ filter: /^[\w:/]+$/ }, ({ kind, path }) =>
    kind === "require-call" && isBuiltin(path) ? { path, namespace: "node-builtin" } : undefined,
  );
  build.onLoad({ filter: /./, namespace: "node-builtin" }, ({ path }) => {
    return { contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});` };
  });
}

async function load({ path, suffix }: OnLoadArgs): Promise<OnLoadResult | undefined> {
  const kind = kindOfQuery(suffix);
  if (!kind) return undefined;
  const { output, errors, warnings, read, missing } = await (await import("./translate.ts")).translate(path, kind);
  return {
    contents: output ? output.code + inlineMapComment(JSON.stringify(output.map)) : "",
    loader: "js",
    resolveDir: dirname(path),
    errors: errors.map(toEsbuild),
    warnings: warnings.map(toEsbuild),
    watchFiles: [...read, ...missing],
  };
}

function toEsbuild({ code, message, hint, file, line, column, endLine, endColumn, source }: Message): PartialMessage {
  // esbuild counts bytes.
  const bytesBefore = (end: number): number => Buffer.byteLength([...source].slice(0, end - 1).join(""));
  const start = bytesBefore(column);
  const length = bytesBefore(endLine === line ? endColumn : Infinity) - start;
  return {
    id: code,
    text: message,
    location: { file, line, column: start, length, lineText: source },
    notes: hint ? [{ text: hint }] : [],
  };
}
