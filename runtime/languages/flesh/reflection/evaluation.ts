// Calls into the compiler at run time, for `eval` and `call`. Only a program that needs the compiler includes it.

import { raise, type Globals, type Procedure, type Site } from "../../../index.ts";
import { asString } from "../values/errors.ts";
import type { Value } from "../values/value.ts";

export interface Compiler {
  /** Returns a function that evaluates `form`. It takes the accessors of the named local variables. */
  compileIn(locals: string[], form: Value, at: Site): Promise<Procedure>;
  /** Evaluates a file's forms in order, and returns the last value. */
  callFile(path: string, args: Value[], at: Site): Promise<Value>;
}

/** Keyed by `Globals`, since one run can load several Flesh programs. */
const compilers = /* @__PURE__ */ new WeakMap<Globals, Compiler>();

export function provideCompiler(globals: Globals, compiler: Compiler): void {
  compilers.set(globals, compiler);
}

export function compileIn(globals: Globals, locals: string[], form: Value, at: Site): Promise<Procedure> {
  return compilers.get(globals)!.compileIn(locals, form, at);
}

export function callFile(globals: Globals, path: Value, args: Value[], at: Site): Promise<Value> {
  const compiler =
    compilers.get(globals) ?? raise(`cannot load ${path}, which was taken for a program`, at, "use `call`");
  return compiler.callFile(asString(path, "call", at), args, at);
}

/** Whether `load` treats a word as the name of a Flesh script rather than of a program. */
export function isScriptName(word: string): boolean {
  return /\.(?:f|flesh|rls)$/i.test(word);
}
