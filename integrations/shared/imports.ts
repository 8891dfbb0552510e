// Recognises imports of scripts in JavaScript. Plugins load this eagerly, so it must not import the compiler's phases.

import { LANGUAGES } from "../../compiler/source/languages.ts";

/** Without their dots. */
export const EXTENSIONS = LANGUAGES.flatMap(({ extensions }) => extensions.map((extension) => extension.slice(1)));

/** A script's path. The pattern also suits esbuild, whose regular expressions are Go's. */
export const SCRIPT_PATH = new RegExp(`\\.(?:${EXTENSIONS.join("|")})$`);

export type ImportKind = "module" | "main";

/** Undefined for a query that asks a bundler for the file's text or address. */
export function kindOfQuery(query: string): ImportKind | undefined {
  const words = new URLSearchParams(query);
  if (words.has("raw") || words.has("url")) return undefined;
  return words.has("main") ? "main" : "module";
}
