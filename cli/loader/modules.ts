// Loads the command's own modules, which `scripts/packaging/commonjs.ts` generates. Parsing them takes most of a short
// script's time. Node 20's loaders cannot cache the bytecode, and this one does.

import { FRAGMENT_PARAMETERS } from "../../runtime/core/fragments.ts";
import { fs, paths } from "../../runtime/platform/node.ts";
import { BytecodeCache } from "./bytecode.ts";
import { runtimeName } from "../../compiler/driver/system/installation.ts";

interface Module {
  readonly url: string;
  exports?: unknown;
}

/** The modules that a script needs even when it comes from the cache. */
const ESSENTIAL = /^\.\/(?:main|start-up|runtime-|zx)/;

const loaded = new Map<string, unknown>();
const bytecode = new BytecodeCache();
let entryPoint: string;

/** `self` is this file's exports, which the build has the modules require as `./entry`. */
export function start(file: string, self: object): void {
  entryPoint = file;
  loaded.set("./entry", self);
  load("./main.cjs");
}

export function runtimeModule(specifier: string): unknown {
  return load(`./runtime-${runtimeName(specifier)}.cjs`);
}

/** Saves the bytecode at exit, to speed up later starts. Without this call, nothing is written. */
export function saveBytecodeAtExit(): void {
  bytecode.saveAtExit();
}

/** `import()` works in a function only if the code that made it was loaded by Node, as this file alone is. */
export function evaluateFragment(code: string, constants?: unknown[]): unknown {
  return new Function(...FRAGMENT_PARAMETERS, code)(runtimeModule, constants);
}

function load(specifier: string): unknown {
  if (!loaded.has(specifier))
    loaded.set(specifier, specifier.startsWith("./") ? loadOwn(specifier) : loadExternal(specifier));
  return loaded.get(specifier);
}

function loadOwn(specifier: string): unknown {
  const file = paths.join(entryPoint, "../command", specifier);
  const source = `(function (require, module) {${fs.readFileSync(file, "utf8")}\n})`;
  const module: Module = {
    get url(): string {
      return process.getBuiltinModule("node:url").pathToFileURL(entryPoint).href;
    },
  };
  const script = bytecode.compile(file, source, ESSENTIAL.test(specifier));
  (script.runInThisContext() as (require: typeof load, module: Module) => void)(load, module);
  return module.exports;
}

function loadExternal(specifier: string): unknown {
  return (
    process.getBuiltinModule(specifier) ?? process.getBuiltinModule("node:module").createRequire(entryPoint)(specifier)
  );
}
