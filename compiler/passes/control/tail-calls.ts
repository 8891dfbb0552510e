// Tail-call elimination for first-class functions. Afterwards their tail calls use bounded stack.
//
// A self call becomes a loop. Any other tail call goes through the runtime's trampoline, but only if a chain of tail
// calls can lead back to it.
//
//     f(n) { … f(n - 1) }   =>   f(n) { while (true) { … n = n - 1; continue } }

import * as ir from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Label, Node, NodeOf, Program } from "../../ir/nodes.ts";
import { calleeOf, definitionIn, definitionsIn, parameterBindings, replaceChildren } from "../../ir/walk.ts";
import { rewrite, variablesUsedIn, walk, walkWithinFunction } from "../../ir/walk.ts";
import { cyclicVertices, targetOf, type Callee } from "../calls/call-graph.ts";

type Call = NodeOf<"call">;

const TAIL = ir.sharedPrimitive("tail", "pure");
const TRAMPOLINE = ir.sharedPrimitive("trampoline", "impure", { asyncVariant: "trampolineAsync" });

/** Replaces each call in tail position. `isInTry` means that a `try` or a `continuation` node encloses it. */
export function replaceTailCalls(
  definition: FunctionDefinition,
  replace: (call: Call, isInTry: boolean) => Node,
): void {
  const tailLabels = new Set<Label>();
  const visit = (node: Node, isTail: boolean, isInTry: boolean): Node => {
    if (definitionIn(node)) return node;
    if (node.kind === "labelled" && isTail) tailLabels.add(node.label);
    const isExit = node.kind === "return" || (node.kind === "break" && tailLabels.has(node.label));
    const tails = isExit ? [node.value] : isTail ? tailChildren(node) : [];
    const inner = isInTry || node.kind === "try" || node.kind === "continuation";
    replaceChildren(node, (child) => visit(child, tails.includes(child), inner));
    return node.kind === "call" && isTail ? replace(node, isInTry) : node;
  };
  definition.body = visit(definition.body, true, false);
}

/** The children that are in tail position if the node is. */
function tailChildren(node: Node): (Node | undefined)[] {
  switch (node.kind) {
    case "block":
      return [node.body.at(-1)];
    case "if":
      return [node.yes, node.no];
    case "try":
      return [node.body, node.handler?.body];
    case "labelled":
    case "continuation":
      return [node.body];
    default:
      return [];
  }
}

function eligibleFunctions(root: Node): FunctionDefinition[] {
  return definitionsIn(root).filter(({ firstClass, keepsStack }) => firstClass && !keepsStack);
}

/**
 * A loop mutates its variables, which a re-entered continuation would observe. So in CPS an ordinary self call stays a
 * call, and only an explicit restart inside a `try` becomes a loop.
 */
export function selfTailCallsToLoops({ root }: Program, isCps: boolean): void {
  for (const definition of eligibleFunctions(root)) {
    const label = { name: "again" };
    const variables = parameterBindings(definition);
    let loopVariables: Binding[] | undefined;
    replaceTailCalls(definition, (call, isInTry) => {
      if (calleeOf(call) !== definition || (isInTry ? !call.isExplicitSelfCall : isCps)) return call;
      loopVariables ??= loopVariablesFor(definition, variables);
      const { length } = definition.parameters;
      const values = variables.map((_, index): Node =>
        index < length ? (call.args[index] ?? ir.nothing()) : ir.array(call.args.slice(length)),
      );
      // The site remains that of the first call.
      const changes = values.flatMap((value, index) =>
        value.kind === "site" ? [] : [{ target: loopVariables![index], value }],
      );
      return ir.block([parallelAssignment(changes), { kind: "continue", label }]);
    });
    if (!loopVariables) continue;
    const copied = variables.filter((variable, index) => variable !== loopVariables![index]);
    const copies = copied.map((variable) =>
      ir.initialise(variable, ir.read(loopVariables![variables.indexOf(variable)])),
    );
    definition.parameters = definition.parameters.map((each, index) => ({ ...each, binding: loopVariables![index] }));
    definition.rest &&= loopVariables.at(-1);
    const body = ir.block([...copies, ir.returning(definition.body)], copied);
    definition.body = { kind: "loop", label, test: ir.literal(true), body, testFirst: true };
  }
}

/** The variable that carries each parameter to the next iteration: itself, unless a closure or `finally` uses it. */
function loopVariablesFor({ body }: FunctionDefinition, variables: Binding[]): Binding[] {
  const captured = new Set<Binding>();
  walkWithinFunction(body, (node) => {
    const observer = definitionIn(node) ? node : node.kind === "try" ? node.finalizer : undefined;
    if (observer) variablesUsedIn(observer, captured);
  });
  return variables.map((variable, index) => {
    const loopVariable = index > 0 && captured.has(variable) ? ir.temporary(`next-${variable.name}`) : variable;
    loopVariable.reassigned = true;
    return loopVariable;
  });
}

/** Every value is evaluated with the old values of all the targets. */
function parallelAssignment(changes: { target: Binding; value: Node }[]): Node {
  const needed = changes.filter(
    ({ target, value }) => !(value.kind === "read" && value.binding === target && !isAssignedIn(changes, target)),
  );
  const saved: Binding[] = [];
  const later: Node[] = [];
  const now = needed.map(({ target, value }, index) => {
    if (!needed.slice(index + 1).some((other) => mentions(other.value, target))) return ir.assign(target, value);
    saved.push(ir.temporary(`next-${target.name}`));
    later.push(ir.assign(target, ir.read(saved.at(-1)!)));
    return ir.initialise(saved.at(-1)!, value);
  });
  return ir.block([...now, ...later, ir.nothing()], saved);
}

function mentions(node: Node, binding: Binding, kind?: "assign"): boolean {
  let found = false;
  walk(
    node,
    (inner) => (found ||= "binding" in inner && inner.binding === binding && inner.kind === (kind ?? inner.kind)),
  );
  return found;
}

function isAssignedIn(changes: { value: Node }[], binding: Binding): boolean {
  return changes.some(({ value }) => mentions(value, binding, "assign"));
}

/** Requires control-flow analysis. A tail call on a cycle may bounce, and a call into a cycle runs the trampoline. */
export function trampolineTailCalls({ root }: Program): void {
  const tailCalls = new Map<Call, FunctionDefinition>();
  const edges = new Map<Callee, Set<Callee>>();
  for (const definition of eligibleFunctions(root)) {
    const targets = new Set<Callee>();
    edges.set(definition, targets);
    replaceTailCalls(definition, (call, isInTry) => {
      const target = isInTry ? undefined : targetOf(call);
      if (target && targets.add(target)) tailCalls.set(call, definition);
      return call;
    });
  }
  for (const targets of edges.values()) {
    for (const target of targets) if ("members" in target) edges.set(target, target.members);
  }
  const recursive = cyclicVertices(edges);
  const bounces = (call: Call): boolean => recursive.has(tailCalls.get(call)!) && recursive.has(targetOf(call)!);
  const cache = new Map<Callee, boolean>();
  const mayBounce = (callee: Callee): boolean => {
    if (!cache.has(callee))
      cache.set(callee, "members" in callee ? [...callee.members].some(mayBounce) : recursive.has(callee));
    return cache.get(callee)!;
  };

  rewrite(root, (node) => {
    const target = targetOf(node);
    if (node.kind !== "call" || !target || !mayBounce(target)) return node;
    const callees = ir.calleeSet(target);
    return bounces(node)
      ? { ...node, callee: ir.apply(TAIL, [node.callee]), callees }
      : ir.apply(TRAMPOLINE, [node], callees);
  });
}
