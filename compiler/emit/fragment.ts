// Code that joins a running program. It is the body of a function, since a module could never be freed and can only
// be loaded asynchronously.

import type { Program } from "../ir/nodes.ts";
import * as es from "./javascript/estree.ts";
import { printTree } from "./javascript/print.ts";
import { DISCARD, Emitter, emitTo } from "./statements.ts";

/** The names under which a fragment is given the runtime's modules, and the values that it uses. */
export const FRAGMENT_PARAMETERS = ["modules", "constants"] as const;

export interface Fragment {
  /** It returns the program's `main`. */
  code: string;
  /** What has to be added to the running script's listing. */
  lines: Map<string, string>;
  /** Those of the runtime's that it has to be given. */
  modules: string[];
}

export function emitFragment({ root, main }: Program): Fragment {
  const cx = new Emitter({ entry: undefined, nameOf: ({ name }) => name, located: false });
  emitTo(cx, root, DISCARD, cx.top);
  const result = es.returnStatement(cx.use(main, cx.top));
  const locals = Array.from(cx.imports, ([module, names]) => ({
    module,
    pairs: Array.from(names, ([exported, name]) => [exported, cx.top.scope.use(name)] as const),
  }));
  cx.top.scope.nameModule([...cx.foreignNames, ...FRAGMENT_PARAMETERS]);
  const imports = locals.map(({ module, pairs }) =>
    es.destructuring(pairs, es.member(es.identifier(FRAGMENT_PARAMETERS[0]), module)),
  );
  return {
    code: printTree(es.strictScript([...imports, ...cx.top.statements, result])),
    lines: cx.lines,
    modules: [...cx.imports.keys()],
  };
}
