// Keeps floats out of their boxes while they are being calculated with.
//
// Where a language has integers beside floats, a whole float has a box (see `runtime/core/numbers/numbers.ts`), so that every
// operation has to look at its operands and its result. But an operation with one float gives a float. A variable that
// is only ever given floats therefore holds a bare JavaScript number, is calculated with by JavaScript's operators, and
// gets a box only where its value goes elsewhere.

import { apply, literal, operate, sharedPrimitive, withValue } from "../../ir/builders.ts";
import type { Binding, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { calleeOf, replaceChildren, isPure, walk } from "../../ir/walk.ts";

const BOX = sharedPrimitive("float", "pure", { functions: "inspected" });
const UNBOX = sharedPrimitive("toDouble", "pure", { functions: "inspected" });

export function unboxFloats({ root }: Program): void {
  new Floats(root).boxed(root);
}

/** Every value that a variable is given, for those of which all are known. Undefined is a missing argument. */
function sourcesIn(root: Node): Map<Binding, (Node | undefined)[]> {
  const sources = new Map<Binding, (Node | undefined)[]>();
  const give = (binding: Binding, value?: Node): unknown =>
    sources.get(binding)?.push(value) ?? sources.set(binding, [value]);
  const candidates: Binding[] = [];
  const callees = new Set<Node>();
  const unknown = new Set<Binding>();
  walk(root, (node) => {
    if (node.kind === "block") for (const binding of node.declares) candidates.push(binding);
    else if (node.kind === "assign") give(node.binding, node.value);
    else if (node.kind === "define") candidates.push(...node.definition.parameters.map(({ binding }) => binding));
    else if (node.kind === "call" && !node.args.some(({ kind }) => kind === "spread")) {
      callees.add(node.callee);
      calleeOf(node)?.parameters.forEach(({ binding }, index) => give(binding, node.args[index]));
    } else if (node.kind === "read") {
      if (node.unchecked) unknown.add(node.binding);
      if (!callees.has(node)) for (const { binding } of node.binding.definition?.parameters ?? []) unknown.add(binding);
    }
  });
  const known = candidates.filter((binding) => sources.has(binding) && !unknown.has(binding));
  return new Map(known.map((binding) => [binding, sources.get(binding)!]));
}

class Floats {
  private readonly bare: Set<Binding>;
  private readonly verdicts = new Map<Node, boolean>();

  /** It supposes that every variable holds floats, and strikes out those for which something says otherwise. */
  constructor(root: Node) {
    const sources = sourcesIn(root);
    const users = new Map<Binding, Binding[]>();
    const pending = [...sources.keys()];
    this.bare = new Set(pending);
    for (const binding of pending) {
      if (!this.bare.has(binding)) continue;
      const note = (used: Binding): unknown => users.get(used)?.push(binding) ?? users.set(used, [binding]);
      if (sources.get(binding)!.every((value) => value && this.givesFloat(value, note))) continue;
      this.bare.delete(binding);
      for (const user of users.get(binding) ?? []) pending.push(user);
    }
  }

  /** `note` is told of the variables on which the answer rests. Without it, the answer is final. */
  private givesFloat(node: Node, note?: (binding: Binding) => void): boolean {
    if (!note && this.verdicts.has(node)) return this.verdicts.get(node)!;
    const verdict = this.judge(node, (inner) => this.givesFloat(inner, note), note);
    if (!note) this.verdicts.set(node, verdict);
    return verdict;
  }

  private judge(node: Node, isFloat: (node: Node) => boolean, note?: (binding: Binding) => void): boolean {
    switch (node.kind) {
      case "literal":
        return typeof node.value === "number" && !Number.isInteger(node.value);
      case "read":
      case "assign":
        return this.bare.has(node.binding) && (note?.(node.binding), true);
      case "block":
        return node.body.length > 0 && isFloat(node.body.at(-1)!);
      case "if":
        return isFloat(node.yes) && isFloat(node.no);
      case "primitive":
        return isBox(node) || (node.primitive.onFloats !== undefined && node.args.slice(0, 2).some(isFloat));
      default:
        return false;
    }
  }

  /** The code for a node whose value goes where any value may. */
  boxed(node: Node, discarded: boolean = false): Node {
    const isCalculation = node.kind === "primitive" && node.primitive.onFloats?.operator !== undefined;
    if ((isCalculation || node.kind === "read" || node.kind === "assign") && this.givesFloat(node))
      return discarded ? this.raw(node) : apply(BOX, [this.raw(node)]);
    const last = node.kind === "block" ? node.body.at(-1) : undefined;
    replaceChildren(node, (child) => {
      if (node.kind === "block") return this.boxed(child, discarded || child !== last);
      if (node.kind === "loop" || node.kind === "each") return this.boxed(child, child === node.body);
      if (node.kind === "if") return this.boxed(child, discarded && child !== node.test);
      const parameter = node.kind === "call" && calleeOf(node)?.parameters[node.args.indexOf(child)];
      return parameter && this.bare.has(parameter.binding) ? this.raw(child) : this.boxed(child);
    });
    return node;
  }

  /** The code for a node that gives a float, without its box. */
  private raw(node: Node): Node {
    if (node.kind === "primitive") return isBox(node) ? this.boxed(node.args[0]) : this.calculation(node);
    const last = node.kind === "block" ? node.body.at(-1) : undefined;
    replaceChildren(node, (child) => {
      if (node.kind === "if" && child === node.test) return this.boxed(child);
      return last && child !== last ? this.boxed(child, true) : this.raw(child);
    });
    return node;
  }

  private calculation(node: NodeOf<"primitive">): Node {
    const { operator, operand } = node.primitive.onFloats!;
    if (!operator) return apply(UNBOX, [{ ...node, args: node.args.map((arg) => this.boxed(arg)) }]);
    const [left, right, at] = node.args;
    const isReady = (side: Node): boolean => isNumber(side) || this.givesFloat(side);
    const [leftReady, rightReady] = [isReady(left), isReady(right)];
    const [first, second] = [left, right].map((side) => (isReady(side) ? this.raw(side) : this.boxed(side)));
    const check = (value: Node): Node => apply(operand, [value, literal(operator), { ...at }]);
    if (leftReady) return operate(operator, first, rightReady ? second : check(second));
    if (isPure(second)) return operate(operator, check(first), second);
    // The right side has its effects before the left can be refused.
    return withValue("left", first, (one) =>
      withValue("right", second, (other) => operate(operator, check(one()), other())),
    );
  }
}

function isBox(node: Node): boolean {
  return node.kind === "primitive" && node.primitive.module === BOX.module && node.primitive.name === BOX.name;
}

function isNumber(node: Node): boolean {
  return node.kind === "literal" && typeof node.value === "number";
}
