// Emits a fragment: the body of a function with `FRAGMENT_PARAMETERS`. Unlike a module, a function can be loaded
// synchronously, and freed.

import type * as ES from "estree";
import { FRAGMENT_PARAMETERS } from "../../runtime/core/fragments.ts";
import { nativeMember } from "../ir/builders.ts";
import type { Node, Program } from "../ir/nodes.ts";
import type { ContextOptions } from "./context.ts";
import { Emitter } from "./emitter.ts";
import * as es from "./javascript/estree.ts";
import { printTree } from "./javascript/print.ts";

const [RUNTIME_MODULE, CONSTANTS] = FRAGMENT_PARAMETERS;

export interface Fragment {
  /** It returns the program's `main`. */
  code: string;
  /** The source lines to add to the running script's listing. */
  lines: Map<string, string>;
}

/** Adds a live object to the `constants` of a fragment, and returns the code that refers to it. */
export function fragmentConstant(constants: unknown[], value: unknown): Node {
  return nativeMember(CONSTANTS, constants.push(value) - 1);
}

/** Code that joins a running script. */
export function emitFragment(program: Program): Fragment {
  const cx = new Emitter({ entry: undefined, nameOf: ({ name }) => name, located: false });
  cx.program(program);
  return { code: printTree(functionBody(cx, cx.use(program.main, cx.top))), lines: cx.lines };
}

/** A whole script. The fragment returns the first two arguments of the runtime's `runProgram`. */
export function emitScriptFragment(program: Program, options: ContextOptions): ES.Program {
  const cx = new Emitter(options);
  cx.program(program);
  return functionBody(cx, { type: "ArrayExpression", elements: [cx.use(program.main, cx.top), cx.listing()] });
}

function functionBody(cx: Emitter, result: ES.Expression): ES.Program {
  const modules = [...cx.imports.keys()].sort().map((module) => [module, cx.importsFrom(module)] as const);
  cx.top.scope.chooseNames(cx.foreignNames);
  const imports = modules.map(([module, names]) =>
    es.destructuring(names, es.call(es.identifier(RUNTIME_MODULE), [es.constant(module)])),
  );
  return es.strictScript([...imports, ...cx.top.statements, es.returnStatement(result)]);
}
