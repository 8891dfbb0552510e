// The table of layers, and the rules for what a file may import. Paths are relative to the repository's root, and
// one that ends in `/` stands for everything in that folder.

import { posix } from "node:path";
import type { Import } from "./imports.ts";

interface Layer {
  paths: string[];
  /** The only parts of the runtime whose values it may import. Types may come from any part. */
  runtime?: string[];
}

const CORE = "runtime/core/";
const SERVICES = ["tasks", "streams", "files", "processes", "net", "interop", "control", "time"];

/** Lowest first. A file may import from its own layer and from those before it. */
const LAYERS: Layer[] = [
  { paths: [CORE] },
  { paths: ["runtime/platform/"] },
  { paths: SERVICES.map((name) => `runtime/${name}/`) },
  // The three Lisps share one copy of their data and reader, which `runtime/index.ts` therefore exports.
  { paths: ["runtime/languages/lisp/"] },
  { paths: ["runtime/index.ts"] },
  { paths: ["runtime/languages/"] },
  { paths: ["compiler/source/"], runtime: [CORE] },
  { paths: ["compiler/ir/", "compiler/passes/", "compiler/emit/"], runtime: [CORE] },
  // A front end may also import its language's folder of the runtime: see `runtimeOfFrontEnd`.
  { paths: ["compiler/languages/"], runtime: [CORE] },
  { paths: ["compiler/compile.ts"], runtime: [CORE] },
  { paths: ["compiler/driver/"] },
  { paths: ["integrations/"] },
  { paths: ["cli/"] },
];

const LISPS = ["lisp", "slosh", "risp", "flesh"];

/** Node's modules that have effects, and the one folder of the runtime and of the compiler that may use them. */
const EFFECTS = [
  {
    within: "runtime/",
    owner: "runtime/platform/",
    modules: [
      ...["fs", "child_process", "cluster", "worker_threads", "process", "os", "tty", "readline", "console"],
      ...["net", "tls", "dgram", "dns", "http", "https", "http2", "timers", "perf_hooks", "crypto"],
    ],
    allowsTypes: true,
  },
  { within: "compiler/", owner: "compiler/driver/", modules: ["fs", "child_process"], allowsTypes: false },
];

const isUnder = (file: string, paths: string[]): boolean => paths.some((path) => file.startsWith(path));
const layerIndexOf = (file: string): number => LAYERS.findIndex(({ paths }) => isUnder(file, paths));
const languageOf = (file: string): string | undefined => /^(?:compiler|runtime)\/languages\/([^/]+)\//.exec(file)?.[1];

/** The folders under `languages/` that a language's files may import. */
function visibleLanguages(language: string): string[] {
  return [...new Set([language, ...(LISPS.includes(language) ? ["lisp"] : []), "shared"])];
}

/** Macros and sessions run on the whole runtime while a script is being compiled. */
function runtimeOfFrontEnd(language: string): string[] {
  const runsCode = LISPS.includes(language) || language === "shared";
  const folders = visibleLanguages(language).filter((name) => name !== "shared");
  return [...folders.map((name) => `runtime/languages/${name}/`), ...(runsCode ? ["runtime/index.ts"] : [])];
}

/** Explains why `file` may not have this import, if it may not. */
export function checkImport(file: string, { specifier, isTypeOnly }: Import): string | undefined {
  if (specifier.startsWith(".")) return checkLayers(file, posix.join(posix.dirname(file), specifier), isTypeOnly);
  const [name] = specifier.replace(/^node:/, "").split("/");
  const rule = EFFECTS.find(({ within, owner }) => file.startsWith(within) && !file.startsWith(owner));
  if (!rule?.modules.includes(name) || (isTypeOnly && rule.allowsTypes)) return undefined;
  return `In ${rule.within}, only ${rule.owner} may use node:${name}. Go through the host.`;
}

function checkLayers(file: string, target: string, isTypeOnly: boolean): string | undefined {
  const [own, other] = [layerIndexOf(file), layerIndexOf(target)];
  if (own < 0) return `${file} is in no layer. Move it, or add its folder to scripts/lint/layers.ts.`;
  if (other < 0 || other > own) {
    const allowed = LAYERS.slice(0, own + 1).flatMap(({ paths }) => paths);
    return `${target} is in ${other < 0 ? "no" : "a higher"} layer. This file may import from ${allowed.join(", ")}.`;
  }

  const [language, otherLanguage] = [languageOf(file), languageOf(target)];
  if (language && otherLanguage && !visibleLanguages(language).includes(otherLanguage)) {
    const allowed = visibleLanguages(language).map((name) => `${name}/`);
    return `${target} belongs to another language. Of languages/, this file may import from ${allowed.join(", ")}.`;
  }

  const { runtime } = LAYERS[own];
  if (!runtime || isTypeOnly || !target.startsWith("runtime/")) return undefined;
  const allowed = [...runtime, ...(language ? runtimeOfFrontEnd(language) : [])];
  if (isUnder(target, allowed)) return undefined;
  return `Of the runtime, this file may import only types and ${allowed.join(", ")}.`;
}
