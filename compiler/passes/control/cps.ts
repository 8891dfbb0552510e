// Conversion to continuation-passing style (CPS), for programs with re-entrant continuations and for code that is
// compiled at run time. Receives IR without generics. Afterwards no `continuation` or `delimit` is left.
//
// Each first-class function takes its continuation `k` as its first parameter, and ends in a tail call. An async
// primitive hands its promise to the runtime's driver, so no converted function is `async`. A `try` becomes a frame on
// the runtime's own stack. See `runtime/control/cps.ts`.
//
//     function f(at, x) { return g(at, x) + 1 }   =>
//     function f(k, at, x) { return enterCall((value) => tail(k)(value + 1), g, at, x) }

import * as ir from "../../ir/builders.ts";
import type { Binding, Label, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { replaceChildren, definitionIn, definitionsIn, forEachChild, rewrite, walk } from "../../ir/walk.ts";

/** A longer block is split, since each call in it nests the remainder one level deeper. */
const MAX_BLOCK_LENGTH = 24;

const CONTROL: Node["kind"][] = ["call", "loop", "labelled", "break", "continue", "return", "try", "continuation"];
const BRANCHING: Node["kind"][] = ["block", "if", "logical"];

export function convertToCps({ root, open }: Program): void {
  let mayYield = false;
  walk(root, (node) => {
    mayYield ||=
      node.kind === "primitive" &&
      (node.primitive.effect === "async" || (node.primitive.checkpoints ?? "flushing") !== "flushing");
  });
  // Inner functions come first, so that each is converted once.
  for (const each of definitionsIn(root).reverse()) {
    if (!each.firstClass) continue;
    const k = ir.temporary("k");
    each.body = new CpsConverter(k).convert(each.body, ir.read(k));
    each.parameters.unshift({ binding: k });
  }
  rewrite(root, (node) => {
    if (node.kind !== "delimit") return node;
    const k = ir.temporary("k");
    const start = closure(k, new CpsConverter(k).convert(node.body, ir.read(k)));
    return mayYield || open
      ? ir.apply(ir.sharedPrimitive("driveAsync", "async"), [start])
      : ir.callRuntime("drive", start);
  });
}

/** The continuation of a jump, and the number of `try`s around its target. */
interface JumpTarget {
  k: Binding;
  tryDepth: number;
}

/** Converts one function's body. `k` is always a variable, or a lambda that may be used only once. */
class CpsConverter {
  private readonly seriousness = new Map<Node, boolean>();
  private readonly breaks = new Map<Label, JumpTarget>();
  private readonly continues = new Map<Label, JumpTarget>();
  private tryDepth = 0;

  constructor(private readonly returnK: Binding) {}

  /** A node is "serious" if it needs conversion: it contains a call, a jump, a loop, a `try` or an async primitive. */
  private isSerious(node: Node): boolean {
    if (definitionIn(node)) return false;
    if (!this.seriousness.has(node)) {
      let serious = node.kind === "primitive" ? node.primitive.effect === "async" : CONTROL.includes(node.kind);
      forEachChild(node, (child) => (serious ||= this.isSerious(child)));
      this.seriousness.set(node, serious);
    }
    return this.seriousness.get(node)!;
  }

  convert(node: Node, k: Node): Node {
    if (!this.isSerious(node)) return returnTo(k, node);
    switch (node.kind) {
      case "block":
        // If `k` were inlined at the end of the block, it would be nested inside all of the block's calls.
        return node.body.filter((step) => this.isSerious(step)).length > 1
          ? withNamed(k, (after) => this.convertBlock(node, ir.read(after)))
          : this.convertBlock(node, k);
      case "if":
        return withNamed(k, (join) =>
          this.evaluate(node.test, (test) =>
            ir.ifElse(test, this.convert(node.yes, ir.read(join)), this.convert(node.no, ir.read(join))),
          ),
        );
      case "logical":
        return this.convert(asConditional(node), k);
      case "call":
        return this.evaluateOperands(node, () => this.convertCall(node, k));
      case "loop":
        return withNamed(k, (after) => this.convertLoop(node, after));
      case "labelled":
        return withNamed(k, (after) => {
          this.breaks.set(node.label, { k: after, tryDepth: this.tryDepth });
          return this.convert(node.body, ir.read(after));
        });
      case "break":
        return this.jump(this.breaks.get(node.label)!, node.value);
      case "continue":
        return this.jump(this.continues.get(node.label)!, ir.nothing());
      case "return":
        return this.jump({ k: this.returnK, tryDepth: 0 }, node.value);
      case "try":
        return withNamed(k, (after) => this.convertTry(node, after));
      case "continuation":
        return withNamed(k, (after) => {
          const { binding, body, missing } = node;
          const captured = ir.callRuntime("capture", ir.read(after), ir.literal(missing));
          return ir.block([ir.initialise(binding, captured), this.convert(body, ir.read(after))], [binding]);
        });
      default:
        return this.evaluateOperands(node, () => {
          if (node.kind !== "primitive" || node.primitive.effect !== "async") return returnTo(k, node);
          return ir.callRuntime("suspend", { ...node, primitive: { ...node.primitive, effect: "impure" } }, k);
        });
    }
  }

  /** Evaluates `node`, and continues with `use`, which receives a non-serious expression for the value. */
  private evaluate(node: Node, use: (value: Node) => Node): Node {
    if (!this.isSerious(node)) return use(node);
    const isStrict =
      node.kind === "primitive"
        ? node.primitive.effect !== "async"
        : !CONTROL.includes(node.kind) && !BRANCHING.includes(node.kind);
    if (isStrict) return this.evaluateOperands(node, () => use(node));
    const value = ir.temporary("value");
    return this.convert(node, closure(value, use(ir.read(value))));
  }

  /** Replaces a node's operands, up to the last serious one, by variables that hold their values. */
  private evaluateOperands(node: Node, finish: () => Node): Node {
    const children: Node[] = [];
    forEachChild(node, (child) => children.push(child));
    const last = children.findLastIndex((child) => this.isSerious(child));
    if (last >= MAX_BLOCK_LENGTH) return this.evaluateManyOperands(node, last + 1, finish);
    const step = (index: number): Node => {
      if (index > last) {
        replaceChildren(node, () => children.shift()!);
        this.seriousness.delete(node);
        return finish();
      }
      const child = children[index];
      const proceed = (value: Node): Node => {
        children[index] = child.kind === "spread" ? { ...child, value } : value;
        return step(index + 1);
      };
      return this.evaluate(child.kind === "spread" ? child.value : child, (value) =>
        index === last ? proceed(value) : withSavedOperand(value, proceed),
      );
    };
    return step(0);
  }

  /** Turns the first `count` operands into the steps of a block, which can then be split. */
  private evaluateManyOperands(node: Node, count: number, finish: () => Node): Node {
    const operands: Binding[] = [];
    const steps: Node[] = [];
    const store = (value: Node): Node => {
      if (value.kind === "literal" || value.kind === "site") return value;
      operands.push(ir.temporary("operand"));
      steps.push(ir.assign(operands.at(-1)!, value));
      return ir.read(operands.at(-1)!);
    };
    let index = 0;
    replaceChildren(node, (child) => {
      if (index++ >= count) return child;
      return child.kind === "spread" ? { ...child, value: store(child.value) } : store(child);
    });
    this.seriousness.delete(node);
    return ir.block([this.evaluate(ir.block([...steps, ir.nothing()]), finish)], operands);
  }

  private convertCall(node: NodeOf<"call">, k: Node): Node {
    const isTail = k.kind === "read" && k.binding === this.returnK;
    if (isTail) return ir.call(ir.callRuntime("asCps", node.callee), [k, ...node.args]);
    return ir.callRuntime("enterCall", k, node.callee, ...node.args);
  }

  private convertBlock(node: NodeOf<"block">, k: Node): Node {
    const defines = node.body.filter(({ kind }) => kind === "define");
    let steps = node.body.filter(({ kind }) => kind !== "define");
    if (node.body.at(-1)!.kind === "define") steps.push(ir.nothing());
    while (steps.length > MAX_BLOCK_LENGTH && steps.filter((step) => this.isSerious(step)).length > MAX_BLOCK_LENGTH) {
      const all = steps;
      steps = Array.from({ length: Math.ceil(all.length / MAX_BLOCK_LENGTH) }, (_, index) =>
        ir.block(all.slice(index * MAX_BLOCK_LENGTH, (index + 1) * MAX_BLOCK_LENGTH)),
      );
    }
    // A declaration may move into a continuation only if all its uses do.
    const direct = new Set(defines.length === 0 ? steps : []);
    for (const binding of node.declares) if (!direct.has(binding.initializer!)) binding.initializer = undefined;

    const convertFrom = (start: number, before: Node[]): Node => {
      let index = start;
      while (index < steps.length - 1 && !this.isSerious(steps[index])) index++;
      const isLast = index === steps.length - 1;
      const rest = isLast
        ? this.convert(steps[index], k)
        : this.evaluate(steps[index], (done) => convertFrom(index + 1, [done]));
      return ir.block([...before, ...steps.slice(start, index), rest]);
    };
    return ir.block([...defines, convertFrom(0, [])], node.declares);
  }

  private convertLoop({ label, test, body }: NodeOf<"loop">, after: Binding): Node {
    const again = ir.temporary(label.name);
    this.breaks.set(label, { k: after, tryDepth: this.tryDepth });
    this.continues.set(label, { k: again, tryDepth: this.tryDepth });
    const iteration = this.evaluate(test, (condition) =>
      ir.ifElse(condition, this.convert(body, ir.read(again)), returnTo(ir.read(after), ir.nothing())),
    );
    return ir.block([ir.define(again, ir.definition([], iteration)), returnTo(ir.read(again), ir.nothing())], [again]);
  }

  private jump({ k, tryDepth }: JumpTarget, value: Node): Node {
    const framesToLeave = this.tryDepth - tryDepth;
    if (framesToLeave === 0) return this.convert(value, ir.read(k));
    return this.evaluate(value, (result) =>
      ir.callRuntime("leaveFrames", ir.literal(framesToLeave), ir.read(k), result),
    );
  }

  private convertTry({ body, handler, finalizer }: NodeOf<"try">, after: Binding): Node {
    if (handler && finalizer) return this.convertTry(ir.tryFinally({ kind: "try", body, handler }, finalizer), after);
    const resume = ir.temporary("k");
    const pushFrame = handler
      ? ir.callRuntime("pushHandler", closure(handler.binding, this.convert(handler.body, ir.read(after))))
      : ir.callRuntime("pushFinalizer", closure(resume, this.convert(finalizer!, ir.read(resume))));
    const target = { k: after, tryDepth: this.tryDepth++ };
    const inside = this.jump(target, body);
    this.tryDepth--;
    return ir.block([pushFrame, inside]);
  }
}

function closure(binding: Binding, body: Node): Node {
  return ir.lambda(ir.definition([{ binding }], body));
}

function returnTo(k: Node, value: Node): Node {
  return ir.call(ir.callRuntime("tail", k), [value]);
}

/** Binds a continuation to a variable, so that it can be used more than once. */
function withNamed(k: Node, use: (k: Binding) => Node): Node {
  if (k.kind === "read") return use(k.binding);
  const next = ir.temporary("next");
  return ir.block([ir.initialise(next, k), use(next)], [next]);
}

function withSavedOperand(value: Node, use: (value: Node) => Node): Node {
  if (value.kind === "literal" || value.kind === "site" || (value.kind === "read" && value.binding.definition))
    return use(value);
  const operand = ir.temporary("operand");
  return ir.block([ir.initialise(operand, value), use(ir.read(operand))], [operand]);
}

function asConditional({ operator, left, right }: NodeOf<"logical">): Node {
  const first = ir.temporary("first");
  const isNullish = (): Node => ir.operate("===", ir.logical("??", ir.read(first), ir.literal(null)), ir.literal(null));
  const test = operator === "??" ? isNullish() : ir.read(first);
  const choice = operator === "||" ? ir.ifElse(test, ir.read(first), right) : ir.ifElse(test, right, ir.read(first));
  return ir.block([ir.initialise(first, left), choice], [first]);
}
