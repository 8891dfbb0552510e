// Expanding macros ahead of time, without running the program.
//
// A macro runs in a sandbox, and so do the definitions that it uses. If that could give another result than running
// the program form by form, the program is staged: it takes the compiler along, and is compiled as it runs.

import { drive, Failure, inScratchTask, isGenerated, type Listing, type Procedure } from "../../../../runtime/index.ts";
import { MAX_MACRO_MEGABYTES, MAX_MACRO_STEPS } from "../../../source/limits.ts";
import { lookAtHeap, OutOfMemory } from "../../../source/heap-limit.ts";
import type { Span } from "../../../source/source-file.ts";
import { refuseExpansion, type World } from "./expander.ts";
import { Outline, Reach, type Step } from "../targets/top-level.ts";
import { NeedsRunTime, Pieces, starting, type Implementation } from "../targets/incremental-compiler.ts";
import type { Code, GlobalName } from "../codegen/scope.ts";
import { usesOf, type Uses } from "../targets/usage-analysis.ts";

/** The runtime's driver reports once for each so many steps. */
const STRIDE = 64;

/** One step of a macro can make a whole list, so the heap is looked at more often than for the compiler's own work. */
const STRIDES_PER_LOOK = 8;

export interface Staging {
  /** Whether a value can be changed in place. */
  isMutable(value: unknown): boolean;
  /** Whether a built-in of this name changes a value in place. */
  mutates(name: string): boolean;
}

export class AheadOfTime implements World {
  readonly outline: Outline;
  private readonly sandbox: Pieces;
  private readonly listing: Listing = { file: "", lines: {} };
  private readonly gensyms = { prefix: "m", count: 0 };
  /** The definition whose value each global has in the sandbox. */
  private readonly evaluated = new Map<GlobalName, Step>();
  /** What code in the sandbox mentions. */
  private readonly demanded = new Set<GlobalName>();
  private readonly writtenInSandbox = new Set<GlobalName>();
  private readonly changedNames = new Set<string>();
  private checkedSteps = 0;
  private strides = 0;

  constructor(
    private readonly implementation: Implementation,
    private readonly staging: Staging,
  ) {
    this.outline = new Outline(implementation.dialect);
    this.sandbox = new Pieces(implementation, true);
  }

  requireRunTime(): never {
    throw new NeedsRunTime();
  }

  isUnchanged(name: string): boolean {
    return !this.changedNames.has(name);
  }

  /** Takes the next top-level form. */
  add(code: Code): void {
    const first = this.outline.steps.length;
    this.outline.add(code);
    for (const { code: step, uses } of this.outline.steps.slice(first)) {
      if ([...uses.builtins].some(({ compiles }) => compiles)) this.requireRunTime();
      for (const { name } of step.defines ? [...uses.written, step.defines.global] : uses.written)
        this.changedNames.add(name);
    }
  }

  holdsMacro(global: GlobalName): boolean {
    return this.outline.definitions.get(global)?.at(-1)?.code.defines!.value.lambda?.isMacro === true;
  }

  macroIn(global: GlobalName, span: Span): Procedure | undefined {
    if (!this.holdsMacro(global)) return undefined;
    return this.inSandbox(
      span,
      () => (this.demand([global]), this.sandbox.globals.declare(global.name).value as Procedure),
    );
  }

  callMacro(macro: Procedure, operands: unknown[], span: Span): unknown {
    return this.inSandbox(span, () => this.call(macro, operands));
  }

  evaluateNow(code: Code, span: Span): unknown {
    // A function that is defined now is just an earlier definition.
    if (code.defines?.value.lambda) {
      this.outline.addStep(code);
      this.changedNames.add(code.defines.global.name);
      return null;
    }
    return this.inSandbox(span, () => {
      this.prepare(usesOf(code, this.implementation.dialect));
      return this.call(this.sandbox.compile(code), []);
    });
  }

  private prepare({ read, written }: Uses): void {
    for (const global of written) this.writtenInSandbox.add(global);
    this.demand(read);
  }

  /** Gives globals in the sandbox the values of their latest definitions, and so too those that they mention. */
  private demand(globals: Iterable<GlobalName>): void {
    const redefined = this.outline.steps.slice(this.checkedSteps).flatMap(({ code }) => code.defines?.global ?? []);
    this.checkedSteps = this.outline.steps.length;
    for (const global of [...redefined.filter((each) => this.demanded.has(each)), ...globals]) {
      const step = this.outline.definitions.get(global)?.at(-1);
      this.demanded.add(global);
      if (!step || this.evaluated.get(global) === step) continue;
      this.evaluated.set(global, step);
      this.prepare(step.uses);
      this.call(this.sandbox.compile(step.code), []);
    }
  }

  private call(procedure: Procedure, args: unknown[]): unknown {
    let before: number | undefined;
    return drive(starting(procedure, args, ""), () => {
      if (++this.strides * STRIDE > MAX_MACRO_STEPS)
        throw new RangeError(`macros have run for more than ${MAX_MACRO_STEPS} steps`);
      if (this.strides % STRIDES_PER_LOOK !== 0) return;
      const used = lookAtHeap();
      if (used - (before ??= used) > MAX_MACRO_MEGABYTES)
        throw new RangeError(`the macro has taken more than ${MAX_MACRO_MEGABYTES} MB of memory`);
    });
  }

  private inSandbox<T>(span: Span, work: () => T): T {
    try {
      return inScratchTask(this.listing, this.gensyms, work);
    } catch (error) {
      if (error instanceof OutOfMemory) error.expanding = span;
      if (!(error instanceof Failure || error instanceof RangeError)) throw error;
      return refuseExpansion(error, span);
    }
  }

  /** Whether the sandbox and the program, which each have their own globals, could have seen each other's changes. */
  mayDiffer(reach: Reach = new Reach(this.outline)): boolean {
    if ([...this.writtenInSandbox].some((global) => reach.read.has(global))) return true;
    const evaluated = [...this.evaluated.values()].flatMap(({ uses }) => [...uses.builtins]);
    const mutating = [...reach.builtins, ...evaluated].some(({ name }) => this.staging.mutates(name));
    return [...this.demanded].some((global) => {
      const definitions = this.outline.definitions.get(global) ?? [];
      if (reach.written.has(global)) return true;
      if (definitions.every(definesFunction)) return this.replacedAfterUse(definitions);
      const { value } = this.sandbox.globals.declare(global.name);
      const hasIdentity = typeof value === "function" || isGenerated(value);
      const hasState = hasIdentity || (mutating && this.staging.isMutable(value));
      return definitions.length > 1 || (hasState && reach.read.has(global));
    });
  }

  /** The sandbox has only a function's latest definition, so it gets `b` wrong in `(defn f …) (def b (f)) (defn f …)`. */
  private replacedAfterUse([first, ...later]: Step[]): boolean {
    if (later.length === 0) return false;
    const { steps } = this.outline;
    return steps
      .slice(steps.indexOf(first), steps.indexOf(later.at(-1)!))
      .some((step) => step.code.defines && !definesFunction(step) && this.demanded.has(step.code.defines.global));
  }
}

function definesFunction({ code }: Step): boolean {
  return code.defines?.value.lambda !== undefined;
}
