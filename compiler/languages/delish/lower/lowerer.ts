// The state of lowering one script, and the entry points through which the rules call one another.

import {
  apply,
  assign,
  block,
  calleeSet,
  definition,
  literal,
  read,
  sharedPrimitive,
  site,
  temporary,
  variable,
} from "../../../ir/builders.ts";
import type { Binding, CalleeSet, FunctionDefinition, Label, Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import { neverCompletes } from "../../../ir/walk.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Script } from "../resolve/script.ts";
import type { Frame, FunctionSymbol, Variable } from "../resolve/symbols.ts";
import type { Block, Expr, NodeOf, Statement } from "../syntax/nodes.ts";
import * as T from "../types.ts";
import type { Use } from "./operations/arguments.ts";
import { byType, impure, typeOf } from "./operations/library.ts";
import type { Linkage } from "./operations/linkage.ts";

/** How many links of chains may be nested at one point. */
const MAX_NESTED_LINKS = 48;

/** Where `return`, `break` and `defer` go. */
export interface Context {
  frame: Frame;
  loop?: LoopLabels;
  /** Without one, deferred blocks run at the end of the task. */
  cleanup?: Cleanup;
}

export interface LoopLabels {
  label: Label;
  /** What `break` leaves. */
  exit: Label;
  hasBreak?: boolean;
}

export abstract class Lowerer {
  context: Context;
  /** Functions that have been lowered, and have yet to be placed at the top level. */
  readonly definitions: Node[] = [];
  /** The code that each `import` runs. */
  readonly imports = new Map<Statement, Node>();
  readonly exportedVariables: NodeOf<"assignment">[] = [];
  /** What a library's `return` leaves. */
  exit: Label | undefined;
  private nestedLinks = 0;
  private readonly bindings = new Map<Variable, Binding>();
  private readonly functions = new Map<FunctionSymbol, Binding>();

  constructor(
    readonly script: Script,
    readonly linkage: Linkage,
    /** JavaScript calls its functions, and passes no site. */
    readonly isCalledFromJs: boolean,
    private readonly environmentSuffix: string = "",
  ) {
    this.context = { frame: script.scopeOf(script.body).frame };
    for (const [name, symbol] of script.functions) {
      const binding = Object.assign(variable(name), { definition: definition([], undefined, { countsDepth: true }) });
      this.functions.set(symbol, binding);
      linkage.topLevel.push(binding);
    }
  }

  abstract expression(expr: Expr, use?: Use): Node;
  /** A JavaScript test, whose value need not be a Boolean. */
  abstract condition(expr: Expr): Node;
  abstract statement(statement: Statement): Node;
  abstract statements(statements: Statement[]): Node[];

  /** An `environment` variable is never declared: its binding only holds its type. */
  bindingOf({ storage }: Variable): Binding {
    if (storage.kind === "environment") {
      const [{ environment }, key] = [this.linkage, this.environmentKey(storage.name)];
      if (!environment.has(key)) environment.set(key, variable(key));
      return environment.get(key)!;
    }
    if (!this.bindings.has(storage))
      this.bindings.set(
        storage,
        Object.assign(checkedVariable(storage.name), { mutation: this.linkage.arrayMutation }),
      );
    return this.bindings.get(storage)!;
  }

  /** What the runtime keeps the global of an environment variable under. */
  environmentKey(name: string): string {
    return name.slice(1) + this.environmentSuffix;
  }

  functionBinding(symbol: FunctionSymbol): Binding {
    return this.functions.get(symbol)!;
  }

  /** The variables of the scope that a block opens. */
  localsOf(body: Block): Binding[] {
    return Array.from(this.script.scopeOf(body).variables, (local) => this.bindingOf(local));
  }

  /** The block of an `if`, a `match`, a `try` or a `cd`. It is no scope: its locals outlast it. */
  branch(body: Block, declares: Binding[] = [], start: Node[] = []): Node {
    const code = [...start, ...this.statements(body.statements)];
    const isNone = this.script.valueBlocks.has(body) && !this.script.resultOf(body) && !neverCompletes(block(code));
    return block(isNone ? [...code, literal(null)] : code, declares);
  }

  /** The body of a loop or a `sub`, whose locals end with it. */
  scope(body: Block, context: Partial<Context>): Node {
    const statements = this.within({ ...this.context, ...context }, () => this.statements(body.statements));
    return block(statements, this.localsOf(body));
  }

  /** A value that nothing will look at. It raises if that is a failed command at the end of a function. */
  drop(value: Node, span: Span): Node {
    const { valueBlocks, imports, isInteractive } = this.script;
    if (valueBlocks.size + imports.size === 0 && !isInteractive) return value;
    return byType(
      "drop",
      [value],
      ([type]) => type,
      (typed) =>
        this.linkage.hasOwedResults && typeOf(typed) & (T.RESULT | T.ARRAY)
          ? impure("dropped", ANY, typed, site(span))
          : typed,
    );
  }

  within<T>(context: Context, lower: () => T): T {
    const outer = this.context;
    this.context = context;
    const result = lower();
    this.context = outer;
    return result;
  }

  /**
   * Lowers a chain of operators or `elif`s. Its links nest in JavaScript, so once there are many, counting those of the
   * chains around it, `lower` is told to put them in sequence: no pass and no engine then has to recurse too deeply.
   */
  chain(links: number, lower: (isFlat: boolean) => Node): Node {
    if (links > 1 && this.nestedLinks + links > MAX_NESTED_LINKS) return lower(true);
    this.nestedLinks += links;
    const node = lower(false);
    this.nestedLinks -= links;
    return node;
  }
}

/** A variable that raises an error if it is read before it is assigned. */
function checkedVariable(name: string): Binding {
  const guard = (value: Node): Node => {
    const at = site(value.span!);
    const check = (typed: Node): Node => apply(sharedPrimitive("assigned", "impure"), [typed, literal(name), at]);
    return byType("assigned", [value], ([type]) => type, check);
  };
  return Object.assign(variable(name === "$@" ? "args" : name.replace("$", "")), { guard });
}

/** The deferred blocks of one function or `sub`. */
export class Cleanup {
  private list: Binding | undefined;
  private readonly blocks: CalleeSet = calleeSet();

  /** Runs the deferred blocks, if there are any, after `body`. */
  around(body: Node): Node {
    if (!this.list) return body;
    const run = sharedPrimitive("runDeferredNow", "impure", { asyncVariant: "runDeferred" });
    const finalizer = apply(run, [read(this.list)], this.blocks);
    return block([assign(this.list, { kind: "array", args: [] }), { kind: "try", body, finalizer }], [this.list]);
  }

  /** Returns the list to which the running script adds the block. */
  add(deferred: FunctionDefinition): Binding {
    this.blocks.members.add(deferred);
    return (this.list ??= temporary("deferred"));
  }
}
