// What slosh adds to a scope.

import type { Sym } from "../../../runtime/index.ts";
import type { Span } from "../../source/source-file.ts";
import { Body, Scope, type Code, type Local } from "../lisp/codegen/scope.ts";

export class SloshBody extends Body {
  /** The variable of `on-raised-error`, once that has been used. */
  handler: Local | undefined;
  /** For a deferred form: the code that defers it, whose handler it can put back. */
  deferredBy: SloshBody | undefined;
  usesThisFn = false;
  /** Each `recur`, to be checked once the tail positions are known. */
  readonly recurs = new Map<Code, Span>();
  /** The operands of `return`, which are in tail position wherever they stand. */
  readonly results: Code[] = [];
}

/** The list of deferred forms of a `let`, a function or a top-level form, once it has any. */
export interface Cleanup {
  list?: Local;
}

export class SloshScope extends Scope {
  /** The targets of a `let` that are still to be bound, in order. */
  readonly coming: [Sym, Local][] = [];

  constructor(
    override readonly parent: SloshScope | undefined,
    override readonly body: SloshBody,
    readonly cleanup: Cleanup,
  ) {
    super(parent, body);
  }

  /** A scope whose deferred forms are those of this one. */
  override child(): SloshScope {
    return new SloshScope(this, this.body, this.cleanup);
  }

  /** A scope that runs its own deferred forms. */
  region(body: SloshBody = this.body): SloshScope {
    return new SloshScope(this, body, {});
  }

  /** A target that a function may mention before it is bound. */
  findComing(name: Sym, from: Body = this.body): Local | undefined {
    const local = this.body === from ? undefined : this.coming.find(([each]) => each === name)?.[1];
    return local ?? this.parent?.findComing(name, from);
  }
}
