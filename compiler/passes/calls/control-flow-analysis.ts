// Control-flow analysis (0-CFA): tracks first-class functions and continuations through variables, arguments and
// results. Receives IR without generics. Afterwards every call of a first-class function has its `callees`.
//
// A function escapes when it is passed to the runtime, for example to be stored in a list. Any primitive may then
// return it. A function that would overfill a flow set is treated as escaped too, which keeps the analysis near linear.

import { calleeSet } from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Label, Node, NodeOf, CalleeSet, Program } from "../../ir/nodes.ts";
import { forEachChild, loopBindings } from "../../ir/walk.ts";

export type Continuation = NodeOf<"continuation">;
export type Callable = FunctionDefinition | Continuation;

/** Represents every escaped function. */
const UNKNOWN = "unknown";
type Value = Callable | typeof UNKNOWN;

const MAX_SET_SIZE = 24;

/** The functions that a variable or expression may hold. */
class FlowSet {
  readonly values = new Set<Value>();
  readonly listeners: ((value: Value) => void)[] = [];
}

/** The body of a function or of a `continuation` node. */
interface Region {
  owner: Callable | undefined;
  parent: Region | undefined;
}

interface Variable {
  set: FlowSet;
  declaredIn?: Region;
  readers: Set<Region>;
}

export interface ControlFlow {
  continuations: Continuation[];
  /** The values that have escaped, and those that may outlive the `continuation` node around them. */
  longLived: FlowSet[];
  variables: Map<Binding, Variable>;
}

export function analyseControlFlow({ root }: Program): ControlFlow {
  const analysis = new FlowAnalysis();
  analysis.visit(root);
  return analysis.solve();
}

class FlowAnalysis {
  private readonly escapedValues = new FlowSet();
  private readonly outliving = new FlowSet();
  private readonly unknown = new FlowSet();
  private readonly variables = new Map<Binding, Variable>();
  private readonly results = new Map<Callable | Label, FlowSet>();
  private readonly continuations: Continuation[] = [];
  private readonly escapedCalleeSets = new Set<CalleeSet>();
  /** Each value that was added to a set, with the number of listeners that have yet to see it. */
  private readonly worklist: [FlowSet, Value, listeners: number][] = [];
  private region: Region = { owner: undefined, parent: undefined };
  private function: FunctionDefinition | undefined;

  constructor() {
    this.unknown.values.add(UNKNOWN);
    this.listen(this.escapedValues, (value) => {
      if (value === UNKNOWN) return;
      if ("kind" in value) return this.add(this.resultOf(value), UNKNOWN);
      for (const { binding } of value.parameters) this.add(this.variable(binding).set, UNKNOWN);
      this.addEdge(this.resultOf(value), this.escapedValues);
    });
  }

  solve(): ControlFlow {
    for (const [set, value, count] of this.worklist)
      for (const listener of set.listeners.slice(0, count)) listener(value);
    const escaped = [...this.escapedValues.values].filter(
      (value): value is FunctionDefinition => value !== UNKNOWN && "firstClass" in value,
    );
    for (const { members } of this.escapedCalleeSets) for (const definition of escaped) members.add(definition);
    const { continuations, variables } = this;
    return { continuations, variables, longLived: [this.escapedValues, this.outliving] };
  }

  private add(set: FlowSet, value: Value): void {
    if (set.values.has(value)) return;
    if (set.values.size >= MAX_SET_SIZE && value !== UNKNOWN && set !== this.escapedValues && set !== this.outliving) {
      this.add(this.escapedValues, value);
      return this.add(set, UNKNOWN);
    }
    set.values.add(value);
    this.worklist.push([set, value, set.listeners.length]);
  }

  private listen(set: FlowSet, listener: (value: Value) => void): void {
    if (set !== this.unknown) set.listeners.push(listener);
    for (const value of [...set.values]) listener(value);
  }

  private addEdge(from: FlowSet | undefined, to: FlowSet): void {
    if (from) this.listen(from, (value) => this.add(to, value));
  }

  private union(...sets: (FlowSet | undefined)[]): FlowSet | undefined {
    const sources = [...new Set(sets)].filter(Boolean);
    if (sources.length < 2) return sources[0];
    const all = new FlowSet();
    for (const source of sources) this.addEdge(source, all);
    return all;
  }

  private variable(binding: Binding): Variable {
    if (!this.variables.has(binding)) this.variables.set(binding, { set: new FlowSet(), readers: new Set() });
    return this.variables.get(binding)!;
  }

  private resultOf(owner: Callable | Label): FlowSet {
    if (!this.results.has(owner)) this.results.set(owner, new FlowSet());
    return this.results.get(owner)!;
  }

  private visitRegion(owner: Callable): void {
    const [region, outer] = [this.region, this.function];
    this.region = { owner, parent: region };
    if (!("kind" in owner)) this.function = owner;
    for (const { binding } of "kind" in owner ? [owner] : owner.parameters)
      this.variable(binding).declaredIn = this.region;
    this.addEdge(this.visit(owner.body), this.resultOf(owner));
    [this.region, this.function] = [region, outer];
  }

  /** Returns the node's flow set, or undefined if its value cannot be a function. */
  visit(node: Node): FlowSet | undefined {
    switch (node.kind) {
      case "literal":
      case "site":
      case "continue":
        return undefined;
      case "read":
        this.variable(node.binding).readers.add(this.region);
        return this.variable(node.binding).set;
      case "assign": {
        const { set, declaredIn } = this.variable(node.binding);
        const value = this.visit(node.value);
        this.addEdge(value, set);
        if (declaredIn !== this.region) this.addEdge(value, this.outliving);
        return value;
      }
      case "block":
        for (const binding of node.declares) this.variable(binding).declaredIn = this.region;
        return node.body.map((step) => this.visit(step)).at(-1);
      case "if":
        this.visit(node.test);
        return this.union(this.visit(node.yes), this.visit(node.no));
      case "logical":
        return this.union(this.visit(node.left), this.visit(node.right));
      case "try":
        if (node.finalizer) this.visit(node.finalizer);
        return this.union(this.visit(node.body), node.handler && this.visit(node.handler.body));
      case "delimit":
        return this.visit(node.body);
      case "labelled":
        return this.union(this.visit(node.body), this.resultOf(node.label));
      case "break":
      case "return": {
        const value = this.visit(node.value);
        this.addEdge(value, this.resultOf(node.kind === "break" ? node.label : this.function!));
        if (this.region.owner !== this.function) this.addEdge(value, this.outliving);
        return undefined;
      }
      case "each":
        this.addEdge(this.visit(node.items), this.escapedValues);
        for (const binding of loopBindings(node)) this.add(this.variable(binding).set, UNKNOWN);
        this.visit(node.body);
        return undefined;
      case "loop":
      case "operator":
        forEachChild(node, (child) => this.visit(child));
        return undefined;
      case "function":
      case "define": {
        const { definition } = node;
        const set = node.kind === "define" ? this.variable(node.binding).set : new FlowSet();
        this.visitRegion(definition);
        this.add(set, definition.firstClass ? definition : UNKNOWN);
        if (!definition.firstClass) this.add(this.escapedValues, definition);
        return set;
      }
      case "continuation":
        this.continuations.push(node);
        this.add(this.variable(node.binding).set, node);
        this.visitRegion(node);
        if (!node.escapesOnly) this.addEdge(this.resultOf(node), this.outliving);
        return this.resultOf(node);
      case "call":
        return this.visitCall(node);
      default:
        return this.visitRuntimeOperation(node);
    }
  }

  private visitRuntimeOperation(node: Node): FlowSet | undefined {
    const argumentUse = node.kind === "primitive" ? node.primitive.functions : undefined;
    const operands: (FlowSet | undefined)[] = [];
    forEachChild(node, (child) => operands.push(this.visit(child)));
    if (argumentUse === "passed on") return operands[0];
    if (!argumentUse)
      for (const operand of operands) if (operand !== this.unknown) this.addEdge(operand, this.escapedValues);
    return this.unknown;
  }

  private visitCall(node: NodeOf<"call">): FlowSet {
    const callee = this.visit(node.callee) ?? this.unknown;
    const args = node.args.map((arg) => this.visit(arg));
    const spreadAt = node.args.findIndex(({ kind }) => kind === "spread");
    const result = new FlowSet();
    const { escaped } = node;
    const callees = escaped && (node.callees = calleeSet());
    if (escaped) this.escapedCalleeSets.add(escaped);
    if (node.argumentsEscape) {
      for (const arg of args) if (arg !== this.unknown) this.addEdge(arg, this.escapedValues);
      this.add(result, UNKNOWN);
    }
    this.listen(callee, (value) => {
      if (value === UNKNOWN) {
        for (const arg of args) this.addEdge(arg, this.escapedValues);
        callees?.members.add(escaped!);
        return this.add(result, UNKNOWN);
      }
      // Calling a continuation makes its argument, which follows the site, the value of its node.
      if ("kind" in value) return this.addEdge(args[1], this.resultOf(value));
      callees?.members.add(value);
      for (const [index, { binding }] of value.parameters.entries()) {
        this.addEdge(spreadAt >= 0 && index >= spreadAt ? this.unknown : args[index], this.variable(binding).set);
      }
      for (const arg of args.slice(value.parameters.length)) this.addEdge(arg, this.escapedValues);
      this.addEdge(this.resultOf(value), result);
    });
    return result;
  }
}
