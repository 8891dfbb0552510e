// A whole program's top level: what it defines, and what of that can ever run.

import type { Builtin } from "../../shared/builtin.ts";
import type { Code, GlobalName, Lambda } from "../codegen/scope.ts";
import { usesOf, type Uses } from "./usage-analysis.ts";
import type { Dialect } from "../codegen/generator.ts";

/** A piece of the top level that is certain to run once, in its turn. */
export interface Step {
  code: Code;
  /** For a definition, those of its value. */
  uses: Uses;
  /** The top-level form that it belongs to, from 0. */
  form: number;
}

export class Outline {
  readonly steps: Step[] = [];
  readonly definitions = new Map<GlobalName, Step[]>();
  /** The globals that something other than a step assigns. */
  readonly written = new Set<GlobalName>();
  forms = 0;
  macros = 0;

  constructor(private readonly dialect: Dialect) {}

  /** Adds a top-level form. */
  add(code: Code): void {
    for (const step of code.steps ?? [code]) this.addStep(step);
    this.forms++;
  }

  /** Adds a step to the form that comes next. */
  addStep(code: Code): void {
    const step = { code, uses: usesOf(code.defines?.value ?? code, this.dialect), form: this.forms };
    this.steps.push(step);
    for (const global of step.uses.written) this.written.add(global);
    if (code.defines?.value.lambda?.isMacro) this.macros++;
    const global = code.defines?.global;
    if (global && !this.definitions.get(global)?.push(step)) this.definitions.set(global, [step]);
  }
}

/** What a program can use when it runs. Defining a function runs nothing, so it counts only once the function is used. */
export class Reach {
  readonly steps = new Set<Step>();
  readonly read = new Set<GlobalName>();
  readonly written = new Set<GlobalName>();
  readonly builtins = new Set<Builtin>();
  readonly data = new Set<object>();
  captures = false;
  /** The globals that may be read before their first definition. */
  private readonly early = new Set<GlobalName>();

  constructor(private readonly outline: Outline) {
    for (const step of outline.steps) {
      const { defines } = step.code;
      if (!defines?.value.lambda) this.include(step);
      if (defines && this.read.has(defines.global) && outline.definitions.get(defines.global)![0] === step)
        this.early.add(defines.global);
    }
  }

  includeGlobal(global: GlobalName): void {
    this.read.add(global);
    for (const step of this.outline.definitions.get(global) ?? []) this.include(step);
  }

  private include(first: Step): void {
    const pending = [first];
    for (const step of pending) {
      if (this.steps.has(step)) continue;
      this.steps.add(step);
      const { read, written, builtins, data, captures } = step.uses;
      this.captures ||= captures;
      for (const global of written) this.written.add(global);
      for (const builtin of builtins) this.builtins.add(builtin);
      for (const datum of data) this.data.add(datum);
      for (const global of read) {
        if (this.read.has(global)) continue;
        this.read.add(global);
        // A later definition of a value gets its own turn.
        pending.push(...(this.outline.definitions.get(global) ?? []).filter(({ code }) => code.defines!.value.lambda));
      }
    }
  }

  /** The function that a global holds whenever it can be read. */
  functionIn(global: GlobalName): Lambda | undefined {
    const [step, another] = this.outline.definitions.get(global) ?? [];
    return another || this.written.has(global) || this.early.has(global) ? undefined : step?.code.defines!.value.lambda;
  }

  /** Whether a global can be used before the top level has defined it. */
  mayBeUndefined(global: GlobalName): boolean {
    return this.early.has(global) || !this.outline.definitions.has(global);
  }

  /** Whether a global can hold anything but what the language gives it. */
  changes(global: GlobalName): boolean {
    return this.written.has(global) || this.outline.definitions.has(global);
  }
}
