// Lets first-class functions recur far deeper than Node's stack, which holds only a few thousand calls and cannot be
// enlarged once Node has started.
//
// Each gets a twin: the same code as a generator, which yields where the function calls another of them. The function
// counts its calls, and past a few hundred hands over to its twin, which the runtime runs on the heap. A twin that
// calls a function by name yields a call of that one's twin; for a value it asks the runtime, which asks the function.
//
// A twin shares its function's nodes, so nothing may change those afterwards.

import {
  apply,
  block,
  call,
  define,
  ifElse,
  read,
  returning,
  sharedPrimitive,
  spread,
  temporary,
} from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Node, Program } from "../../ir/nodes.ts";
import { calleeOf, contains, definitionIn, forEachChild, rewrite, walkWithinFunction } from "../../ir/walk.ts";
import { betweenCycles, targetOf, type Callee, type CallGraph } from "../calls/call-graph.ts";

const IS_DEEP = sharedPrimitive("isDeep", "impure");
const RUN_ON_HEAP = sharedPrimitive("runOnHeap", "impure");
const RISE = sharedPrimitive("rise", "impure");
const CALL_ON_HEAP = sharedPrimitive("callOnHeap", "impure");

/** A twin has its own copy of the functions inside it, so each level of them doubles their code. */
const MAX_NESTED_TWINS = 3;

/** The functions that can recur other than by tail calls alone, and the pools through which they do. */
export function findDeepRecursion(graph: CallGraph): Set<Callee> {
  const cyclic = (callees: Callee[]): Set<Callee> =>
    betweenCycles(new Map(callees.map((each) => [each, graph.calleesOf(each)])));
  const recurring = cyclic(
    graph.all.filter(
      (each) => !each.isAsync && ("members" in each || (each.firstClass && !each.keepsStack && !branchesOut(each))),
    ),
  );
  const nests = (node: Node): boolean =>
    node.kind === "call" && !isTrampolined(node.callee) && recurring.has(targetOf(node)!);
  const nesting = graph.withCallers([...recurring].filter((each) => "body" in each && contains(each.body, nests)));
  return cyclic([...recurring].filter((each) => nesting.has(each)));
}

function isTrampolined(callee: Node): boolean {
  return callee.kind === "primitive" && callee.primitive.name === "tail";
}

export function addDeepTwins({ root }: Program, recurring: Set<Callee>): void {
  if (recurring.size === 0) return;
  const twinned = new Set<FunctionDefinition>();
  /** Those that stand beside their functions. */
  const twins = new Map<FunctionDefinition, Binding>();
  const specialise = (node: Node, level: number): void => {
    const definition = definitionIn(node);
    const chosen = definition !== undefined && recurring.has(definition) && level < MAX_NESTED_TWINS;
    if (chosen) twinned.add(definition);
    if (chosen && node.kind === "define") twins.set(definition, temporary(`deep-${node.binding.name}`));
    forEachChild(node, (child) => specialise(child, level + Number(chosen)));
  };
  specialise(root, 0);
  for (const { body } of twinned) {
    walkWithinFunction(body, (node) => {
      if (node.kind === "call" && recurring.has(targetOf(node)!))
        node.twin = twins.get(calleeOf(node)!) ?? CALL_ON_HEAP;
    });
  }
  rewrite(root, (node) => {
    if (node.kind === "block")
      node.declares.push(...node.declares.flatMap(({ definition }) => twins.get(definition!) ?? []));
    const definition = definitionIn(node);
    if (!definition || !twinned.has(definition)) return node;
    if (node.kind !== "define") return closureWithTwin(definition);
    const twin = twins.get(definition)!;
    const defined = define(twin, twinOf(definition));
    handOver(definition, node.binding, (args) => call(read(twin), args));
    return block([node, defined]);
  });
}

/** Closures are made often, so their twins are made only when they are needed. */
function closureWithTwin(definition: FunctionDefinition): Node {
  const [self, twin] = [temporary("closure"), temporary("deep")];
  const defined = define(twin, twinOf(definition));
  handOver(definition, self, (args) => block([defined, call(read(twin), args)], [twin]));
  return block([define(self, definition), read(self)], [self]);
}

function twinOf(definition: FunctionDefinition): FunctionDefinition {
  return { ...definition, arity: undefined, isGenerator: true };
}

function handOver(definition: FunctionDefinition, self: Binding, startTwin: (args: Node[]) => Node): void {
  const { parameters, rest, body } = definition;
  const args = [...parameters.map(({ binding }) => read(binding)), ...(rest ? [spread(read(rest))] : [])];
  const onHeap = returning(apply(RUN_ON_HEAP, [startTwin(args), read(self)]));
  definition.body = block([ifElse(apply(IS_DEEP, []), onHeap), { kind: "try", body, finalizer: apply(RISE, []) }]);
}

/**
 * Whether a function only calculates, and calls itself at least twice whenever it does at all. Going thousands of
 * levels deep would then take it for ever, so it needs no twin.
 */
function branchesOut(definition: FunctionDefinition): boolean {
  const isOwnCall = (node: Node): boolean => calleeOf(node) === definition;
  const calculates = (node: Node): boolean =>
    node.kind === "call" ? isOwnCall(node) : node.kind !== "primitive" || node.primitive.functions === "inspected";
  /** The numbers of calls that a node can make, counted up to two. */
  const counts = (node: Node): number[] => {
    const plus = (some: number[], others: number[]): number[] => [
      ...new Set(some.flatMap((one) => others.map((other) => Math.min(2, one + other)))),
    ];
    if (node.kind === "if") return plus(counts(node.test), [...counts(node.yes), ...counts(node.no)]);
    let sofar = [Number(isOwnCall(node))];
    forEachChild(node, (child) => (sofar = plus(sofar, counts(child))));
    return sofar;
  };
  const straight = !contains(
    definition.body,
    (node) => !calculates(node) || ["logical", "loop", "break", "return"].includes(node.kind),
  );
  return straight && !counts(definition.body).includes(1);
}
