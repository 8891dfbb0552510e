// Lets first-class functions recurse far deeper than Node's stack, which holds only a few thousand calls and cannot be
// enlarged once Node has started. Receives IR that is not in CPS, with effects inferred.
//
// Each recursive function gets a generator variant: the same code, but yielding its recursive calls. The function
// counts its depth, and past a few hundred calls switches to the variant, which the runtime runs on the heap. For a
// direct call a variant yields a call of the callee's variant; an indirect call goes through the runtime.
//
//     function f(n) {
//       if (isStackFull()) return runOnHeap(deepF(n), f);
//       try { return 1 + f(n - 1) } finally { popFrame() }
//     }
//     function* deepF(n) { return 1 + (yield deepF(n - 1)) }
//
// A variant shares its function's nodes, so no later pass may modify them.

import * as ir from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Node, Program } from "../../ir/nodes.ts";
import { calleeOf, contains, definitionIn, forEachChild, rewrite, walkWithinFunction } from "../../ir/walk.ts";
import { targetOf, type Callee, type CallGraph } from "../calls/call-graph.ts";

const CALL_ON_HEAP = ir.sharedPrimitive("callOnHeap", "impure");

/** A variant duplicates the functions nested in it, so each level of nesting doubles their code. */
const MAX_NESTED_VARIANTS = 3;

/** The functions that can recurse through a non-tail call, and the callee sets on those cycles. */
export function findDeepRecursion(graph: CallGraph): Set<Callee> {
  const isCandidate = (each: Callee): boolean =>
    "members" in each || (each.firstClass === true && !each.keepsStack && !isTreeRecursive(each));
  const recursive = graph.recursiveAmong(graph.all.filter((each) => !each.isAsync && isCandidate(each)));
  const isNonTailRecursion = (node: Node): boolean =>
    node.kind === "call" && !isTrampolined(node.callee) && recursive.has(targetOf(node)!);
  const usingStack = graph.withCallers(
    [...recursive].filter((each) => "body" in each && contains(each.body, isNonTailRecursion)),
  );
  return graph.recursiveAmong([...recursive].filter((each) => usingStack.has(each)));
}

function isTrampolined(callee: Node): boolean {
  return callee.kind === "primitive" && callee.primitive.name === "tail";
}

export function addGeneratorVariants({ root }: Program, recursive: Set<Callee>): void {
  if (recursive.size === 0) return;
  const withVariant = new Set<FunctionDefinition>();
  /** The variants of declared functions, which are declared next to them. */
  const variants = new Map<FunctionDefinition, Binding>();
  const select = (node: Node, level: number): void => {
    const definition = definitionIn(node);
    const isSelected = definition !== undefined && recursive.has(definition) && level < MAX_NESTED_VARIANTS;
    if (isSelected) withVariant.add(definition);
    if (isSelected && node.kind === "define") variants.set(definition, ir.temporary(`deep-${node.binding.name}`));
    forEachChild(node, (child) => select(child, level + Number(isSelected)));
  };
  select(root, 0);
  for (const { body } of withVariant) {
    walkWithinFunction(body, (node) => {
      if (node.kind === "call" && recursive.has(targetOf(node)!))
        node.generatorCallee = variants.get(calleeOf(node)!) ?? CALL_ON_HEAP;
    });
  }
  rewrite(root, (node) => {
    if (node.kind === "block")
      node.declares.push(...node.declares.flatMap(({ definition }) => variants.get(definition!) ?? []));
    const definition = definitionIn(node);
    if (!definition || !withVariant.has(definition)) return node;
    if (node.kind !== "define") return closureWithVariant(definition);
    const variant = variants.get(definition)!;
    const defined = ir.define(variant, generatorVariantOf(definition));
    addDepthCheck(definition, node.binding, (args) => ir.call(ir.read(variant), args));
    return ir.block([node, defined]);
  });
}

/** Closures are created often, so a closure's variant is created only when it is needed. */
function closureWithVariant(definition: FunctionDefinition): Node {
  const [self, variant] = [ir.temporary("closure"), ir.temporary("deep")];
  const defined = ir.define(variant, generatorVariantOf(definition));
  addDepthCheck(definition, self, (args) => ir.block([defined, ir.call(ir.read(variant), args)], [variant]));
  return ir.block([ir.define(self, definition), ir.read(self)], [self]);
}

function generatorVariantOf(definition: FunctionDefinition): FunctionDefinition {
  return { ...definition, arity: undefined, isGenerator: true };
}

function addDepthCheck(definition: FunctionDefinition, self: Binding, callVariant: (args: Node[]) => Node): void {
  const { parameters, rest, body } = definition;
  const args = [...parameters.map(({ binding }) => ir.read(binding)), ...(rest ? [ir.spread(ir.read(rest))] : [])];
  const onHeap = ir.returning(ir.callRuntime("runOnHeap", callVariant(args), ir.read(self)));
  const onStack = ir.tryFinally(body, ir.callRuntime("popFrame"));
  definition.body = ir.block([ir.ifElse(ir.callRuntime("isStackFull"), onHeap), onStack]);
}

/**
 * Whether a function only computes, and calls itself either not at all or at least twice, as `fib` does. Going
 * thousands of levels deep would take it exponential time, so it needs no variant.
 */
function isTreeRecursive(definition: FunctionDefinition): boolean {
  const isOwnCall = (node: Node): boolean => calleeOf(node) === definition;
  const isComputation = (node: Node): boolean =>
    node.kind === "call" ? isOwnCall(node) : node.kind !== "primitive" || node.primitive.functions === "inspected";
  /** The possible numbers of self calls in a node, capped at two. */
  const callCounts = (node: Node): number[] => {
    const plus = (some: number[], others: number[]): number[] => [
      ...new Set(some.flatMap((one) => others.map((other) => Math.min(2, one + other)))),
    ];
    if (node.kind === "if") return plus(callCounts(node.test), [...callCounts(node.yes), ...callCounts(node.no)]);
    let totals = [Number(isOwnCall(node))];
    forEachChild(node, (child) => (totals = plus(totals, callCounts(child))));
    return totals;
  };
  const isStraightLine = !contains(
    definition.body,
    (node) => !isComputation(node) || ["logical", "loop", "break", "return"].includes(node.kind),
  );
  return isStraightLine && !callCounts(definition.body).includes(1);
}
