// What all the Delish scripts of one program share while they are lowered.

import { block, calleeSet, definition, hoist, read } from "../../../../ir/builders.ts";
import type { Binding, CalleeSet, FunctionDefinition, Mutation, Node } from "../../../../ir/nodes.ts";
import type { Compilation } from "../../../shared/front-end.ts";
import { Heap } from "../../check/rules/results.ts";
import type { Module } from "../../resolve/script.ts";
import * as T from "../../types.ts";
import { annotate } from "./library.ts";

export class Linkage extends Heap {
  readonly arrayMutation: Mutation = { from: T.ARRAY, into: this.arrayBecomes };
  /** The functions that a Function or an Identifier can stand for. */
  readonly identified: CalleeSet = calleeSet();
  /** The Functions without parameters, which reading an Object's key calls. */
  readonly thunks: CalleeSet = calleeSet();
  /** What the global of each environment variable is given, by its key. */
  readonly environment = new Map<string, Binding>();
  /** Every function member. */
  readonly members: CalleeSet = calleeSet();
  /** The variables and functions of every script's top level. They share one scope, so that `sub` can restore them. */
  readonly topLevel: Binding[] = [];
  /** The definitions of imported scripts' functions, and of the functions that load those scripts. */
  readonly definitions: Node[] = [];
  /** For each imported script: the function that loads it, and the variable that keeps its exports. */
  readonly imported = new Map<Module, { load: Binding; loaded: Binding }>();
  /** Some function ends in `(run …)`. It is only valid once every script has been lowered. */
  hasOwedResults = false;
  /** Under `strict`, `env` gives values of other types, so each script of the program then keeps its own. */
  isolatesEnvironment = false;
  importCount = 0;
  private readonly membersByName = new Map<string, CalleeSet>();
  private readonly helpers = new Map<unknown, Binding>();

  constructor(readonly compilation: Compilation) {
    super();
  }

  main(body: Node[]): FunctionDefinition {
    return definition([], block([...this.definitions, ...body], this.topLevel));
  }

  membersNamed(name: string): CalleeSet {
    if (!this.membersByName.has(name)) {
      this.membersByName.set(name, calleeSet());
      this.members.members.add(this.membersByName.get(name)!);
    }
    return this.membersByName.get(name)!;
  }

  /** Returns the set that a new function member of this name has to join. */
  declareMember(name: string): CalleeSet {
    this.functionMembers.add(name);
    return this.membersNamed(name);
  }

  override admitForeignValues(): void {
    super.admitForeignValues();
    this.identified.isAsync = true;
  }

  /** A constant or helper at the top of the module, made once for each `key`. */
  helper(key: unknown, name: string, make: () => Node): Node {
    if (!this.helpers.has(key)) this.helpers.set(key, hoist(this.compilation.root, name, make()));
    return read(this.helpers.get(key)!);
  }

  /** Notes that a value may be found in a collection later. */
  store(value: Node): Node {
    if (value.kind === "literal") return value;
    return annotate("store", value, (type, flow) => (flow.write(this.stored, type), type));
  }

  /** Gives a node the type of whatever can be stored. */
  anyStored(value: Node): Node {
    return annotate("stored", value, (_, flow) => flow.read(this.stored));
  }
}
