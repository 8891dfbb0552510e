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
  sharedPrimitive,
  temporary,
} from "../../ir/builders.ts";
import type { FunctionDefinition, Node } from "../../ir/nodes.ts";

const CALLED_FROM = sharedPrimitive("calledFrom", "impure");

/** In the `resumable` form the runtime keeps the list of a first-class function's calls. */
export function traceCalls(definitions: FunctionDefinition[], resumable: boolean): void {
  for (const definition of definitions) {
    if (!definition.site || (resumable && definition.firstClass)) continue;
    const error = temporary("error");
    const rethrow: Node = { kind: "throw", value: apply(CALLED_FROM, [read(error), read(definition.site)]) };
    definition.body = { kind: "try", body: definition.body, handler: { binding: error, body: rethrow } };
  }
}

/** In the `resumable` form a function has one more parameter. */
export function countArguments(definitions: FunctionDefinition[], resumable: boolean): void {
  for (const definition of definitions) {
    if (definition.arity) definition.body = block([checkArity(definition.arity, resumable ? 2 : 1), definition.body]);
  }
}

function checkArity({ min, max, onMismatch }: NonNullable<FunctionDefinition["arity"]>, hidden: number): Node {
  const length = (): Node => nativeMember("arguments", "length");
  const tooFew = operate("<", length(), literal(min + hidden));
  const tooMany = operate(">", length(), literal(max + hidden));
  const unequal = operate("!==", length(), literal(min + hidden));
  const wrong = min === max ? unequal : max === Infinity ? tooFew : logical("||", tooFew, tooMany);
  return ifElse(wrong, onMismatch(operate("-", length(), literal(hidden))));
}
