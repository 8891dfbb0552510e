// What slosh adds to scopes and function bodies.

import type { Sym } from "../../../runtime/index.ts";
import type { Span } from "../../source/source-file.ts";
import { Body, Scope, type Expr, type Lambda, type Local } from "../lisp/codegen/scope.ts";

export class SloshBody extends Body {
  /** Set once the body has been expanded. */
  lambda: Lambda | undefined;
  /** Holds the function that `on-raised-error` has installed, if the body uses that form. */
  handler: Local | undefined;
  /** For the body of a `defer`: the body around it, whose handler it can restore. */
  deferredBy: SloshBody | undefined;
  usesThisFn = false;
  /** Each `recur`, to be checked once the tail positions are known. */
  readonly recurs = new Map<Expr, Span>();
  /** The operands of `return`, which are always in tail position. */
  readonly returned: Expr[] = [];

  constructor(readonly isFunction: boolean) {
    super();
  }
}

/** A `let`, function or top-level form, which runs its deferred forms when it is left. */
interface DeferRegion {
  /** Holds the vector of deferred closures, if the region has a `defer`. */
  deferred?: Local;
}

export class SloshScope extends Scope {
  /** The variables of a `let` that are not bound yet, in order. */
  readonly pending: [Sym, Local][] = [];

  constructor(
    override readonly parent: SloshScope | undefined,
    override readonly body: SloshBody,
    readonly region: DeferRegion = {},
  ) {
    super(parent, body);
  }

  /** A scope in the same region. */
  child(): SloshScope {
    return new SloshScope(this, this.body, this.region);
  }

  childRegion(body: SloshBody = this.body): SloshScope {
    return new SloshScope(this, body);
  }

  /** Only a closure can refer to a pending variable, as `f` does in `(let (f (fn () (g)), g (fn () 1)) …)`. */
  findPending(name: Sym, from: Body = this.body): Local | undefined {
    const local = this.body === from ? undefined : this.pending.find(([each]) => each === name)?.[1];
    return local ?? this.parent?.findPending(name, from);
  }
}
