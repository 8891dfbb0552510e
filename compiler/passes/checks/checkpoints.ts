// Keeps a long computation from making a script deaf, at no cost to scripts that cannot become so.
//
// Node runs a signal handler only between events, and the runtime installs handlers once it has something to clean up.
// What is done about that depends on the most that any primitive of the program needs:
//
// - `flushing`: no handlers. Long loops and calls of recursion only see to it that output is not held for long.
// - `signals`: long loops pause now and then where their function waits anyway. Before any other long computation the
//   handlers are taken down, so that a signal ends the script at once; there is nothing to clean up meanwhile.
// - `cleanup`: every long loop pauses. Recursion is still left alone, since `async` makes calls 26 times slower.
// - `traps`: recursion pauses too.
//
// Effects must be inferred before this pass, and again after it.

import { apply, block, ifElse, initialise, read, sharedPrimitive, temporary } from "../../ir/builders.ts";
import type { FunctionDefinition, Need, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { replaceChildren, contains, definitionIn, forEachChild, walk, walkWithinFunction } from "../../ir/walk.ts";
import { targetOf, type Callee, type CallGraph } from "../calls/call-graph.ts";

const NEEDS: (Need | undefined)[] = [undefined, "flushing", "signals", "cleanup", "traps"];

/** A loop over a collection weighs 1, and so does work on a file. Such a loop around either is long. */
const LONG = 2;

const DUE = sharedPrimitive("shouldYield", "impure");
const PAUSE = sharedPrimitive("yieldNow", "async");
const IS_GUARDED = sharedPrimitive("isGuarded", "pure");
const UNGUARD = sharedPrimitive("unguard", "async");
const FLUSH = sharedPrimitive("flush", "impure");
const KEEP_FLOWING = sharedPrimitive("flushIfDue", "impure");

type Loop = NodeOf<"loop" | "each">;

/** `needed` holds the needs of the program and its primitives. It gives whether it may have added a wait. */
export function addCheckpoints(program: Program, graph: CallGraph, needed: Set<Need | undefined>): boolean {
  const level = NEEDS.findLastIndex((need) => needed.has(need));
  const needs = (need: Need): boolean => level >= NEEDS.indexOf(need);
  if (!needs("flushing")) return false;
  const weights = new Weights(graph);
  const flushes = printsRepeatedly(program, graph);

  const callbacks = needs("signals") ? callbacksIn(program) : new Set();
  const pausing = new Set<Callee>();
  for (const definition of graph.definitions) {
    const pauses = needs("cleanup") || (needs("signals") && definition.isAsync);
    for (const loop of weights.longLoopsIn(definition)) {
      if (alwaysYields(loop) || !(pauses || flushes)) continue;
      loop.body = block([pauses ? checkpoint() : apply(KEEP_FLOWING, []), loop.body]);
      if (pauses) pausing.add(definition);
    }
    if (weights.recurs(definition) && needs("traps")) pausing.add(definition);
    if (pauses && callbacks.has(definition) && weights.of(definition) === LONG - 1) {
      definition.body = block([checkpoint(), definition.body]);
      pausing.add(definition);
    }
  }
  if (flushes) flushBeforeRecursion(graph, weights);
  if (!needs("signals")) return false;

  const guarding = graph.definitions.filter(({ body, isAsync }) => isAsync || contains(body, installsHandlers));
  const alert = graph.withCallers([...pausing, ...guarding, ...graph.all.filter(({ isAsync }) => isAsync)]);
  for (const definition of graph.definitions) {
    if (!alert.has(definition) && !definition.startedByRuntime) continue;
    const deaf = (call: Node): boolean => weights.ofCall(call) >= LONG && !alert.has(targetOf(call)!);
    definition.body = unguardBefore(deaf, definition.body);
    // Calls that are awaited and yet never wait for anything would starve the event loop.
    const willWait = definition.isAsync || needs("traps");
    if (willWait && weights.recurs(definition) && definition !== program.main.definition) {
      definition.body = block([checkpoint(), definition.body]);
    }
  }
  return true;
}

/** The functions that primitives call. Each is the body of a loop that is inside the runtime, and cannot pause there. */
function callbacksIn({ root }: Program): Set<Callee> {
  const callbacks = new Set<Callee>();
  walk(root, (node) => {
    const target = node.kind === "primitive" && targetOf(node);
    if (target) callbacks.add(target);
  });
  for (const callee of callbacks) if ("members" in callee) for (const member of callee.members) callbacks.add(member);
  return callbacks;
}

function installsHandlers(node: Node): boolean {
  return node.kind === "primitive" && NEEDS.indexOf(node.primitive.needs) >= NEEDS.indexOf("signals");
}

function prints(node: Node): boolean {
  return node.kind === "primitive" && node.primitive.needs === "flushing";
}

/** Recursion that prints nothing has no loop to keep output flowing, and a signal would end it with output held. */
function flushBeforeRecursion(graph: CallGraph, weights: Weights): void {
  if (!graph.all.some((callee) => weights.recurs(callee))) return;
  const printing = graph.withCallers(graph.definitions.filter(({ body }) => contains(body, prints)));
  const visit = (node: Node): Node => {
    if (definitionIn(node)) return node;
    replaceChildren(node, visit);
    const target = targetOf(node);
    return target && weights.recurs(target) && !printing.has(target) ? block([apply(FLUSH, []), node]) : node;
  };
  for (const definition of graph.definitions) if (printing.has(definition)) definition.body = visit(definition.body);
}

/** Output is buffered only after many writes, which takes a loop or a function. */
function printsRepeatedly({ main }: Program, graph: CallGraph): boolean {
  const printsInLoop = (node: Node): boolean =>
    (node.kind === "loop" || node.kind === "each") && contains(node, prints);
  return graph.definitions.some((each) => contains(each.body, each === main.definition ? printsInLoop : prints));
}

function checkpoint(): Node {
  return ifElse(apply(DUE, []), apply(PAUSE, []));
}

function alwaysYields(loop: Loop): boolean {
  const yields = (node: Node): boolean => {
    if (node.kind === "assign") return yields(node.value);
    if (node.kind === "if") return yields(node.test);
    if (node.kind === "operator") return yields(node.args[0]);
    if (node.kind !== "block") return node.kind === "primitive" && node.primitive.yields === true;
    const first = node.body.find((step) => yields(step) || contains(step, ({ kind }) => kind === "continue"));
    return first !== undefined && yields(first);
  };
  return (loop.kind === "loop" ? yields(loop.test) : loop.isAsync === true) || yields(loop.body);
}

function unguardBefore(isDeaf: (call: Node) => boolean, node: Node): Node {
  if (definitionIn(node)) return node;
  replaceChildren(node, (child) => unguardBefore(isDeaf, child));
  if (node.kind !== "call" && node.kind !== "primitive") return node;
  if (!isDeaf(node)) return node;
  // A wait among the arguments would put the handlers back.
  const waited = node.args.findLastIndex((arg) =>
    contains(arg, (inner) => "isAsync" in inner && inner.isAsync === true),
  );
  const saved = node.args.slice(0, waited + 1).map(() => temporary("operand"));
  const saves = saved.map((binding, index) => initialise(binding, node.args.splice(index, 1, read(binding))[0]));
  return block([...saves, ifElse(apply(IS_GUARDED, []), apply(UNGUARD, [])), node], saved);
}

/** How long each function can compute for. */
class Weights {
  private readonly known = new Map<Callee, number>();

  constructor(graph: CallGraph) {
    for (const callee of graph.bottomUp()) {
      const inner = "body" in callee ? [this.ofNode(callee.body)] : Array.from(callee.members, (each) => this.of(each));
      this.known.set(
        callee,
        inner.reduce((max, weight) => Math.max(max, weight), 0),
      );
    }
  }

  recurs(callee: Callee): boolean {
    return !this.known.has(callee);
  }

  of(callee: Callee): number {
    return this.known.get(callee) ?? LONG;
  }

  /** A primitive such as `map` may call its function once for each item, and so counts as a loop over a collection. */
  ofCall(node: Node): number {
    const target = targetOf(node);
    return target ? this.of(target) + (node.kind === "primitive" ? 1 : 0) : 0;
  }

  longLoopsIn({ body }: FunctionDefinition): Loop[] {
    const loops: Loop[] = [];
    walkWithinFunction(body, (node) => {
      if ((node.kind === "loop" || node.kind === "each") && this.ofNode(node) >= LONG) loops.push(node);
    });
    return loops;
  }

  private ofNode(node: Node): number {
    if (definitionIn(node)) return 0;
    if (node.kind === "loop" || (node.kind === "each" && node.counted)) return LONG;
    let weight = node.kind === "primitive" && node.primitive.blocks ? 1 : this.ofCall(node);
    forEachChild(node, (child) => (weight = Math.max(weight, this.ofNode(child))));
    return Math.min(LONG, node.kind === "each" ? weight + 1 : weight);
  }
}
