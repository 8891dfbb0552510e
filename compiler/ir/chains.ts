// Long chains of operators or alternatives. They are cut into pieces, so that no pass, and no JavaScript engine, has to
// go too deep.

import { assign, block, ifElse, read, temporary } from "./builders.ts";
import type { Node } from "./nodes.ts";

const LONGEST_CHAIN = 32;

/** Combines from the left. */
export function fold<Step>(first: Node, steps: Step[], combine: (left: Node, step: Step) => Node): Node {
  if (steps.length <= LONGEST_CHAIN) return steps.reduce(combine, first);
  const sofar = temporary("sofar");
  return block(
    [assign(sofar, first), ...steps.map((step) => assign(sofar, combine(read(sofar), step))), read(sofar)],
    [sofar],
  );
}

/** The result of the first arm whose JavaScript test holds. */
export function ifChain(arms: [test: Node, result: Node][], otherwise: Node): Node {
  if (arms.length <= LONGEST_CHAIN) return arms.reduceRight((no, [test, yes]) => ifElse(test, yes, no), otherwise);
  const label = { name: "choice" };
  const tries = arms.map(([test, value]) => ifElse(test, { kind: "break", label, value }));
  return { kind: "labelled", label, body: block([...tries, otherwise]) };
}
