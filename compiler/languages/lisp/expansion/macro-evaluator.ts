// Runs macros at compile time, without running the program.
//
// A macro runs in a sandbox that allows no effects, as do the top-level definitions that it depends on. If the result
// could differ from running the program form by form, the program has to be staged (see `../targets/staged.ts`).

import { drive, Failure, inScratchTask, isGenerated, type Listing, type Procedure } from "../../../../runtime/index.ts";
import { lookAtHeap, OutOfMemory } from "../../../source/heap-limit.ts";
import { MAX_MACRO_MEGABYTES, MAX_MACRO_STEPS } from "../../../source/limits.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Usage } from "../codegen/generator.ts";
import type { Expr, GlobalName } from "../codegen/scope.ts";
import { cpsCall, IncrementalCompiler } from "../targets/incremental-compiler.ts";
import { StagingRequired } from "../targets/staged.ts";
import { definesFunction, Reachability, TopLevel, type Statement } from "../targets/top-level.ts";
import { analyseUsage } from "../targets/usage-analysis.ts";
import { throwMacroError, type Expander, type MacroEnvironment } from "./expander.ts";

/** The runtime's `drive` calls back once for this many steps. */
const STEPS_PER_TICK = 64;

/** One step of a macro can allocate a whole list, so the heap is checked more often than elsewhere. */
const TICKS_PER_HEAP_CHECK = 8;

/** Describes a language whose values can be changed in place. */
interface Mutation {
  isMutable(value: unknown): boolean;
  isMutator(builtinName: string): boolean;
}

export class MacroEvaluator implements MacroEnvironment {
  readonly topLevel: TopLevel;
  private readonly sandbox: IncrementalCompiler;
  private readonly listing: Listing = { file: "", lines: {} };
  private readonly gensyms = { prefix: "m", count: 0 };
  /** For each global that has a value in the sandbox, the definition that produced it. */
  private readonly evaluated = new Map<GlobalName, Statement>();
  private readonly readInSandbox = new Set<GlobalName>();
  private readonly writtenInSandbox = new Set<GlobalName>();
  private readonly changedNames = new Set<string>();
  /** How many statements `evaluateGlobals` has searched for redefinitions. */
  private statementsSeen = 0;
  private ticks = 0;

  constructor(
    private readonly expander: Expander,
    private readonly mutation?: Mutation,
  ) {
    this.topLevel = new TopLevel(expander);
    this.sandbox = new IncrementalCompiler(expander, true);
    expander.env = this;
  }

  requireStaging(): never {
    throw new StagingRequired();
  }

  isUnchanged(name: string): boolean {
    return !this.changedNames.has(name);
  }

  /** Adds the next top-level form, which later macros can then use. */
  addForm(form: Expr): void {
    const first = this.topLevel.statements.length;
    this.topLevel.addForm(form);
    for (const { expr, usage } of this.topLevel.statements.slice(first)) {
      if ([...usage.builtins].some(({ compiles }) => compiles)) this.requireStaging();
      for (const { name } of usage.written) this.changedNames.add(name);
      if (expr.defines) this.changedNames.add(expr.defines.global.name);
    }
  }

  isMacro(global: GlobalName): boolean {
    return this.topLevel.lastDefinitionOf(global)?.value.lambda?.isMacro === true;
  }

  macroIn(global: GlobalName, span: Span): Procedure | undefined {
    if (!this.isMacro(global)) return undefined;
    this.inSandbox(span, () => this.evaluateGlobals([global]));
    return this.sandbox.globals.declare(global.name).value as Procedure;
  }

  callMacro(macro: Procedure, operands: unknown[], span: Span): unknown {
    return this.inSandbox(span, () => this.call(macro, operands));
  }

  evaluateNow(expr: Expr, span: Span): unknown {
    // Defining a function has no effects, so it can become a statement before the current form.
    if (expr.defines?.value.lambda) {
      this.topLevel.addStatement(expr);
      this.changedNames.add(expr.defines.global.name);
      return null;
    }
    return this.inSandbox(span, () => this.evaluate(expr, analyseUsage(expr, this.expander)));
  }

  private evaluate(expr: Expr, { read, written }: Usage): unknown {
    for (const global of written) this.writtenInSandbox.add(global);
    this.evaluateGlobals(read);
    return this.call(this.sandbox.compile(expr), []);
  }

  /** Runs the latest definitions of these globals, of their dependencies, and of those whose sandbox value is stale. */
  private evaluateGlobals(globals: Iterable<GlobalName>): void {
    const { statements, definitions } = this.topLevel;
    const redefined = statements.slice(this.statementsSeen).flatMap(({ expr }) => expr.defines?.global ?? []);
    this.statementsSeen = statements.length;
    for (const global of [...redefined.filter((each) => this.readInSandbox.has(each)), ...globals]) {
      const statement = definitions.get(global)?.at(-1);
      this.readInSandbox.add(global);
      if (!statement || this.evaluated.get(global) === statement) continue;
      this.evaluated.set(global, statement);
      this.evaluate(statement.expr, statement.usage);
    }
  }

  private call(procedure: Procedure, args: unknown[]): unknown {
    let initialHeap: number | undefined;
    return drive(cpsCall(procedure, args, ""), () => {
      if (++this.ticks * STEPS_PER_TICK > MAX_MACRO_STEPS)
        throw new RangeError(`macros have run for more than ${MAX_MACRO_STEPS} steps`);
      if (this.ticks % TICKS_PER_HEAP_CHECK !== 0) return;
      const heap = lookAtHeap();
      if (heap - (initialHeap ??= heap) > MAX_MACRO_MEGABYTES)
        throw new RangeError(`the macro has taken more than ${MAX_MACRO_MEGABYTES} MB of memory`);
    });
  }

  private inSandbox<T>(span: Span, work: () => T): T {
    try {
      return inScratchTask(this.listing, this.gensyms, work);
    } catch (error) {
      if (error instanceof OutOfMemory) error.expanding = span;
      if (!(error instanceof Failure || error instanceof RangeError)) throw error;
      return throwMacroError(error, span);
    }
  }

  /**
   * Whether running the program form by form could give another result. The sandbox and the program have separate
   * globals, which is unsound if either could have observed a change that the other makes.
   */
  mayDiverge(reachable: Usage = new Reachability(this.topLevel)): boolean {
    if ([...this.writtenInSandbox].some((global) => reachable.read.has(global))) return true;
    const sandboxBuiltins = [...this.evaluated.values()].flatMap(({ usage }) => [...usage.builtins]);
    const mutates = [...reachable.builtins, ...sandboxBuiltins].some(({ name }) => this.mutation?.isMutator(name));
    return [...this.readInSandbox].some((global) => {
      const definitions = this.topLevel.definitions.get(global) ?? [];
      if (reachable.written.has(global)) return true;
      if (definitions.every(definesFunction)) return this.isRedefinedAfterUse(definitions);
      const { value } = this.sandbox.globals.declare(global.name);
      const hasIdentity = typeof value === "function" || isGenerated(value);
      const hasState = hasIdentity || (mutates && this.mutation!.isMutable(value));
      return definitions.length > 1 || (hasState && reachable.read.has(global));
    });
  }

  /** The sandbox runs only the latest definition, so it gets `b` wrong in `(defn f …) (def b (f)) (defn f …)`. */
  private isRedefinedAfterUse([first, ...later]: Statement[]): boolean {
    if (later.length === 0) return false;
    const { statements } = this.topLevel;
    return statements
      .slice(statements.indexOf(first), statements.indexOf(later.at(-1)!))
      .some(({ expr: { defines } }) => defines && !defines.value.lambda && this.readInSandbox.has(defines.global));
  }
}
