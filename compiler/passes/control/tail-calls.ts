// Tail calls of first-class functions use no stack. A call of the function itself becomes a loop. Any other goes
// through the runtime's trampoline, but only if a chain of tail calls can lead back to it.

import {
  apply,
  assign,
  block,
  initialise,
  literal,
  nothing,
  read,
  returning,
  sharedPrimitive,
  temporary,
} from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Label, Node, NodeOf, Program } from "../../ir/nodes.ts";
import {
  calleeOf,
  replaceChildren,
  definitionIn,
  definitionsIn,
  rewrite,
  walk,
  walkWithinFunction,
} from "../../ir/walk.ts";
import { betweenCycles, targetOf, type Callee } from "../calls/call-graph.ts";

type Call = NodeOf<"call">;

const TAIL = sharedPrimitive("tail", "pure");
const LAND = sharedPrimitive("land", "impure", { asyncVariant: "landWaiting" });

/** Replaces each call in tail position. `guarded` says that a `try` is waiting for it. */
export function changeTailCalls(definition: FunctionDefinition, change: (call: Call, guarded: boolean) => Node): void {
  const exits = new Set<Label>();
  const visit = (node: Node, isTail: boolean, guarded: boolean): Node => {
    if (definitionIn(node)) return node;
    if (node.kind === "labelled" && isTail) exits.add(node.label);
    const leaves = node.kind === "return" || (node.kind === "break" && exits.has(node.label));
    const tails = leaves ? [node.value] : isTail ? tailsOf(node) : [];
    const inner = guarded || node.kind === "try" || node.kind === "continuation";
    replaceChildren(node, (child) => visit(child, tails.includes(child), inner));
    return node.kind === "call" && isTail ? change(node, guarded) : node;
  };
  definition.body = visit(definition.body, true, false);
}

/** The children whose value is the node's own. */
function tailsOf(node: Node): (Node | undefined)[] {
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

/** A loop changes its variables, which a continuation that is entered again would see. So `resumable` code has few. */
export function loopSelfCalls({ root }: Program, resumable: boolean): void {
  for (const definition of definitionsIn(root).filter(({ firstClass, keepsStack }) => firstClass && !keepsStack)) {
    const label = { name: "again" };
    const variables = [
      ...definition.parameters.map(({ binding }) => binding),
      ...(definition.rest ? [definition.rest] : []),
    ];
    let carriers: Binding[] | undefined;
    changeTailCalls(definition, (call, guarded) => {
      if (calleeOf(call) !== definition || (guarded ? !call.repeats : resumable)) return call;
      carriers ??= carriersFor(definition, variables);
      const { length } = definition.parameters;
      const values = variables.map((_, index): Node =>
        index < length ? (call.args[index] ?? nothing()) : { kind: "array", args: call.args.slice(length) },
      );
      // The site stays that of the first call.
      const changes = values.flatMap((value, index) =>
        value.kind === "site" ? [] : [{ target: carriers![index], value }],
      );
      return block([assignTogether(changes), { kind: "continue", label }]);
    });
    if (!carriers) continue;
    const copied = variables.filter((variable, index) => variable !== carriers![index]);
    const copies = copied.map((variable) => initialise(variable, read(carriers![variables.indexOf(variable)])));
    definition.parameters = definition.parameters.map((parameter, index) => ({
      ...parameter,
      binding: carriers![index],
    }));
    definition.rest &&= carriers.at(-1);
    const body = block([...copies, returning(definition.body)], copied);
    definition.body = { kind: "loop", label, test: literal(true), body, testFirst: true };
  }
}

/** What carries each parameter to the next pass: itself, unless a closure or a `finally` could see it change. */
function carriersFor({ body }: FunctionDefinition, variables: Binding[]): Binding[] {
  const watched = new Set<Binding>();
  walkWithinFunction(body, (node) => {
    const watcher = definitionIn(node) ? node : node.kind === "try" ? node.finalizer : undefined;
    if (watcher)
      walk(watcher, (inner) => (inner.kind === "read" || inner.kind === "assign") && watched.add(inner.binding));
  });
  return variables.map((variable, index) => {
    const carrier = index > 0 && watched.has(variable) ? temporary(`next-${variable.name}`) : variable;
    carrier.reassigned = true;
    return carrier;
  });
}

/** Every value is evaluated with the variables as they were. */
function assignTogether(changes: { target: Binding; value: Node }[]): Node {
  const needed = changes.filter(
    ({ target, value }) => !(value.kind === "read" && value.binding === target && !isAssignedIn(changes, target)),
  );
  const saved: Binding[] = [];
  const later: Node[] = [];
  const now = needed.map(({ target, value }, index) => {
    if (!needed.slice(index + 1).some((change) => mentions(change.value, target))) return assign(target, value);
    saved.push(temporary(`next-${target.name}`));
    later.push(assign(target, read(saved.at(-1)!)));
    return initialise(saved.at(-1)!, value);
  });
  return block([...now, ...later, nothing()], saved);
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

/** Needs to know what each call reaches. */
export function trampoline({ root }: Program): void {
  const tailCalls = new Map<Call, FunctionDefinition>();
  const edges = new Map<Callee, Set<Callee>>();
  for (const definition of definitionsIn(root).filter(({ firstClass, keepsStack }) => firstClass && !keepsStack)) {
    const targets = new Set<Callee>();
    edges.set(definition, targets);
    changeTailCalls(definition, (call, guarded) => {
      const target = guarded ? undefined : targetOf(call);
      if (target && targets.add(target)) tailCalls.set(call, definition);
      return call;
    });
  }
  for (const targets of edges.values()) {
    for (const target of targets) if ("members" in target) edges.set(target, target.members);
  }
  const recurring = betweenCycles(edges);
  const bounces = (call: Call): boolean => recurring.has(tailCalls.get(call)!) && recurring.has(targetOf(call)!);
  const known = new Map<Callee, boolean>();
  const mayBounce = (callee: Callee): boolean => {
    if (!known.has(callee))
      known.set(callee, "members" in callee ? [...callee.members].some(mayBounce) : recurring.has(callee));
    return known.get(callee)!;
  };

  rewrite(root, (node) => {
    const target = targetOf(node);
    if (node.kind !== "call" || !target || !mayBounce(target)) return node;
    const callees = { members: new Set([target]) };
    return bounces(node) ? { ...node, callee: apply(TAIL, [node.callee]), callees } : apply(LAND, [node], callees);
  });
}
