// What a function does around its body: it checks how many arguments it has, and tells an error that leaves it where
// it was called from. That costs nothing until there is an error. This comes late, since the `try` would hide
// tail calls from other passes.

import {
  apply,
  block,
  ifElse,
  literal,
  logical,
  nativeMember,
  operate,
  read,
  shared,
  temporary,
} from "../ir/builders.ts";
import type { Definition, Node } from "../ir/nodes.ts";

const CALLED_FROM = shared("calledFrom", "acts");

/** In the `resumable` form the runtime keeps the list of a first-class function's calls. */
export function traceCalls(definitions: Definition[], resumable: boolean): void {
  for (const definition of definitions) {
    if (!definition.site || (resumable && definition.firstClass)) continue;
    const error = temporary("error");
    const rethrow: Node = { kind: "throw", value: apply(CALLED_FROM, [read(error), read(definition.site)]) };
    definition.body = { kind: "try", body: definition.body, handler: { binding: error, body: rethrow } };
  }
}

/** In the `resumable` form a function has one more parameter. */
export function countArguments(definitions: Definition[], resumable: boolean): void {
  for (const definition of definitions) {
    if (definition.arity) definition.body = block([checkArity(definition.arity, resumable ? 2 : 1), definition.body]);
  }
}

function checkArity({ least, most, refuse }: NonNullable<Definition["arity"]>, hidden: number): Node {
  const length = (): Node => nativeMember("arguments", "length");
  const tooFew = operate("<", length(), literal(least + hidden));
  const tooMany = operate(">", length(), literal(most + hidden));
  const unequal = operate("!==", length(), literal(least + hidden));
  const wrong = least === most ? unequal : most === Infinity ? tooFew : logical("||", tooFew, tooMany);
  return ifElse(wrong, refuse(operate("-", length(), literal(hidden))));
}
