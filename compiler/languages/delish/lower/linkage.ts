// What all the Delish files of one program share.

import { hoist, calleeSet, read } from "../../../ir/builders.ts";
import type { Binding, Mutation, Node, CalleeSet } from "../../../ir/nodes.ts";
import { NEVER, type TypeVariable } from "../../../ir/types.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Compilation } from "../../shared/front-end.ts";
import * as T from "../types.ts";
import { byType } from "./library.ts";
import type { File } from "./scope.ts";

/** The function members of `stat` objects, which the runtime makes. */
const STAT_MEMBERS = ["test", "user", "group"];

export class Linkage {
  /** All that goes into collections, or through functions that are not called by name. */
  readonly stored: TypeVariable = { type: T.DATA };
  /** An empty Array becomes an Object at its first named key, if the program can assign one to an Array at all. */
  readonly arrayMutation: Mutation = { from: T.ARRAY, into: { type: NEVER } };
  /** The functions that an Identifier can stand for. */
  readonly identified: CalleeSet = calleeSet();
  /** Every function member. */
  readonly members: CalleeSet = calleeSet();
  /** Values can come from JavaScript. */
  foreign = false;
  /** The variables and functions of every file's outermost level. They share one scope, so that `sub` can restore them. */
  readonly outermost: Binding[] = [];
  /** The definitions of imported files' functions, and of the functions that run those files. */
  readonly definitions: Node[] = [];
  /** For each script that has been imported: the code that gives its exports. */
  readonly imported = new Map<SourceFile, () => Node>();
  /** The scripts that have no syntax errors. */
  readonly files = new Map<SourceFile, File>();
  private readonly membersByName = new Map<string, CalleeSet>();
  private readonly helpers = new Map<unknown, Binding>();

  constructor(readonly compilation: Compilation) {}

  membersNamed(name: string): CalleeSet {
    if (!this.membersByName.has(name)) {
      this.membersByName.set(name, calleeSet());
      this.members.members.add(this.membersByName.get(name)!);
    }
    return this.membersByName.get(name)!;
  }

  /** Whether any Object can have a function member of this name. Ask only once every file is lowered. */
  mayHaveFunction(name: string): boolean {
    return this.foreign || STAT_MEMBERS.includes(name) || this.membersNamed(name).members.size > 0;
  }

  admitForeign(): void {
    this.foreign = this.identified.isAsync = true;
    this.stored.type |= T.FOREIGN;
  }

  /** A constant or helper at the top of the module, made once for each `key`. */
  helper(key: unknown, name: string, make: () => Node): Node {
    if (!this.helpers.has(key)) this.helpers.set(key, hoist(this.compilation.root, name, make()));
    return read(this.helpers.get(key)!);
  }

  /** Notes that a variable may hold an Array that turns into an Object. */
  mutable(binding: Binding): Binding {
    binding.mutation = this.arrayMutation;
    return binding;
  }

  /** Notes that a value may be found in a collection later. */
  keep(value: Node): Node {
    if (value.kind === "literal") return value;
    return byType(
      "keep",
      [value],
      ([type], flow) => (flow.write(this.stored, type), type),
      (typed) => typed,
    );
  }

  /** Gives a node the type of whatever can be stored. */
  anyStored(value: Node): Node {
    return byType(
      "stored",
      [value],
      (_, flow) => flow.read(this.stored),
      (typed) => typed,
    );
  }
}
