// Who can call whom.

import type { FunctionDefinition, Node, CalleeSet, Program } from "../../ir/nodes.ts";
import { calleeOf, definitionsIn, walkWithinFunction } from "../../ir/walk.ts";

export type Callee = FunctionDefinition | CalleeSet;

/** What a node calls, apart from what its operands do. */
export function targetOf(node: Node): Callee | undefined {
  return node.kind === "call" || node.kind === "primitive" ? (calleeOf(node) ?? node.callees) : undefined;
}

export class CallGraph {
  readonly definitions: FunctionDefinition[];
  private readonly callees = new Map<Callee, Set<Callee>>();
  private readonly callers = new Map<Callee, Callee[]>();

  constructor({ root }: Program) {
    this.definitions = definitionsIn(root);
    const found = new Set<Callee>(this.definitions);
    for (const caller of found) {
      const callees = "members" in caller ? caller.members : calledIn(caller.body);
      this.callees.set(caller, callees);
      for (const callee of callees) {
        found.add(callee);
        if (!this.callers.get(callee)?.push(caller)) this.callers.set(callee, [caller]);
      }
    }
  }

  get all(): Callee[] {
    return [...this.callees.keys()];
  }

  calleesOf(caller: Callee): ReadonlySet<Callee> {
    return this.callees.get(caller) ?? new Set();
  }

  /** `seeds`, and everything that can call one of them. */
  withCallers(seeds: Iterable<Callee>): Set<Callee> {
    const found = new Set(seeds);
    for (const callee of found) for (const caller of this.callers.get(callee) ?? []) found.add(caller);
    return found;
  }

  /** Those that cannot reach any recursion, each after all that it calls. */
  bottomUp(): Callee[] {
    const unmet = new Map(Array.from(this.callees, ([caller, callees]) => [caller, callees.size]));
    const order = this.all.filter((callee) => unmet.get(callee) === 0);
    for (const callee of order) {
      for (const caller of this.callers.get(callee) ?? []) {
        unmet.set(caller, unmet.get(caller)! - 1);
        if (unmet.get(caller) === 0) order.push(caller);
      }
    }
    return order;
  }
}

function calledIn(body: Node): Set<Callee> {
  const callees = new Set<Callee>();
  walkWithinFunction(body, (node) => {
    const target = targetOf(node);
    if (target) callees.add(target);
  });
  return callees;
}

/** What is left of a graph once those that nothing leads to, or that lead to nothing, have been removed in turn. */
export function betweenCycles<T>(edges: ReadonlyMap<T, ReadonlySet<T>>): Set<T> {
  const left = new Set(edges.keys());
  const forwards = new Map(
    Array.from(edges, ([from, targets]) => [from, new Set([...targets].filter((to) => left.has(to)))]),
  );
  const backwards = new Map(Array.from(left, (each) => [each, new Set<T>()]));
  for (const [from, targets] of forwards) for (const to of targets) backwards.get(to)!.add(from);
  const pending = [...left];
  for (const each of pending) {
    const [outward, inward] = [forwards.get(each)!, backwards.get(each)!];
    if ((outward.size > 0 && inward.size > 0) || !left.delete(each)) continue;
    for (const to of outward) if (backwards.get(to)!.delete(each)) pending.push(to);
    for (const from of inward) if (forwards.get(from)!.delete(each)) pending.push(from);
  }
  return left;
}
