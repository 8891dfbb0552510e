// Builders for long chains of operators or alternatives. A long chain is flattened into a block, since deep nesting
// would overflow the stack of a pass or of the JavaScript engine.

import { assign, block, breakTo, ifElse, labelled, read, temporary } from "./builders.ts";
import type { Node } from "./nodes.ts";

const MAX_NESTED_CHAIN = 32;

/** A left fold. */
export function fold<Step>(first: Node, steps: Step[], combine: (left: Node, step: Step) => Node): Node {
  if (steps.length <= MAX_NESTED_CHAIN) return steps.reduce(combine, first);
  const accumulator = temporary("sofar");
  return block(
    [
      assign(accumulator, first),
      ...steps.map((step) => assign(accumulator, combine(read(accumulator), step))),
      read(accumulator),
    ],
    [accumulator],
  );
}

/** `if … else if … else`. The tests use JavaScript's truthiness. */
export function ifChain(arms: [test: Node, result: Node][], otherwise: Node): Node {
  if (arms.length <= MAX_NESTED_CHAIN) return arms.reduceRight((no, [test, yes]) => ifElse(test, yes, no), otherwise);
  const label = { name: "choice" };
  const tests = arms.map(([test, value]) => ifElse(test, breakTo(label, value)));
  return labelled(label, block([...tests, otherwise]));
}
