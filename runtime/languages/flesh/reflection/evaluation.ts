// What a script asks of the compiler while it runs. Only a staged program has one.

import { raise, type Globals, type Procedure, type Site } from "../../../index.ts";
import { asString } from "../values/errors.ts";
import type { Value } from "../values/value.ts";

export interface Compiler {
  /** Gives a function that runs `form`, given the accessors of the locals with these names. */
  compileIn(locals: string[], form: Value, at: Site): Promise<Procedure>;
  /** Runs a file's forms in turn, and gives the last value. */
  callFile(path: string, args: Value[], at: Site): Promise<Value>;
}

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

/** Whether `load` takes a word for a script, and not a program. */
export function isScriptName(word: string): boolean {
  return /\.(?:f|flesh|rls)$/i.test(word);
}
