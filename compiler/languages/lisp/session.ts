// Running a program form by form, each compiled when the one before it has run. This is the part of the compiler that
// a program with `eval` takes along, and what the interactive shell uses.

import {
  Crossing,
  driveWaiting,
  Failure,
  rethrowAt,
  tooDeep,
  type Exports,
  type Globals,
  type Procedure,
  type Shapes,
} from "../../../runtime/index.ts";
import type { Span } from "../../source/source-file.ts";
import { asFailure, listedSite } from "../shared/failures.ts";
import type { Expander, World } from "./expansion/expander.ts";
import { EvaluatedSource, LIBRARY, type Form } from "./syntax.ts";
import { Pieces, starting, type Implementation } from "./targets/incremental-compiler.ts";
import type { Code, GlobalName, Scope } from "./codegen/scope.ts";

const MAX_OPEN_FILES = 10_000;

/** A macro is waiting for something. Expansion cannot wait, so it starts again once the macro has given its result. */
class Unfinished {
  constructor(readonly result: Promise<unknown>) {}
}

/** The results of the macros of the form that is being expanded, so that none of them runs twice. */
interface Log {
  results: unknown[];
  next: number;
}

export class Session<E extends Expander<Scope>> implements World {
  protected readonly pieces: Pieces;
  private log: Log = { results: [], next: 0 };
  private openFiles = 0;

  constructor(
    readonly expander: E,
    implementation: Implementation,
  ) {
    this.pieces = new Pieces(implementation, false);
    expander.world = this;
  }

  get globals(): Globals {
    return this.pieces.globals;
  }

  /** Gives what puts the expander's own state back to what it is now. */
  protected checkpoint(): () => void {
    return () => {};
  }

  /** A chance to throw something else for an error that was raised while the form at `span` was being expanded. */
  protected macroFailed?(error: Failure, span: Span): void;

  requireRunTime(): void {}

  isUnchanged(name: string): boolean {
    return this.pieces.isUnchanged(name);
  }

  macroIn({ name }: GlobalName): Procedure | undefined {
    const value = this.globals.known.get(name)?.value as Procedure | undefined;
    return typeof value === "function" && (value.kind === "Macro" || "form" in value) ? value : undefined;
  }

  callMacro(macro: Procedure, operands: unknown[], span: Span): unknown {
    return this.once(() => this.call(macro, operands, siteOf(span)), span);
  }

  evaluateNow(code: Code, span: Span): unknown {
    return this.once(() => this.call(this.pieces.compile(code), [], siteOf(span)), span);
  }

  private once(work: () => unknown, span: Span): unknown {
    const { log } = this;
    if (log.next === log.results.length) {
      const blame = (error: unknown): never => {
        if (error instanceof Failure) this.macroFailed?.(error, span);
        throw error;
      };
      let result: unknown;
      try {
        result = work();
      } catch (error) {
        blame(error);
      }
      if (result instanceof Promise) throw new Unfinished(result.catch(blame));
      log.results.push(result);
    }
    return log.results[log.next++];
  }

  /** Gives a promise only if the function waits. */
  call(procedure: Procedure, args: unknown[], at: string): unknown {
    return driveWaiting(starting(procedure, args, at));
  }

  /** Does something with the expander. A mistake that it finds becomes an error that a script can catch. */
  async expanding<T>(work: () => T): Promise<T> {
    const results: unknown[] = [];
    for (const restore = this.checkpoint(); ; restore()) {
      const outer = this.log;
      let unfinished: Unfinished;
      try {
        this.log = { results, next: 0 };
        return work();
      } catch (error) {
        if (!(error instanceof Unfinished)) throw (restore(), asFailure(error, siteOf));
        unfinished = error;
      } finally {
        this.log = outer;
      }
      try {
        results.push(await unfinished.result);
      } catch (error) {
        throw (restore(), asFailure(error, siteOf));
      }
    }
  }

  compileForm(form: Form): Promise<Procedure> {
    return this.expanding(() => this.pieces.compile(this.expander.expandTop(form)));
  }

  async run(form: Form): Promise<unknown> {
    const at = siteOf(form.span);
    try {
      return await this.call(await this.compileForm(form), [], at);
    } catch (error) {
      rethrowAt(error, at);
    }
  }

  /** Gives the last value, or `nothing`. Each form is read when the one before it has run. */
  async runAll(forms: Iterator<Form>, nothing: unknown): Promise<unknown> {
    for (let value = nothing; ;) {
      const next = await this.expanding(() => forms.next());
      if (next.done) return value;
      value = await this.run(next.value);
    }
  }

  /** Runs a file that may run others, or itself. */
  protected async inFile<T>(at: string, run: () => Promise<T>): Promise<T> {
    try {
      if (++this.openFiles > MAX_OPEN_FILES) throw tooDeep(at);
      return await run();
    } finally {
      this.openFiles--;
    }
  }

  textOf(form: Form): Promise<string> {
    return this.expanding(() => this.pieces.textOf(this.expander.expandTop(form)));
  }

  /** From now on, `codeAt` can tell what each line has been compiled to. */
  rememberCode(): void {
    this.pieces.codeByLine = new Map();
  }

  /** The JavaScript of the top-level form that holds a line, which is given as a site without its column. */
  codeAt(line: string): string | undefined {
    return this.pieces.codeByLine?.get(line);
  }

  /** The globals of these names, as JavaScript sees them. */
  exports(names: string[], shapes: Shapes): Exports {
    const crossing = new Crossing(shapes, (procedure, args) => this.call(procedure, args, ""));
    return new Map(names.map((name) => [name, crossing.toJs(this.globals.exactly(name)?.value, "")]));
  }
}

/** A value that is given to `eval` at a site. */
export function evaluatedAt(value: unknown, at: string): Form {
  return { value, span: new EvaluatedSource(at).span(0) };
}

/** The site of a span, whose line the running script's listing gets. */
export function siteOf(span: Span): string {
  const { source } = span;
  if (source instanceof EvaluatedSource) return source.site;
  return source === LIBRARY ? "" : listedSite(span);
}
