// The call graph. Its vertices are functions and callee sets; a set has an edge to each of its members.

import type { FunctionDefinition, Node, CalleeSet, Program } from "../../ir/nodes.ts";
import { calleeOf, definitionIn, replaceChildren } from "../../ir/walk.ts";

export type Callee = FunctionDefinition | CalleeSet;

/** The function or callee set that a node itself calls, ignoring its operands. */
export function targetOf(node: Node): Callee | undefined {
  return node.kind === "call" || node.kind === "primitive" ? (calleeOf(node) ?? node.callees) : undefined;
}

export class CallGraph {
  readonly definitions: FunctionDefinition[] = [];
  /** What primitives call, such as the function that `map` is given. */
  readonly callbacks = new Set<Callee>();
  private readonly callees = new Map<Callee, Set<Callee>>();
  private readonly callers = new Map<Callee, Callee[]>();

  constructor({ root }: Program) {
    this.addCallsIn(root, new Set());
    // A Map's iterator also reaches the entries that are added meanwhile.
    for (const [caller, callees] of this.callees) {
      for (const callee of callees) {
        if (!this.callees.has(callee)) this.addVertex(callee);
        if (!this.callers.get(callee)?.push(caller)) this.callers.set(callee, [caller]);
      }
    }
    for (const callee of this.callbacks)
      if ("members" in callee) for (const each of callee.members) this.callbacks.add(each);
  }

  private addVertex(callee: Callee): void {
    this.callees.set(callee, "members" in callee ? callee.members : new Set());
    if ("body" in callee) this.addCallsIn(callee.body, this.callees.get(callee)!);
  }

  private addCallsIn(body: Node, callees: Set<Callee>): void {
    const visit = (node: Node): Node => {
      const definition = definitionIn(node);
      if (definition) return (this.definitions.push(definition), this.addVertex(definition), node);
      const target = targetOf(node);
      if (target) callees.add(target);
      if (target && node.kind === "primitive") this.callbacks.add(target);
      replaceChildren(node, visit);
      return node;
    };
    visit(body);
  }

  get all(): Callee[] {
    return [...this.callees.keys()];
  }

  /** The cyclic vertices of the subgraph that has only `vertices`. */
  recursiveAmong(vertices: Callee[]): Set<Callee> {
    return cyclicVertices(new Map(vertices.map((vertex) => [vertex, this.callees.get(vertex)!])));
  }

  /** `seeds` and their transitive callers. */
  withCallers(seeds: Iterable<Callee>): Set<Callee> {
    const found = new Set(seeds);
    for (const callee of found) for (const caller of this.callers.get(callee) ?? []) found.add(caller);
    return found;
  }

  /** A topological order, callees first. It omits every vertex that can reach a cycle. */
  bottomUp(): Callee[] {
    const unorderedCallees = new Map(Array.from(this.callees, ([caller, callees]) => [caller, callees.size]));
    const order = this.all.filter((callee) => unorderedCallees.get(callee) === 0);
    for (const callee of order) {
      for (const caller of this.callers.get(callee) ?? []) {
        unorderedCallees.set(caller, unorderedCallees.get(caller)! - 1);
        if (unorderedCallees.get(caller) === 0) order.push(caller);
      }
    }
    return order;
  }
}

/**
 * The vertices on a cycle or on a path between two cycles: what remains after repeatedly removing sources and sinks.
 */
export function cyclicVertices<T>(edges: ReadonlyMap<T, ReadonlySet<T>>): Set<T> {
  const remaining = new Set(edges.keys());
  const forwards = new Map(
    Array.from(edges, ([from, targets]) => [from, new Set([...targets].filter((to) => remaining.has(to)))]),
  );
  const backwards = new Map(Array.from(remaining, (each) => [each, new Set<T>()]));
  for (const [from, targets] of forwards) for (const to of targets) backwards.get(to)!.add(from);
  const pending = [...remaining];
  for (const each of pending) {
    const [outward, inward] = [forwards.get(each)!, backwards.get(each)!];
    if ((outward.size > 0 && inward.size > 0) || !remaining.delete(each)) continue;
    for (const to of outward) if (backwards.get(to)!.delete(each)) pending.push(to);
    for (const from of inward) if (forwards.get(from)!.delete(each)) pending.push(from);
  }
  return remaining;
}
