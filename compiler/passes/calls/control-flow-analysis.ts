// Follows first-class functions through variables, arguments and results, to find what each call can reach. Afterwards
// every call of one has its `reaches`.
//
// A function that is handed to the runtime, say to be put in a list, has strayed: it may come back from any primitive.
// So has one that would make a set too large to be worth keeping, which keeps the analysis close to linear.

import { calleeSet } from "../../ir/builders.ts";
import type { Binding, FunctionDefinition, Label, Node, NodeOf, CalleeSet, Program } from "../../ir/nodes.ts";
import { forEachChild } from "../../ir/walk.ts";

export type Continuation = NodeOf<"continuation">;
export type Callable = FunctionDefinition | Continuation;

/** Stands for all that has strayed. */
const STRAY = "stray";
type Value = Callable | typeof STRAY;

const LARGEST_SET = 24;

/** Somewhere that functions can be. */
export class Place {
  readonly values = new Set<Value>();
  readonly watchers: ((value: Value) => void)[] = [];
}

/** Code that is entered and left as a whole: a function's body, or that of a continuation. */
export interface Region {
  owner: Callable | undefined;
  parent: Region | undefined;
}

export interface Flows {
  continuations: Continuation[];
  /** What has strayed, or may be kept after the continuation around it has given its value. */
  lasting: Place[];
  variables: Map<Binding, { place: Place; home?: Region; readers: Set<Region> }>;
}

export function followFunctions({ root }: Program): Flows {
  const analysis = new Analysis();
  analysis.visit(root);
  return analysis.solve();
}

class Analysis {
  private readonly strayed = new Place();
  private readonly outliving = new Place();
  private readonly unknown = new Place();
  private readonly variables: Flows["variables"] = new Map();
  private readonly results = new Map<Callable | Label, Place>();
  private readonly continuations: Continuation[] = [];
  private readonly strayPools = new Set<CalleeSet>();
  private readonly news: [Place, Value, watchers: number][] = [];
  private region: Region = { owner: undefined, parent: undefined };
  private function: FunctionDefinition | undefined;

  constructor() {
    this.unknown.values.add(STRAY);
    this.watch(this.strayed, (value) => {
      if (value === STRAY) return;
      if ("kind" in value) return this.add(this.resultOf(value), STRAY);
      for (const { binding } of value.parameters) this.add(this.variable(binding).place, STRAY);
      this.pour(this.resultOf(value), this.strayed);
    });
  }

  solve(): Flows {
    for (const [place, value, count] of this.news) for (const watcher of place.watchers.slice(0, count)) watcher(value);
    const escaped = [...this.strayed.values].filter(
      (value): value is FunctionDefinition => value !== STRAY && "firstClass" in value,
    );
    for (const { members } of this.strayPools) for (const stray of escaped) members.add(stray);
    return { continuations: this.continuations, lasting: [this.strayed, this.outliving], variables: this.variables };
  }

  private add(place: Place, value: Value): void {
    if (place.values.has(value)) return;
    if (place.values.size >= LARGEST_SET && value !== STRAY && place !== this.strayed && place !== this.outliving) {
      this.add(this.strayed, value);
      return this.add(place, STRAY);
    }
    place.values.add(value);
    this.news.push([place, value, place.watchers.length]);
  }

  private watch(place: Place, watcher: (value: Value) => void): void {
    if (place !== this.unknown) place.watchers.push(watcher);
    for (const value of [...place.values]) watcher(value);
  }

  private pour(from: Place | undefined, to: Place): void {
    if (from) this.watch(from, (value) => this.add(to, value));
  }

  private union(...places: (Place | undefined)[]): Place | undefined {
    const sources = [...new Set(places)].filter(Boolean);
    if (sources.length < 2) return sources[0];
    const all = new Place();
    for (const source of sources) this.pour(source, all);
    return all;
  }

  private variable(binding: Binding): NonNullable<ReturnType<Flows["variables"]["get"]>> {
    if (!this.variables.has(binding)) this.variables.set(binding, { place: new Place(), readers: new Set() });
    return this.variables.get(binding)!;
  }

  private resultOf(owner: Callable | Label): Place {
    if (!this.results.has(owner)) this.results.set(owner, new Place());
    return this.results.get(owner)!;
  }

  private within(owner: Callable, declared: Binding[]): void {
    const [region, outer] = [this.region, this.function];
    this.region = { owner, parent: region };
    if (!("kind" in owner)) this.function = owner;
    for (const binding of declared) this.variable(binding).home = this.region;
    this.pour(this.visit(owner.body), this.resultOf(owner));
    [this.region, this.function] = [region, outer];
  }

  /** Gives where the node's value is, unless it cannot be a function. */
  visit(node: Node): Place | undefined {
    switch (node.kind) {
      case "literal":
      case "site":
      case "continue":
        return undefined;
      case "read":
        this.variable(node.binding).readers.add(this.region);
        return this.variable(node.binding).place;
      case "assign": {
        const { place, home } = this.variable(node.binding);
        const value = this.visit(node.value);
        this.pour(value, place);
        if (home !== this.region) this.pour(value, this.outliving);
        return value;
      }
      case "block":
        for (const binding of node.declares) this.variable(binding).home = this.region;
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
        this.pour(value, this.resultOf(node.kind === "break" ? node.label : this.function!));
        if (this.region.owner !== this.function) this.pour(value, this.outliving);
        return undefined;
      }
      case "each":
        this.pour(this.visit(node.items), this.strayed);
        this.add(this.variable(node.binding).place, STRAY);
        this.visit(node.body);
        return undefined;
      case "loop":
      case "operator":
        forEachChild(node, (child) => this.visit(child));
        return undefined;
      case "function":
      case "define": {
        const { definition } = node;
        const place = node.kind === "define" ? this.variable(node.binding).place : new Place();
        this.within(
          definition,
          definition.parameters.map(({ binding }) => binding),
        );
        this.add(place, definition.firstClass ? definition : STRAY);
        if (!definition.firstClass) this.add(this.strayed, definition);
        return place;
      }
      case "continuation":
        this.continuations.push(node);
        this.add(this.variable(node.binding).place, node);
        this.within(node, [node.binding]);
        if (!node.escapesOnly) this.pour(this.resultOf(node), this.outliving);
        return this.resultOf(node);
      case "call":
        return this.call(node);
      default:
        return this.handOver(node);
    }
  }

  private handOver(node: Node): Place | undefined {
    const use = node.kind === "primitive" ? node.primitive.functions : undefined;
    const operands: (Place | undefined)[] = [];
    forEachChild(node, (child) => operands.push(this.visit(child)));
    if (use === "passed on") return operands[0];
    if (!use) for (const operand of operands) if (operand !== this.unknown) this.pour(operand, this.strayed);
    return this.unknown;
  }

  private call(node: NodeOf<"call">): Place {
    const callee = this.visit(node.callee) ?? this.unknown;
    const args = node.args.map((arg) => this.visit(arg));
    const spreadAt = node.args.findIndex(({ kind }) => kind === "spread");
    const result = new Place();
    const { escaped } = node;
    const reached = escaped && (node.callees = calleeSet());
    if (escaped) this.strayPools.add(escaped);
    if (node.mayKeep) {
      for (const arg of args) if (arg !== this.unknown) this.pour(arg, this.strayed);
      this.add(result, STRAY);
    }
    this.watch(callee, (value) => {
      if (value === STRAY) {
        for (const arg of args) this.pour(arg, this.strayed);
        reached?.members.add(escaped!);
        return this.add(result, STRAY);
      }
      if ("kind" in value) return this.pour(args[1], this.resultOf(value));
      reached?.members.add(value);
      for (const [index, { binding }] of value.parameters.entries()) {
        this.pour(spreadAt >= 0 && index >= spreadAt ? this.unknown : args[index], this.variable(binding).place);
      }
      for (const arg of args.slice(value.parameters.length)) this.pour(arg, this.strayed);
      this.pour(this.resultOf(value), result);
    });
    return result;
  }
}
