// Runs a program form by form, compiling each after the previous one has run. Staged programs bundle this, and the
// interactive shell is built on it.

import { Marshaller, driveAsync, Failure, rethrowAt, tooDeep } from "../../../runtime/index.ts";
import type { Exports, Globals, Procedure, ValueAdapter } from "../../../runtime/index.ts";
import type { Span } from "../../source/source-file.ts";
import { asFailure, listedSite } from "../shared/failures.ts";
import type { Expr, GlobalName } from "./codegen/scope.ts";
import type { Expander, MacroEnvironment } from "./expansion/expander.ts";
import { EvalSource, LIBRARY, type Form } from "./syntax.ts";
import { cpsCall, IncrementalCompiler } from "./targets/incremental-compiler.ts";

const MAX_NESTED_FILES = 10_000;

/** Thrown when a macro turns out to be async. Expansion is synchronous, so it restarts once `result` has resolved. */
class Suspension {
  constructor(readonly result: Promise<unknown>) {}
}

/** The results of the current form's macro calls. A restarted expansion replays them, so that no macro runs twice. */
interface ReplayLog {
  results: unknown[];
  next: number;
}

export class Session<E extends Expander> implements MacroEnvironment {
  readonly globals: Globals;
  protected readonly compiler: IncrementalCompiler;
  private log: ReplayLog = { results: [], next: 0 };
  private nestedFiles = 0;

  constructor(readonly expander: E) {
    this.compiler = new IncrementalCompiler(expander, false);
    this.globals = this.compiler.globals;
    expander.env = this;
  }

  /** Returns a function that restores the expander's current state. */
  protected checkpoint(): () => void {
    return () => {};
  }

  /** May throw another error in place of one that a macro has thrown. */
  protected onMacroError?(error: Failure, span: Span): void;

  requireStaging(): void {}

  isUnchanged(name: string): boolean {
    return this.compiler.isUnchanged(name);
  }

  macroIn({ name }: GlobalName): Procedure | undefined {
    const value = this.globals.known.get(name)?.value as Procedure | undefined;
    return typeof value === "function" && (value.kind === "Macro" || "form" in value) ? value : undefined;
  }

  callMacro(macro: Procedure, operands: unknown[], span: Span): unknown {
    return this.runOrReplay(() => this.call(macro, operands, siteOf(span)), span);
  }

  evaluateNow(expr: Expr, span: Span): unknown {
    return this.runOrReplay(() => this.call(this.compiler.compile(expr), [], siteOf(span)), span);
  }

  private runOrReplay(work: () => unknown, span: Span): unknown {
    const { log } = this;
    if (log.next === log.results.length) {
      const rethrow = (error: unknown): never => {
        if (error instanceof Failure) this.onMacroError?.(error, span);
        throw error;
      };
      let result: unknown;
      try {
        result = work();
      } catch (error) {
        rethrow(error);
      }
      if (result instanceof Promise) throw new Suspension(result.catch(rethrow));
      log.results.push(result);
    }
    return log.results[log.next++];
  }

  /** Returns a promise only if the procedure suspends. */
  call(procedure: Procedure, args: unknown[], at: string): unknown {
    return driveAsync(cpsCall(procedure, args, at));
  }

  /** Runs `work`, which reads or expands code. A compile error becomes one that the script can catch. */
  async runFrontEnd<T>(work: () => T): Promise<T> {
    const results: unknown[] = [];
    for (const restore = this.checkpoint(); ; restore()) {
      const outer = this.log;
      let suspension: Suspension;
      try {
        this.log = { results, next: 0 };
        return work();
      } catch (error) {
        if (!(error instanceof Suspension)) throw (restore(), asFailure(error, siteOf));
        suspension = error;
      } finally {
        this.log = outer;
      }
      try {
        results.push(await suspension.result);
      } catch (error) {
        throw (restore(), asFailure(error, siteOf));
      }
    }
  }

  compileForm(form: Form): Promise<Procedure> {
    return this.runFrontEnd(() => this.compiler.compile(this.expander.expandTop(form)));
  }

  async run(form: Form): Promise<unknown> {
    const at = siteOf(form.span);
    try {
      return await this.call(await this.compileForm(form), [], at);
    } catch (error) {
      rethrowAt(error, at);
    }
  }

  /** Returns the last value, or `nil` if there is no form. Each form is read after the previous one has run. */
  async runAll(forms: Iterator<Form>, nil: unknown): Promise<unknown> {
    for (let value = nil; ;) {
      const next = await this.runFrontEnd(() => forms.next());
      if (next.done) return value;
      value = await this.run(next.value);
    }
  }

  /** Bounds the recursion of files that run each other. */
  protected async inNestedFile<T>(at: string, run: () => Promise<T>): Promise<T> {
    try {
      if (++this.nestedFiles > MAX_NESTED_FILES) throw tooDeep(at);
      return await run();
    } finally {
      this.nestedFiles--;
    }
  }

  javascriptOf(form: Form): Promise<string> {
    return this.runFrontEnd(() => this.compiler.javascriptOf(this.expander.expandTop(form)));
  }

  /** Starts recording the code that `codeAt` returns. */
  rememberCode(): void {
    this.compiler.codeByLine = new Map();
  }

  /** The JavaScript of the top-level form that covers `line`, which is a site without its column. */
  codeAt(line: string): string | undefined {
    return this.compiler.codeByLine?.get(line);
  }

  /** Marshals the globals with these names for JavaScript. */
  exports(names: string[], adapter: ValueAdapter): Exports {
    const marshaller = new Marshaller(adapter, (procedure, args) => this.call(procedure, args, ""));
    return new Map(names.map((name) => [name, marshaller.toJs(this.globals.findQualified(name)?.value, "")]));
  }
}

/** The form for a value that is passed to the `eval` at a site. */
export function evalForm(value: unknown, at: string): Form {
  return { value, span: new EvalSource(at).span(0) };
}

/** The run-time site of a span. This also adds the span's line to the listing that error reports quote. */
export function siteOf(span: Span): string {
  const { source } = span;
  if (source instanceof EvalSource) return source.site;
  return source === LIBRARY ? "" : listedSite(span);
}
