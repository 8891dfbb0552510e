// The resumable form: continuation-passing style, for programs whose continuations can be entered again, and for code
// that is compiled while it runs.
//
// Each first-class function takes its continuation `k` before its other parameters, and ends in a tail call. What
// waits hands its promise to the runtime's driver, so no function is `async`. A `try` becomes a frame on the runtime's
// own stack of them. See `runtime/control/cps.ts`.

import {
  apply,
  assign,
  block,
  call,
  define,
  definition,
  ifElse,
  initialise,
  lambda,
  literal,
  nothing,
  read,
  sharedPrimitive,
  temporary,
} from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Label, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { replaceChildren, definitionIn, definitionsIn, forEachChild, rewrite, walk } from "../../ir/walk.ts";

/** A longer block is cut up, since each of its calls nests the rest one level deeper. */
const LONGEST_BLOCK = 24;

const runtime = (name: Parameters<typeof sharedPrimitive>[0], ...args: Node[]): Node =>
  apply(sharedPrimitive(name, "impure"), args);

export function makeResumable({ root, open }: Program): void {
  let pauses = false;
  walk(root, (node) => {
    pauses ||=
      node.kind === "primitive" &&
      (node.primitive.effect === "async" || (node.primitive.needs ?? "flushing") !== "flushing");
  });
  // Inner functions come first, so that each is converted once.
  for (const each of definitionsIn(root).reverse()) {
    if (!each.firstClass) continue;
    const k = temporary("k");
    each.body = new Conversion(k).convert(each.body, read(k));
    each.parameters.unshift({ binding: k });
  }
  rewrite(root, (node) => {
    if (node.kind !== "delimit") return node;
    const k = temporary("k");
    const start = lambda(definition([{ binding: k }], new Conversion(k).convert(node.body, read(k))));
    return pauses || open ? apply(sharedPrimitive("driveWaiting", "async"), [start]) : runtime("drive", start);
  });
}

/** Where a jump goes, and how many `try`s were open there. */
interface Target {
  k: Binding;
  tries: number;
}

/** The conversion of one function's body. `k` is always a variable, or a lambda that may be used once. */
class Conversion {
  private readonly serious = new Map<Node, boolean>();
  private readonly breaks = new Map<Label, Target>();
  private readonly continues = new Map<Label, Target>();
  private tries = 0;

  constructor(private readonly exit: Binding) {}

  /** Whether a node can do anything with control but give its value. */
  private isSerious(node: Node): boolean {
    if (definitionIn(node)) return false;
    if (!this.serious.has(node)) {
      let serious = node.kind === "primitive" ? node.primitive.effect === "async" : CONTROL.includes(node.kind);
      forEachChild(node, (child) => (serious ||= this.isSerious(child)));
      this.serious.set(node, serious);
    }
    return this.serious.get(node)!;
  }

  convert(node: Node, k: Node): Node {
    if (!this.isSerious(node)) return pass(k, node);
    switch (node.kind) {
      case "block":
        // Written out at the end of the block, what follows would be nested inside all of its calls.
        return node.body.filter((step) => this.isSerious(step)).length > 1
          ? named(k, (after) => this.convertBlock(node, read(after)))
          : this.convertBlock(node, k);
      case "if":
        return named(k, (join) =>
          this.evaluate(node.test, (test) =>
            ifElse(test, this.convert(node.yes, read(join)), this.convert(node.no, read(join))),
          ),
        );
      case "logical":
        return this.convert(asConditional(node), k);
      case "call":
        return this.operands(node, () => this.convertCall(node, k));
      case "loop":
        return named(k, (after) => this.convertLoop(node, after));
      case "labelled":
        return named(
          k,
          (after) => (
            this.breaks.set(node.label, { k: after, tries: this.tries }),
            this.convert(node.body, read(after))
          ),
        );
      case "break":
        return this.jump(this.breaks.get(node.label)!, node.value);
      case "continue":
        return this.jump(this.continues.get(node.label)!, nothing());
      case "return":
        return this.jump({ k: this.exit, tries: 0 }, node.value);
      case "try":
        return named(k, (after) => this.convertTry(node, after));
      case "continuation":
        return named(k, (after) => {
          const capturing = initialise(node.binding, runtime("capture", read(after), literal(node.missing)));
          return block([capturing, this.convert(node.body, read(after))], [node.binding]);
        });
      default:
        return this.operands(node, () => {
          if (node.kind !== "primitive" || node.primitive.effect !== "async") return pass(k, node);
          return runtime("suspend", { ...node, primitive: { ...node.primitive, effect: "impure" } }, k);
        });
    }
  }

  /** Runs `node`, and goes on with what `use` makes of a plain expression for its value. */
  private evaluate(node: Node, use: (value: Node) => Node): Node {
    if (!this.isSerious(node)) return use(node);
    const plain =
      node.kind === "primitive"
        ? node.primitive.effect !== "async"
        : !CONTROL.includes(node.kind) && !BRANCHING.includes(node.kind);
    if (plain) return this.operands(node, () => use(node));
    return this.convert(
      node,
      receiving((value) => use(read(value))),
    );
  }

  /** Replaces a node's operands, up to the last serious one, by variables that hold their values. */
  private operands(node: Node, finish: () => Node): Node {
    const children: Node[] = [];
    forEachChild(node, (child) => children.push(child));
    const last = children.findLastIndex((child) => this.isSerious(child));
    if (last >= LONGEST_BLOCK) return this.manyOperands(node, last + 1, finish);
    const step = (index: number): Node => {
      if (index > last) {
        replaceChildren(node, () => children.shift()!);
        this.serious.delete(node);
        return finish();
      }
      const child = children[index];
      const goOn = (value: Node): Node => (
        (children[index] = child.kind === "spread" ? { ...child, value } : value),
        step(index + 1)
      );
      return this.evaluate(child.kind === "spread" ? child.value : child, (value) =>
        index === last ? goOn(value) : saved(value, goOn),
      );
    };
    return step(0);
  }

  /** The first `count` operands become the steps of a block, which can be cut up. */
  private manyOperands(node: Node, count: number, finish: () => Node): Node {
    const operands: Binding[] = [];
    const steps: Node[] = [];
    const store = (value: Node): Node => {
      if (value.kind === "literal" || value.kind === "site") return value;
      operands.push(temporary("operand"));
      steps.push(assign(operands.at(-1)!, value));
      return read(operands.at(-1)!);
    };
    let index = 0;
    replaceChildren(node, (child) => {
      if (index++ >= count) return child;
      return child.kind === "spread" ? { ...child, value: store(child.value) } : store(child);
    });
    this.serious.delete(node);
    return block([this.evaluate(block([...steps, nothing()]), finish)], operands);
  }

  private convertCall(node: NodeOf<"call">, k: Node): Node {
    const isTail = k.kind === "read" && k.binding === this.exit;
    if (isTail) return call(runtime("resumable", node.callee), [k, ...node.args]);
    return runtime("enterCall", k, node.callee, ...node.args);
  }

  private convertBlock(node: NodeOf<"block">, k: Node): Node {
    const defines = node.body.filter(({ kind }) => kind === "define");
    let steps = node.body.filter(({ kind }) => kind !== "define");
    if (node.body.at(-1)!.kind === "define") steps.push(nothing());
    while (steps.length > LONGEST_BLOCK && steps.filter((step) => this.isSerious(step)).length > LONGEST_BLOCK) {
      const all = steps;
      steps = Array.from({ length: Math.ceil(all.length / LONGEST_BLOCK) }, (_, index) =>
        block(all.slice(index * LONGEST_BLOCK, (index + 1) * LONGEST_BLOCK)),
      );
    }
    // A declaration may move into a continuation only if all its uses do.
    const direct = new Set(defines.length === 0 ? steps : []);
    for (const binding of node.declares) if (!direct.has(binding.initializer!)) binding.initializer = undefined;

    const from = (start: number, before: Node[]): Node => {
      let index = start;
      while (index < steps.length - 1 && !this.isSerious(steps[index])) index++;
      const isLast = index === steps.length - 1;
      const rest = isLast
        ? this.convert(steps[index], k)
        : this.evaluate(steps[index], (done) => from(index + 1, [done]));
      return block([...before, ...steps.slice(start, index), rest]);
    };
    return block([...defines, from(0, [])], node.declares);
  }

  private convertLoop({ label, test, body }: NodeOf<"loop">, after: Binding): Node {
    const again = temporary(label.name);
    this.breaks.set(label, { k: after, tries: this.tries });
    this.continues.set(label, { k: again, tries: this.tries });
    const round = this.evaluate(test, (going) =>
      ifElse(going, this.convert(body, read(again)), pass(read(after), nothing())),
    );
    return block([define(again, definition([], round)), pass(read(again), nothing())], [again]);
  }

  private jump({ k, tries }: Target, value: Node): Node {
    const left = this.tries - tries;
    if (left === 0) return this.convert(value, read(k));
    return this.evaluate(value, (given) => runtime("leave", literal(left), read(k), given));
  }

  private convertTry({ body, handler, finalizer }: NodeOf<"try">, after: Binding): Node {
    if (handler && finalizer)
      return this.convertTry({ kind: "try", body: { kind: "try", body, handler }, finalizer }, after);
    const resume = temporary("k");
    const opening = handler
      ? runtime("pushHandler", closure([handler.binding], this.convert(handler.body, read(after))))
      : runtime("pushFinalizer", closure([resume], this.convert(finalizer!, read(resume))));
    const target = { k: after, tries: this.tries++ };
    const inside = this.jump(target, body);
    this.tries--;
    return block([opening, inside]);
  }
}

const CONTROL: Node["kind"][] = ["call", "loop", "labelled", "break", "continue", "return", "try", "continuation"];
const BRANCHING: Node["kind"][] = ["block", "if", "logical"];

function closure(bindings: Binding[], body: Node): Node {
  const parameters: FunctionDefinition["parameters"] = bindings.map((binding) => ({ binding }));
  return lambda(definition(parameters, body));
}

function receiving(use: (value: Binding) => Node): Node {
  const value = temporary("value");
  return closure([value], use(value));
}

/** Gives a value to a continuation. */
function pass(k: Node, value: Node): Node {
  return call(runtime("tail", k), [value]);
}

/** For a continuation that is needed more than once. */
function named(k: Node, use: (k: Binding) => Node): Node {
  if (k.kind === "read") return use(k.binding);
  const next = temporary("next");
  return block([initialise(next, k), use(next)], [next]);
}

function saved(value: Node, use: (value: Node) => Node): Node {
  if (value.kind === "literal" || value.kind === "site" || (value.kind === "read" && value.binding.definition))
    return use(value);
  const operand = temporary("operand");
  return block([initialise(operand, value), use(read(operand))], [operand]);
}

function asConditional({ operator, left, right }: NodeOf<"logical">): Node {
  const first = temporary("first");
  const test: Node =
    operator === "??"
      ? {
          kind: "operator",
          operator: "===",
          args: [{ kind: "logical", operator, left: read(first), right: literal(null) }, literal(null)],
        }
      : read(first);
  return block(
    [initialise(first, left), operator === "||" ? ifElse(test, read(first), right) : ifElse(test, right, read(first))],
    [first],
  );
}
