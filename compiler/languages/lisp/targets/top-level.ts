// A whole program's top-level statements, and the reachability analysis that shakes out unused functions.

import type { Builtin } from "../../shared/builtin.ts";
import type { Lisp, Usage } from "../codegen/generator.ts";
import type { Expr, GlobalName, Lambda } from "../codegen/scope.ts";
import { analyseUsage } from "./usage-analysis.ts";

/** A top-level form, or an element of a top-level sequence. Statements run unconditionally and in order. */
export interface Statement {
  expr: Expr;
  /** For a definition, this covers only the value. */
  usage: Usage;
  formIndex: number;
}

export function definesFunction({ expr }: Statement): boolean {
  return expr.defines?.value.lambda !== undefined;
}

export class TopLevel {
  readonly statements: Statement[] = [];
  readonly definitions = new Map<GlobalName, Statement[]>();
  formCount = 0;
  macroCount = 0;

  constructor(readonly lisp: Lisp) {}

  addForm(form: Expr): void {
    for (const expr of form.steps ?? [form]) this.addStatement(expr);
    this.formCount++;
  }

  /** Adds a statement to the form that `addForm` will receive next. */
  addStatement(expr: Expr): void {
    const { global, value = expr } = expr.defines ?? {};
    const statement = { expr, usage: analyseUsage(value, this.lisp), formIndex: this.formCount };
    this.statements.push(statement);
    if (!global) return;
    if (value.lambda?.isMacro) this.macroCount++;
    if (!this.definitions.get(global)?.push(statement)) this.definitions.set(global, [statement]);
  }

  lastDefinitionOf(global: GlobalName): Expr["defines"] {
    return this.definitions.get(global)?.at(-1)?.expr.defines;
  }
}

/** What a program can use when it runs. A function's definition is reachable only if reachable code reads its name. */
export class Reachability implements Usage {
  readonly statements = new Set<Statement>();
  readonly read = new Set<GlobalName>();
  readonly written = new Set<GlobalName>();
  readonly builtins = new Set<Builtin>();
  readonly data = new Set<object>();
  mayReenter = false;
  private readonly readBeforeDefinition = new Set<GlobalName>();

  constructor(
    readonly topLevel: TopLevel,
    exported: GlobalName[] = [],
  ) {
    for (const statement of topLevel.statements) {
      const global = statement.expr.defines?.global;
      if (!definesFunction(statement)) this.include(statement);
      if (global && this.read.has(global) && this.definitionsOf(global)[0] === statement)
        this.readBeforeDefinition.add(global);
    }
    for (const global of exported) this.includeGlobal(global);
  }

  private definitionsOf(global: GlobalName): Statement[] {
    return this.topLevel.definitions.get(global) ?? [];
  }

  includeGlobal(global: GlobalName): void {
    this.read.add(global);
    for (const statement of this.definitionsOf(global)) this.include(statement);
  }

  private include(first: Statement): void {
    const pending = [first];
    for (const statement of pending) {
      if (this.statements.has(statement)) continue;
      this.statements.add(statement);
      const { read, written, builtins, data, mayReenter } = statement.usage;
      this.mayReenter ||= mayReenter;
      for (const global of written) this.written.add(global);
      for (const builtin of builtins) this.builtins.add(builtin);
      for (const datum of data) this.data.add(datum);
      for (const global of read) {
        if (this.read.has(global)) continue;
        this.read.add(global);
        // The constructor includes other definitions in program order, which `readBeforeDefinition` depends on.
        pending.push(...this.definitionsOf(global).filter(definesFunction));
      }
    }
  }

  /** The function that a global holds whenever it can be read. */
  knownFunctionIn(global: GlobalName): Lambda | undefined {
    const [first, second] = this.definitionsOf(global);
    const mayVary = second || this.written.has(global) || this.readBeforeDefinition.has(global);
    return mayVary ? undefined : first?.expr.defines!.value.lambda;
  }

  /** Whether a global can be used before the top level has defined it. */
  mayBeUndefined(global: GlobalName): boolean {
    return this.readBeforeDefinition.has(global) || !this.topLevel.definitions.has(global);
  }

  /** Whether the script defines or assigns a global. */
  isAssigned(global: GlobalName): boolean {
    return this.written.has(global) || this.topLevel.definitions.has(global);
  }
}
