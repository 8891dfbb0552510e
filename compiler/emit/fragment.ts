// Emits a fragment: code that is added to a running program. It is the body of a function, since a module can never be
// freed and can only be loaded asynchronously.

import type { Program } from "../ir/nodes.ts";
import { DISCARD } from "./context.ts";
import { Emitter } from "./emitter.ts";
import * as es from "./javascript/estree.ts";
import { printTree } from "./javascript/print.ts";

/** A fragment's parameters: the runtime's modules, and the run-time values that it refers to. */
export const FRAGMENT_PARAMETERS = ["modules", "constants"] as const;

export interface Fragment {
  /** A function body that returns the program's `main`. */
  code: string;
  /** The source lines to add to the running script's listing. */
  lines: Map<string, string>;
  /** The runtime modules that must be passed to it. */
  modules: string[];
}

export function emitFragment({ root, main }: Program): Fragment {
  const cx = new Emitter({ entry: undefined, nameOf: ({ name }) => name, located: false });
  cx.statement(root, DISCARD, cx.top);
  const result = es.returnStatement(cx.use(main, cx.top));
  const locals = Array.from(cx.imports, ([module, names]) => ({
    module,
    pairs: Array.from(names, ([exported, name]) => [exported, cx.top.scope.use(name)] as const),
  }));
  cx.top.scope.chooseNames([...cx.foreignNames, ...FRAGMENT_PARAMETERS]);
  const imports = locals.map(({ module, pairs }) =>
    es.destructuring(pairs, es.member(es.identifier(FRAGMENT_PARAMETERS[0]), module)),
  );
  return {
    code: printTree(es.strictScript([...imports, ...cx.top.statements, result])),
    lines: cx.lines,
    modules: [...cx.imports.keys()],
  };
}
