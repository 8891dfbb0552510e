// The expander's output: expressions, and the variables, functions and scopes that they refer to.

import type { Sym } from "../../../../runtime/index.ts";
import type { Label, Node } from "../../../ir/nodes.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Arity, Builtin } from "../../shared/builtin.ts";
import type { CodeGenerator } from "./generator.ts";

/**
 * An expanded form, as a function that generates its IR. Generation is deferred until the whole program is known, and
 * can happen several times: for usage analysis, for a macro that calls the code at compile time, and for the program.
 */
export interface Expr {
  (gen: CodeGenerator): Node;
  // The fields say what kind of expression this is, where the enclosing one can make use of that.
  lambda?: Lambda;
  local?: Local;
  global?: GlobalName;
  builtin?: Builtin;
  /** The elements of a sequence. */
  steps?: Expr[];
  /** The subexpressions that are in tail position if this one is. */
  tails?: Expr[];
  defines?: { global: GlobalName; value: Expr; doc?: string; span: Span };
}

export class Local {
  isReassigned = false;
  isCaptured = false;
  /** A closure may read it before it is initialised. */
  mayBeUnbound = false;
  /** Its initial value, if that is a function expression. */
  lambda: Lambda | undefined;

  constructor(
    readonly name: string,
    readonly owner: Body,
  ) {}

  /** The function that it always holds, if any. */
  get knownFunction(): Lambda | undefined {
    return this.isReassigned ? undefined : this.lambda;
  }
}

export class GlobalName {
  constructor(
    readonly name: string,
    /** Its initial value. */
    readonly builtin: Builtin | undefined,
  ) {}
}

/** The body of one function, or one top-level form. */
export class Body {
  /** The label that `return` breaks to. */
  readonly exit: Label = { name: "body" };
  hasReturn = false;
  /** It calls its own function without naming it, as `recur` does. */
  callsItself = false;
}

export interface Lambda extends Arity {
  /** Empty for an anonymous function. */
  name: string;
  parameters: Local[];
  /** Holds the remaining arguments as a JavaScript array. */
  rest?: Local;
  body: Body;
  expr: Expr;
  span: Span;
  /** The script did not write it as a function, so stack traces omit it. */
  isHidden?: boolean;
  isMacro?: boolean;
  /** Attaches the language's metadata, such as the source text, where the function is used as a value. */
  decorate?(value: Node, gen: CodeGenerator): Node;
}

export class Scope {
  readonly locals = new Map<Sym, Local>();
  /** Called for each local of this scope and of those inside it. */
  onDeclare: ((scope: Scope, symbol: Sym, span?: Span) => void) | undefined;

  constructor(
    readonly parent: Scope | undefined,
    readonly body: Body,
  ) {
    this.onDeclare = parent?.onDeclare;
  }

  declare(symbol: Sym, local: Local = new Local(symbol.name, this.body), span?: Span): Local {
    this.locals.set(symbol, local);
    this.onDeclare?.(this, symbol, span);
    return local;
  }

  /** Looks up a local without marking it as captured. */
  peek(symbol: Sym): Local | undefined {
    return this.locals.get(symbol) ?? this.parent?.peek(symbol);
  }

  resolve(symbol: Sym): Local | undefined {
    const local = this.peek(symbol);
    if (local && local.owner !== this.body) local.isCaptured = true;
    return local;
  }
}
