// Wraps function bodies in an arity check, and in a handler that adds the call's site to an error's trace. The handler
// costs nothing until there is an error. This runs late, since its `try` would hide tail calls from other passes.
//
//     function f(at, x) {
//       if (arguments.length !== 2) …
//       try { … } catch (error) { throw calledFrom(error, at) }
//     }

import * as ir from "../../ir/builders.ts";
import type { FunctionDefinition, Node } from "../../ir/nodes.ts";

/** In CPS, the runtime itself tracks the calls of first-class functions. */
export function addCallTraces(definitions: FunctionDefinition[], isCps: boolean): void {
  for (const definition of definitions) {
    if (!definition.site || (isCps && definition.firstClass)) continue;
    const error = ir.temporary("error");
    const rethrow: Node = {
      kind: "throw",
      value: ir.callRuntime("calledFrom", ir.read(error), ir.read(definition.site)),
    };
    definition.body = ir.tryCatch(definition.body, error, rethrow);
  }
}

/** The hidden parameters are the site and, in CPS, the continuation. */
export function addArityChecks(definitions: FunctionDefinition[], isCps: boolean): void {
  for (const definition of definitions) {
    if (definition.arity) definition.body = ir.block([arityCheck(definition.arity, isCps ? 2 : 1), definition.body]);
  }
}

function arityCheck({ min, max, onMismatch }: NonNullable<FunctionDefinition["arity"]>, hiddenCount: number): Node {
  const length = (): Node => ir.nativeMember("arguments", "length");
  const tooFew = ir.operate("<", length(), ir.literal(min + hiddenCount));
  const tooMany = ir.operate(">", length(), ir.literal(max + hiddenCount));
  const unequal = ir.operate("!==", length(), ir.literal(min + hiddenCount));
  const wrong = min === max ? unequal : max === Infinity ? tooFew : ir.logical("||", tooFew, tooMany);
  return ir.ifElse(wrong, onMismatch(ir.operate("-", length(), ir.literal(hiddenCount))));
}
