// What Flesh adds to scopes.

import type { Sym } from "../../../runtime/index.ts";
import type { Label } from "../../ir/nodes.ts";
import { Local, Scope, type Body } from "../lisp/codegen/scope.ts";

interface Loop {
  label: Label;
  hasBreak: boolean;
}

/** A local of the code around an `eval`, which the evaluated code reaches through a getter and a setter. */
export class OuterLocal extends Local {
  constructor(
    name: string,
    /** Holds the array of getters and setters for all such locals. */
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
    /** The innermost loop of the same function. */
    readonly loop?: Loop,
  ) {
    super(parent, body);
  }

  child(body: Body = this.body): FleshScope {
    return new FleshScope(this, body, body === this.body ? this.loop : undefined);
  }

  visibleNames(): Sym[] {
    return [...new Set([...(this.parent?.visibleNames() ?? []), ...this.locals.keys()])];
  }
}
