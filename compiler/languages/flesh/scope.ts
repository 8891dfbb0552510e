// What Flesh adds to a scope.

import type { Sym } from "../../../runtime/index.ts";
import type { Label } from "../../ir/nodes.ts";
import { Local, Scope, type Body } from "../lisp/codegen/scope.ts";

export interface Loop {
  label: Label;
  /** A `break` leaves it. */
  broken: boolean;
}

/** A local of the code around an `eval`, as the code that is given to it sees that. */
export class OuterLocal extends Local {
  constructor(
    name: string,
    /** Holds the accessors of all such locals. */
    readonly accessors: Local,
    readonly index: number,
  ) {
    super(name, accessors.owner);
  }
}

export class FleshScope extends Scope {
  constructor(
    override readonly parent: FleshScope | undefined,
    body: Body,
    /** The innermost one of the same function. */
    readonly loop?: Loop,
  ) {
    super(parent, body);
  }

  override child(body: Body = this.body): FleshScope {
    return new FleshScope(this, body, body === this.body ? this.loop : undefined);
  }

  /** The names of the locals that can be seen from here. */
  visible(): Sym[] {
    return [...new Set([...(this.parent?.visible() ?? []), ...this.locals.keys()])];
  }
}
