// Inserts checkpoints, so that a long computation still handles signals and flushes output. A script pays only for the
// level that it needs.
//
// Node runs a signal handler only between events, and the runtime installs handlers once it has something to clean up.
// The highest level that any primitive of the program needs decides what is inserted:
//
// - `flushing`: there are no handlers. Long loops and calls of recursive functions only flush buffered output.
// - `signals`: long loops yield periodically if their function is async anyway. Before any other long computation the
//   handlers are removed, so that a signal ends the script at once; there is nothing to clean up meanwhile.
// - `cleanup`: every long loop yields. Recursion does not, since `async` makes calls 26 times slower.
// - `traps`: recursion yields too.
//
//     while (test) { … }   =>   while (test) { if (shouldYield()) await yieldNow(); … }
//
// Effects must be inferred before this pass, and again after it.

import { apply, block, ifElse, initialise, read, sharedPrimitive, temporary } from "../../ir/builders.ts";
import type { FunctionDefinition, CheckpointLevel, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { replaceChildren, contains, definitionIn, forEachChild, walkWithinFunction } from "../../ir/walk.ts";
import { targetOf, type Callee, type CallGraph } from "../calls/call-graph.ts";

const LEVELS: (CheckpointLevel | undefined)[] = [undefined, "flushing", "signals", "cleanup", "traps"];

/**
 * The cost of a long computation. A loop over a collection costs 1, as does synchronous file I/O, and nesting adds
 * costs.
 */
const LONG = 2;

const SHOULD_YIELD = sharedPrimitive("shouldYield", "impure");
const YIELD_NOW = sharedPrimitive("yieldNow", "async");
const IS_HANDLING_SIGNALS = sharedPrimitive("isHandlingSignals", "pure");
const RESTORE_DEFAULT_SIGNALS = sharedPrimitive("restoreDefaultSignals", "async");
const FLUSH = sharedPrimitive("flush", "impure");
const FLUSH_IF_DUE = sharedPrimitive("flushIfDue", "impure");

type Loop = NodeOf<"loop" | "each">;

/** `needed` has the levels that the program and its primitives need. Returns whether it may have added an `await`. */
export function addCheckpoints(program: Program, graph: CallGraph, needed: Set<CheckpointLevel | undefined>): boolean {
  const level = LEVELS.findLastIndex((need) => needed.has(need));
  const needs = (need: CheckpointLevel): boolean => level >= LEVELS.indexOf(need);
  if (!needs("flushing")) return false;
  const costs = new Costs(graph);
  const flushes = printsRepeatedly(program, graph);

  const yielding = new Set<Callee>();
  for (const definition of graph.definitions) {
    const mayYield = needs("cleanup") || (needs("signals") && definition.isAsync);
    for (const loop of costs.longLoopsIn(definition)) {
      if (alwaysYields(loop) || !(mayYield || flushes)) continue;
      loop.body = block([mayYield ? checkpoint() : apply(FLUSH_IF_DUE, []), loop.body]);
      if (mayYield) yielding.add(definition);
    }
    if (costs.reachesRecursion(definition) && needs("traps")) yielding.add(definition);
    // A callback is the body of a loop inside the runtime, which has no checkpoint.
    if (mayYield && graph.callbacks.has(definition) && costs.of(definition) === LONG - 1) {
      definition.body = block([checkpoint(), definition.body]);
      yielding.add(definition);
    }
  }
  if (flushes) flushBeforeRecursion(graph, costs);
  if (!needs("signals")) return false;
  const longRunning = graph.definitions.filter((definition) => costs.of(definition) >= LONG);
  if (longRunning.length === 0) return yielding.size > 0;

  const installers = graph.definitions.filter(({ body }) => contains(body, installsHandlers));
  const responsive = graph.withCallers([...yielding, ...installers, ...graph.all.filter(({ isAsync }) => isAsync)]);
  for (const definition of longRunning) {
    if (!responsive.has(definition) && !definition.startedByRuntime) continue;
    const isUnresponsive = (call: Node): boolean => costs.ofCall(call) >= LONG && !responsive.has(targetOf(call)!);
    definition.body = removeHandlersBefore(isUnresponsive, definition.body);
    // Async recursion that only awaits resolved promises would starve the event loop.
    const willBeAsync = definition.isAsync || needs("traps");
    if (willBeAsync && costs.reachesRecursion(definition) && definition !== program.main.definition) {
      definition.body = block([checkpoint(), definition.body]);
    }
  }
  return true;
}

function installsHandlers(node: Node): boolean {
  return node.kind === "primitive" && LEVELS.indexOf(node.primitive.checkpoints) >= LEVELS.indexOf("signals");
}

function prints(node: Node): boolean {
  return node.kind === "primitive" && node.primitive.checkpoints === "flushing";
}

/** Flushes before a call of recursion that never prints: a signal during it would lose the buffered output. */
function flushBeforeRecursion(graph: CallGraph, costs: Costs): void {
  if (!graph.all.some((callee) => costs.reachesRecursion(callee))) return;
  const printing = graph.withCallers(graph.definitions.filter(({ body }) => contains(body, prints)));
  const visit = (node: Node): Node => {
    if (definitionIn(node)) return node;
    replaceChildren(node, visit);
    const target = targetOf(node);
    return target && costs.reachesRecursion(target) && !printing.has(target) ? block([apply(FLUSH, []), node]) : node;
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
  return ifElse(apply(SHOULD_YIELD, []), apply(YIELD_NOW, []));
}

/** Whether every iteration yields to the event loop anyway. */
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

function removeHandlersBefore(isUnresponsive: (call: Node) => boolean, node: Node): Node {
  if (definitionIn(node)) return node;
  replaceChildren(node, (child) => removeHandlersBefore(isUnresponsive, child));
  if ((node.kind !== "call" && node.kind !== "primitive") || !isUnresponsive(node)) return node;
  // An `await` among the arguments would reinstall the handlers, so those arguments are evaluated first.
  const lastAwaited = node.args.findLastIndex((arg) =>
    contains(arg, (inner) => "isAsync" in inner && inner.isAsync === true),
  );
  const saved = node.args.slice(0, lastAwaited + 1).map(() => temporary("operand"));
  const saves = saved.map((binding, index) => initialise(binding, node.args.splice(index, 1, read(binding))[0]));
  return block([...saves, ifElse(apply(IS_HANDLING_SIGNALS, []), apply(RESTORE_DEFAULT_SIGNALS, [])), node], saved);
}

/** Estimates how long each function can run without yielding, on a scale from 0 to `LONG` and above. */
class Costs {
  private readonly byCallee = new Map<Callee, number>();

  constructor(graph: CallGraph) {
    for (const callee of graph.bottomUp()) {
      const inner = "body" in callee ? [this.ofNode(callee.body)] : Array.from(callee.members, (each) => this.of(each));
      const cost = inner.reduce((max, each) => Math.max(max, each), 0);
      this.byCallee.set(callee, cost);
    }
  }

  reachesRecursion(callee: Callee): boolean {
    return !this.byCallee.has(callee);
  }

  of(callee: Callee): number {
    return this.byCallee.get(callee) ?? LONG;
  }

  /** A primitive such as `map` may call its function once for each item, and so counts as a loop over a collection. */
  ofCall(node: Node): number {
    const target = targetOf(node);
    return target ? this.of(target) + (node.kind === "primitive" ? 1 : 0) : 0;
  }

  longLoopsIn(definition: FunctionDefinition): Loop[] {
    const loops: Loop[] = [];
    if (this.of(definition) < LONG) return loops;
    walkWithinFunction(definition.body, (node) => {
      if ((node.kind === "loop" || node.kind === "each") && this.ofNode(node) >= LONG) loops.push(node);
    });
    return loops;
  }

  private ofNode(node: Node): number {
    if (definitionIn(node)) return 0;
    if (node.kind === "loop" || (node.kind === "each" && node.counted)) return LONG;
    let cost = node.kind === "primitive" && node.primitive.blocks ? 1 : this.ofCall(node);
    forEachChild(node, (child) => (cost = Math.max(cost, this.ofNode(child))));
    return Math.min(LONG, node.kind === "each" ? cost + 1 : cost);
  }
}
