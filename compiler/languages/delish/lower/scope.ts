// Where in a file lowering is, and what names mean there.

import {
  apply,
  assign,
  block,
  literal,
  uncheckedRead,
  calleeSet,
  read,
  sharedPrimitive,
  site,
  temporary,
  variable,
} from "../../../ir/builders.ts";
import type { Binding, FunctionDefinition, Label, Node, CalleeSet } from "../../../ir/nodes.ts";
import { NEVER, type TypeVariable } from "../../../ir/types.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Assignment, Statement, StatementOf } from "../syntax.ts";
import type { Indexer } from "./indexing.ts";
import { byType } from "./library.ts";
import type { Linkage } from "./linkage.ts";
import type { Survey } from "./survey.ts";

export type Declaration = StatementOf<"declaration">;

/** What a call has to know about a function. */
export interface Signature {
  definition: FunctionDefinition;
  positionals: Declaration[];
  flags: Declaration[];
}

export interface NamedFunction extends Signature {
  binding: Binding;
  callers: Set<NamedFunction>;
}

/** A `for` over a global, which gets a variable of its own unless the difference can be seen. */
export interface GlobalLoop {
  name: string;
  within: NamedFunction | undefined;
  calls: Set<NamedFunction>;
  /** Rewrites the loop to use the global after all. */
  share(): void;
}

/** How many links of chains may be nested at one point. */
const MAX_NESTED_LINKS = 48;

/** A script, with the files that it includes. */
export class File {
  readonly functions = new Map<string, NamedFunction>();
  readonly globals = new Map<string, Binding>();
  /** Functions that have been lowered and wait for their place at the outermost level. */
  readonly definitions: Node[] = [];
  readonly imports = new Map<StatementOf<"import">, Node>();
  /** Each with what reads it, once the file has run. */
  readonly exportedVariables: [Assignment, Node][] = [];
  readonly loops: GlobalLoop[] = [];
  /** A function can be called other than by its name. */
  callsIndirectly = false;
  /** How many `push` regions enclose the point that is being lowered. */
  openPushes = 0;
  /** It is an input of the interactive shell, where a later input may define what is missing. */
  typed: { echoes: boolean } | undefined;
  indexer: Indexer | undefined;
  private nestedLinks = 0;
  private readonly environmentCells = new Map<string, TypeVariable>();

  constructor(
    readonly linkage: Linkage,
    readonly survey: Survey,
    /** The statements that stand outside all blocks. */
    readonly direct: ReadonlySet<Statement>,
    /** JavaScript calls its functions, from no place in a script. */
    readonly hosted: boolean,
  ) {}

  global(name: string): Binding {
    if (!this.globals.has(name)) {
      this.globals.set(name, newVariable(name));
      this.linkage.outermost.push(this.globals.get(name)!);
    }
    return this.globals.get(name)!;
  }

  /** The type of a global that `env` names, which has no binding. */
  environmentCell(name: string): TypeVariable {
    if (!this.environmentCells.has(name)) this.environmentCells.set(name, { type: NEVER });
    return this.environmentCells.get(name)!;
  }

  /**
   * Lowers a chain of operators or `elif`s. Its links nest in JavaScript, so once there are many, counting those of the
   * chains around it, `lower` is told to put them one after another: no pass and no engine then has to go too deep.
   */
  chain(links: number, lower: (flat: boolean) => Node): Node {
    if (links > 1 && this.nestedLinks + links > MAX_NESTED_LINKS) return lower(true);
    this.nestedLinks += links;
    const node = lower(false);
    this.nestedLinks -= links;
    return node;
  }

  error(code: string, message: string, span: Span, hint?: string): Node {
    this.linkage.compilation.diagnostics.error(code, message, span, hint);
    return literal(null);
  }
}

export function newVariable(name: string): Binding {
  const guard = (value: Node): Node => {
    const at = site(value.span!);
    return byType(
      "assigned",
      [value],
      ([type]) => type,
      (typed) => apply(sharedPrimitive("assigned", "impure"), [typed, literal(name), at]),
    );
  };
  return Object.assign(variable(name === "$@" ? "args" : name.replace("$", "")), { guard });
}

/** A body of code that `return` leaves. */
export interface Frame {
  /** A `task` is a job, a stage or a trap; a `pass` is one of a parallel loop. */
  kind: "script" | "library" | "function" | "blockLiteral" | "deferred" | "task" | "pass";
  /** It may run after the code around it has moved on, with the variables as they are then. */
  outlives?: boolean;
  /** For a job: the assignments that give it its own locals. */
  copies?: Node[];
  /** What a library's `return` leaves. */
  exit?: Label;
  /** `$@`, once it has been mentioned. */
  rest?: Binding;
}

export interface Loop {
  label: Label;
  /** What `break` leaves. */
  exit: Label;
  broken?: boolean;
  /** The functions that its body calls. */
  calls: Set<NamedFunction>;
  outer: Loop | undefined;
}

/** Where deferred blocks go: to a list of their function or `sub`, or else to the end of the task. */
export class Cleanup {
  list: Binding | undefined;
  readonly blocks: CalleeSet = calleeSet();

  /** Runs the deferred blocks, if there are any, after `body`. */
  around(body: Node): Node {
    if (!this.list) return body;
    const finalizer = apply(
      sharedPrimitive("runDeferredNow", "impure", { asyncVariant: "runDeferred" }),
      [read(this.list)],
      this.blocks,
    );
    return block([assign(this.list, { kind: "array", args: [] }), { kind: "try", body, finalizer }], [this.list]);
  }

  add(deferred: FunctionDefinition): Binding {
    this.blocks.members.add(deferred);
    return (this.list ??= temporary("deferred"));
  }
}

export interface Local {
  binding: Binding;
  /** It is the variable of a `for`, and stands for a global. */
  global?: boolean;
  /** A function or a block has used it. */
  captured?: boolean;
  /** It was declared in a branch that may not have run. */
  conditional?: boolean;
}

export interface ScopeOptions {
  frame: Frame;
  declares: Binding[];
  /** It is the script's outermost level, whose locals functions see. */
  outermost: boolean;
  loop: Loop | undefined;
  /** Undefined defers to the end of the task. */
  cleanup: Cleanup | undefined;
  /** The named function that the code is written in. */
  within: NamedFunction | undefined;
  /** The loops around this point, also those beyond a block's edge. */
  enclosing: Loop | undefined;
}

export class Scope {
  /** Locals by their names with `$`, and flags by their spellings. */
  readonly names = new Map<string, Local>();
  /** How many `if` and `try` blocks are open within this scope. */
  branches = 0;

  constructor(
    readonly file: File,
    readonly parent: Scope | undefined,
    readonly options: ScopeOptions,
  ) {}

  get linkage(): Linkage {
    return this.file.linkage;
  }

  get frame(): Frame {
    return this.options.frame;
  }

  child(options: Partial<ScopeOptions> = {}): Scope {
    return new Scope(this.file, this, { ...this.options, declares: [], outermost: false, ...options });
  }

  /** The scope of a function's body, which sees only the outermost level. */
  functionScope(within: NamedFunction | undefined): Scope {
    if (!this.options.outermost) return this.parent!.functionScope(within);
    return this.child({
      frame: { kind: "function" },
      loop: undefined,
      enclosing: undefined,
      cleanup: new Cleanup(),
      within,
    });
  }

  /** The scope of a block that sees the locals around it. */
  blockScope(frame: Frame): Scope {
    const isTask = frame.kind === "task" || frame.kind === "pass";
    return this.child({ frame, loop: undefined, cleanup: isTask ? undefined : new Cleanup() });
  }

  /** Declaring a name again, as both arms of an `if` may, gives the same variable unless a closure could tell. */
  declare(name: string): Binding {
    const earlier = this.names.get(name);
    const conditional = this.branches > 0;
    if (earlier && !earlier.global && (!earlier.captured || earlier.conditional || conditional)) return earlier.binding;
    const binding = newVariable(name);
    this.options.declares.push(binding);
    this.names.set(name, { binding, conditional });
    return binding;
  }

  find(name: string): Local | undefined {
    const own = this.names.get(name);
    if (own || !this.parent) return own;
    const outer = this.parent.find(name);
    if (!outer || this.parent.frame === this.frame) return outer;
    outer.captured = true;
    if (outer.global && this.frame.outlives) this.file.global(name);
    if (!this.frame.copies || !this.file.survey.changed.has(name)) return outer;
    const binding = newVariable(name);
    this.options.declares.push(binding);
    this.file.indexer?.standsFor(binding, outer.binding);
    this.frame.copies.push(assign(binding, uncheckedRead(outer.binding)));
    this.names.set(name, { binding });
    return { binding };
  }

  /** The variables that `push` saves. */
  locals(): Binding[] {
    const own = [...this.names.values()].filter(({ global }) => !global).map(({ binding }) => binding);
    return [...(this.parent?.locals() ?? []), ...own];
  }

  /** The flags in scope that are not on the command line, innermost first. */
  ownFlags(): [spelling: string, binding: Binding][] {
    if (this.frame.kind === "script") return [];
    const own = [...this.names].filter(([name]) => name.startsWith("-"));
    return [
      ...own.map(([name, { binding }]): [string, Binding] => [name, binding]),
      ...(this.parent?.ownFlags() ?? []),
    ];
  }

  noteCall(callee: NamedFunction): void {
    if (this.options.within) callee.callers.add(this.options.within);
    for (let loop = this.options.enclosing; loop; loop = loop.outer) loop.calls.add(callee);
  }
}
