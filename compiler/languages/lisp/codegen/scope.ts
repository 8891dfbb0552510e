// Names, as a Lisp's expander knows them.

import type { Sym } from "../../../../runtime/index.ts";
import type { Label, Node } from "../../../ir/nodes.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Arity, Builtin } from "../../shared/builtin.ts";
import type { Target } from "./generator.ts";

/**
 * A form that has been expanded: what makes its IR. It is made later, when the whole program is known, and may be made
 * twice, since a function that a macro uses is also run by the compiler.
 */
export interface Code {
  (target: Target): Node;
  /** What the form is, where the code around it can make use of that. */
  lambda?: Lambda;
  local?: Local;
  global?: GlobalName;
  builtin?: Builtin;
  steps?: Code[];
  /** The parts of it that are in tail position if it is. */
  tails?: Code[];
  defines?: { global: GlobalName; value: Code; doc?: string; span: Span };
}

export class Local {
  /** It is assigned after its first value. */
  assigned = false;
  /** A function other than its own uses it. */
  captured = false;
  /** A function may read it before it has a value. */
  early = false;
  /** The function that is its first value. */
  lambda: Lambda | undefined;

  constructor(
    readonly name: string,
    readonly owner: Body,
  ) {}

  /** The function that it always holds. */
  get function(): Lambda | undefined {
    return this.assigned ? undefined : this.lambda;
  }
}

export class GlobalName {
  constructor(
    readonly name: string,
    /** What it is at the start. */
    readonly builtin: Builtin | undefined,
  ) {}
}

/** The code of one function, or of one top-level form. */
export class Body {
  /** What `return` leaves. */
  readonly exit: Label = { name: "body" };
  returns = false;
  /** It calls its own function without naming it. */
  callsItself = false;
  lambda: Lambda | undefined;

  constructor(readonly isFunction: boolean) {}
}

export interface Lambda extends Arity {
  /** Empty if it has none. */
  name: string;
  parameters: Local[];
  /** It holds a JavaScript array. */
  rest?: Local;
  body: Body;
  code: Code;
  span: Span;
  /** The script did not write it as a function, so an error does not list its call. */
  hidden?: boolean;
  isMacro?: boolean;
  /** Adds what the language keeps with a function that is used as a value. */
  decorate?(value: Node, target: Target): Node;
}

export class Scope {
  readonly locals = new Map<Sym, Local>();
  /** It is told of each local of this scope and of those inside it. */
  watcher: ((scope: Scope, symbol: Sym, span?: Span) => void) | undefined;

  constructor(
    readonly parent: Scope | undefined,
    readonly body: Body,
  ) {
    this.watcher = parent?.watcher;
  }

  static topLevel(): Scope {
    return new Scope(undefined, new Body(false));
  }

  child(body: Body = this.body): Scope {
    return new Scope(this, body);
  }

  declare(symbol: Sym, local: Local = new Local(symbol.name, this.body), span?: Span): Local {
    this.locals.set(symbol, local);
    this.watcher?.(this, symbol, span);
    return local;
  }

  /** Looks without counting as a use. */
  peek(symbol: Sym): Local | undefined {
    return this.locals.get(symbol) ?? this.parent?.peek(symbol);
  }

  find(symbol: Sym): Local | undefined {
    const local = this.peek(symbol);
    if (local && local.owner !== this.body) local.captured = true;
    return local;
  }
}
