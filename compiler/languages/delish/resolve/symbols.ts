// What names resolve to, and the scopes that hold them.

import type { Builtin } from "../builtins/builtin.ts";
import type { Block, Declaration, NodeOf } from "../syntax/nodes.ts";
import { declarationsIn, isFlag } from "../syntax/queries.ts";

/**
 * - `environment`: a global that `env` names, whose value belongs to the running task.
 * - `parameter`: a positional argument of a function, or the variable of a parallel or strict loop. A script's are globals.
 * - `rest`: `$@`.
 * - `loop`: a `for` assigns a global, but gets a variable of its own unless the script could tell the difference.
 * - `own`: under `strict`, what a function or a job assigns, unless the code around it has that name.
 * - `copy`: a job's own copy of a local from outside it.
 */
export type VariableKind = "global" | "environment" | "local" | "parameter" | "flag" | "rest" | "loop" | "own" | "copy";

export class Variable {
  /** A function or a block has used it so far. */
  isCaptured = false;
  /** Some statement gives it a value of its own, rather than only changing the one that it has. */
  isAssigned = false;
  /** Its one assignment is of a literal that is false, such as `""`: it is a setting that has been left off. */
  isPlaceholder = false;
  /** It is declared in a branch that may not have run. */
  isConditional = false;
  /** Where its value is kept: in itself, or in the global if it is a `loop` variable that cannot have its own. */
  storage: Variable = this;

  constructor(
    readonly kind: VariableKind,
    readonly name: string,
    /** The scope that declares it, unless it is a global or `$@`. */
    readonly scope?: Scope,
    /** What a `copy` is made from. */
    readonly original?: Variable,
  ) {}
}

export interface Signature {
  positionals: Declaration[];
  flags: Declaration[];
}

export function signatureOf(body: Block): Signature {
  const declarations = declarationsIn(body);
  return { positionals: declarations.filter((each) => !isFlag(each)), flags: declarations.filter(isFlag) };
}

/** A function that the script defines by name. */
export interface FunctionSymbol extends Signature {
  statement: NodeOf<"function">;
  callers: Set<FunctionSymbol>;
}

export type Callee = FunctionSymbol | Builtin;

export function isBuiltin(callee: Callee): callee is Builtin {
  return !("statement" in callee);
}

/** A body of code that `return` leaves. */
export interface Frame {
  /** A `pass` is one pass of a parallel loop, and a `stage` a block in a pipeline. A lambda is a `blockLiteral`. */
  kind: "script" | "library" | "function" | "blockLiteral" | "deferred" | "trap" | "stage" | "job" | "pass";
  /** The copies that a job or a pass makes when it starts. */
  copies: Variable[];
  /** Its `$@`, if that is mentioned. */
  rest?: Variable;
}

export interface Loop {
  frame: Frame;
  outer: Loop | undefined;
  /** The functions that its body calls. */
  callees: Set<FunctionSymbol>;
}

export class Scope {
  /** Locals by their names with `$`, and flags by their spellings. */
  readonly names = new Map<string, Variable>();
  /** Its locals and copies in the order of their first mention. At the top level, the globals and flags too. */
  variables = new Set<Variable>();
  /** Functions see the locals of the top level, and no others. */
  isTopLevel = false;
  /** The innermost loop around it within its function, which may be outside its frame. */
  loop: Loop | undefined;
  /** The named function that it is written in. */
  owner: FunctionSymbol | undefined;
  /** How many `if` and `try` blocks are open in it. These are not scopes: their locals outlast them. */
  openBranches = 0;

  constructor(
    readonly parent: Scope | undefined,
    readonly block: Block,
    readonly frame: Frame,
  ) {
    this.loop = parent?.loop;
    this.owner = parent?.owner;
  }

  /** A scope whose names end with it, but whose variables are allocated with this one's. */
  region(): Scope {
    const { variables, isTopLevel } = this;
    return Object.assign(new Scope(this, this.block, this.frame), { variables, isTopLevel });
  }

  /** Whether a local or a flag of this name can be seen from here. */
  declares(name: string): boolean {
    return this.names.has(name) || (this.parent?.declares(name) ?? false);
  }

  /** The variables that a `push` here saves. */
  locals(): Variable[] {
    const own = [...this.names.values()].filter(({ kind }) => kind !== "loop");
    return [...(this.parent?.locals() ?? []), ...own];
  }

  /** The flags in scope that are not on the command line, innermost first. */
  functionFlags(): [spelling: string, flag: Variable][] {
    if (this.frame.kind === "script") return [];
    return [...[...this.names].filter(([, { kind }]) => kind === "flag"), ...(this.parent?.functionFlags() ?? [])];
  }
}
