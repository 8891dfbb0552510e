// Float unboxing. Receives IR without generics, and changes no result.
//
// In a language with both integers and floats, a whole float is boxed (see `runtime/core/numbers/numbers.ts`), so every
// operation has to inspect its operands and its result. But an operation with one float operand returns a float. A
// variable that is only ever assigned floats can therefore hold a bare JavaScript number and use JavaScript's
// operators. Its value is boxed only where it flows somewhere else.
//
//     x = float(0); x = add(x, 0.5); print(x)   =>   x = 0; x = x + 0.5; print(float(x))

import { apply, literal, operate, sharedPrimitive, withValue } from "../../ir/builders.ts";
import type { Binding, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { calleeOf, replaceChildren, isPure, walk } from "../../ir/walk.ts";

const BOX = sharedPrimitive("float", "pure", { functions: "inspected" });
const UNBOX = sharedPrimitive("toDouble", "pure", { functions: "inspected" });

export function unboxFloats({ root }: Program): void {
  new Unboxer(root).boxed(root);
}

/** The values assigned to each variable, for variables where all are known. `undefined` is a missing argument. */
function assignedValuesIn(root: Node): Map<Binding, (Node | undefined)[]> {
  const sources = new Map<Binding, (Node | undefined)[]>();
  const addSource = (binding: Binding, value?: Node): unknown =>
    sources.get(binding)?.push(value) ?? sources.set(binding, [value]);
  const candidates: Binding[] = [];
  const callees = new Set<Node>();
  const unknown = new Set<Binding>();
  walk(root, (node) => {
    if (node.kind === "block") for (const binding of node.declares) candidates.push(binding);
    else if (node.kind === "assign") addSource(node.binding, node.value);
    else if (node.kind === "define") candidates.push(...node.definition.parameters.map(({ binding }) => binding));
    else if (node.kind === "call" && !node.args.some(({ kind }) => kind === "spread")) {
      callees.add(node.callee);
      calleeOf(node)?.parameters.forEach(({ binding }, index) => addSource(binding, node.args[index]));
    } else if (node.kind === "read") {
      if (node.unchecked) unknown.add(node.binding);
      if (!callees.has(node)) for (const { binding } of node.binding.definition?.parameters ?? []) unknown.add(binding);
    }
  });
  const known = candidates.filter((binding) => sources.has(binding) && !unknown.has(binding));
  return new Map(known.map((binding) => [binding, sources.get(binding)!]));
}

class Unboxer {
  private readonly unboxedVariables: Set<Binding>;
  private readonly cache = new Map<Node, boolean>();

  /** Finds the greatest fixed point: assumes that every variable holds floats, and removes those that may not. */
  constructor(root: Node) {
    const sources = assignedValuesIn(root);
    const dependents = new Map<Binding, Binding[]>();
    const pending = [...sources.keys()];
    this.unboxedVariables = new Set(pending);
    for (const binding of pending) {
      if (!this.unboxedVariables.has(binding)) continue;
      const onDependency = (used: Binding): unknown =>
        dependents.get(used)?.push(binding) ?? dependents.set(used, [binding]);
      if (sources.get(binding)!.every((value) => value && this.isFloat(value, onDependency))) continue;
      this.unboxedVariables.delete(binding);
      for (const dependent of dependents.get(binding) ?? []) pending.push(dependent);
    }
  }

  /** While solving, `onDependency` receives the variables that the answer depends on. Afterwards answers are cached. */
  private isFloat(node: Node, onDependency?: (binding: Binding) => void): boolean {
    if (!onDependency && this.cache.has(node)) return this.cache.get(node)!;
    const result = this.computeIsFloat(node, onDependency);
    if (!onDependency) this.cache.set(node, result);
    return result;
  }

  private computeIsFloat(node: Node, onDependency?: (binding: Binding) => void): boolean {
    const isFloat = (inner: Node): boolean => this.isFloat(inner, onDependency);
    switch (node.kind) {
      case "literal":
        return typeof node.value === "number" && !Number.isInteger(node.value);
      case "read":
      case "assign":
        return this.unboxedVariables.has(node.binding) && (onDependency?.(node.binding), true);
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

  /** Rewrites a node so that it returns its value in the ordinary, boxed representation. */
  boxed(node: Node, discarded: boolean = false): Node {
    const isArithmetic = node.kind === "primitive" && node.primitive.onFloats?.operator !== undefined;
    if ((isArithmetic || node.kind === "read" || node.kind === "assign") && this.isFloat(node))
      return discarded ? this.unboxed(node) : apply(BOX, [this.unboxed(node)]);
    const last = node.kind === "block" ? node.body.at(-1) : undefined;
    replaceChildren(node, (child) => {
      if (node.kind === "block") return this.boxed(child, discarded || child !== last);
      if (node.kind === "loop" || node.kind === "each") return this.boxed(child, child === node.body);
      if (node.kind === "if") return this.boxed(child, discarded && child !== node.test);
      const parameter = node.kind === "call" && calleeOf(node)?.parameters[node.args.indexOf(child)];
      return parameter && this.unboxedVariables.has(parameter.binding) ? this.unboxed(child) : this.boxed(child);
    });
    return node;
  }

  /** Rewrites a node that returns a float so that it returns a bare JavaScript number. */
  private unboxed(node: Node): Node {
    if (node.kind === "primitive") return isBox(node) ? this.boxed(node.args[0]) : this.unboxedArithmetic(node);
    const last = node.kind === "block" ? node.body.at(-1) : undefined;
    replaceChildren(node, (child) => {
      if (node.kind === "if" && child === node.test) return this.boxed(child);
      return last && child !== last ? this.boxed(child, true) : this.unboxed(child);
    });
    return node;
  }

  private unboxedArithmetic(node: NodeOf<"primitive">): Node {
    const { operator, operand } = node.primitive.onFloats!;
    if (!operator) return apply(UNBOX, [{ ...node, args: node.args.map((arg) => this.boxed(arg)) }]);
    const [left, right, at] = node.args;
    const isDouble = (side: Node): boolean => isNumberLiteral(side) || this.isFloat(side);
    const [isLeftDouble, isRightDouble] = [isDouble(left), isDouble(right)];
    const [first, second] = [left, right].map((side) => (isDouble(side) ? this.unboxed(side) : this.boxed(side)));
    const toDouble = (value: Node): Node => apply(operand, [value, literal(operator), { ...at }]);
    if (isLeftDouble) return operate(operator, first, isRightDouble ? second : toDouble(second));
    if (isPure(second)) return operate(operator, toDouble(first), second);
    // The right operand's side effects must happen before converting the left one can throw.
    return withValue("left", first, (one) =>
      withValue("right", second, (other) => operate(operator, toDouble(one()), other())),
    );
  }
}

function isBox(node: Node): boolean {
  return node.kind === "primitive" && node.primitive.module === BOX.module && node.primitive.name === BOX.name;
}

function isNumberLiteral(node: Node): boolean {
  return node.kind === "literal" && typeof node.value === "number";
}
