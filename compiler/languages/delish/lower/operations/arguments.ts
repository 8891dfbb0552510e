// The lowered arguments of a call, and the one rule for when they are evaluated: in the order written.

import {
  array,
  isNothing,
  literal,
  preservingOrder,
  record,
  spread,
  withTemporaries,
} from "../../../../ir/builders.ts";
import type { CalleeSet, Node } from "../../../../ir/nodes.ts";
import { valuesOf, type Passed } from "../../check/rules/arguments.ts";

/** How a call's value is used, where that changes what is called. */
export interface Use {
  /** It is a whole statement, whose value may still be its block's. */
  isStatement?: boolean;
  /** It stands directly after `for … in`. */
  isIterated?: boolean;
}

export interface Call extends Use {
  passed: Passed<Node>[];
  at: Node;
  isStrict?: boolean;
  /** It is written as a call, even if it passes nothing. */
  isParenthesised?: boolean;
  /** The function that its last argument names or is. */
  functions?: CalleeSet;
}

/** The same arguments, with other nodes for their values. */
export function withValues(passed: Passed<Node>[], values: Node[]): Passed<Node>[] {
  let next = 0;
  return passed.map((each) => (each.value ? { ...each, value: values[next++] } : each));
}

/**
 * A callee takes flags after positionals, and only the last value of a repeated flag. `placed` has the operands in that
 * order, and `written` as the script has them. Where the two differ, operands are first saved in temporaries, so that
 * `f --n=(g) --n=2 (h)` calls `g` and then `h`. `build` gets each operand, or its temporary, from `valueOf`.
 */
export function inWrittenOrder(
  written: Node[],
  placed: (Node | undefined)[],
  build: (valueOf: (operand: Node) => Node) => Node,
): Node {
  const operands = written.filter(({ kind }) => kind !== "literal");
  const positions = new Map<Node | undefined, number>(operands.map((operand, index) => [operand, index]));
  const order = placed.flatMap((operand) => positions.get(operand) ?? []);
  const use = (values: Node[]): Node => build((operand) => values[positions.get(operand) ?? -1] ?? operand);
  if (order.length < operands.length) return withTemporaries(operands, use);
  return order.every((position, index) => position === index) ? use(operands) : preservingOrder(operands, use);
}

/** For a callee that is known only at run time. `leading` are evaluated first, and `flags` is absent if there are none. */
export function packArguments(
  leading: Node[],
  passed: Passed<Node>[],
  build: (leading: Node[], positionals: Node, flags: Node | undefined) => Node,
): Node {
  const positionals = passed.filter(({ flag }) => !flag);
  const flags = new Map<string, Node>();
  for (const { flag, value } of passed) {
    if (!flag) continue;
    // Only the callee knows which spellings mean one flag, so each goes where it was last written.
    flags.delete(flag);
    flags.set(flag, value ?? literal(true));
  }
  const placed = [...leading, ...valuesOf(positionals), ...flags.values()];
  return inWrittenOrder([...leading, ...valuesOf(passed)], placed, (valueOf) => {
    const items = positionals.map(({ value, isSpread }) => (isSpread ? spread(valueOf(value)) : valueOf(value!)));
    const fields = Object.fromEntries(Array.from(flags, ([flag, value]) => [flag, valueOf(value)]));
    return build(leading.map(valueOf), array(items), flags.size > 0 ? record(fields) : undefined);
  });
}

export function withoutTrailingUndefined(args: Node[]): Node[] {
  return args.slice(0, args.findLastIndex((arg) => !isNothing(arg)) + 1);
}
