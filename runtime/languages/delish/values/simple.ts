// The types that are little more than text: Path, Identifier, Variable, Arg, Regex, Error and Signal.

import { errorNumbers, isOverflow, raise, rethrowAt, signalNumbers, type Site } from "../../../index.ts";
import type { Callable } from "./callable.ts";
import { compilePattern } from "./pattern.ts";
import type { Value } from "./value.ts";

export class Path {
  readonly type = "Path";

  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export function path(text: string): Path {
  return new Path(text);
}

export type Name = Identifier | Variable | Arg;

export class Identifier {
  readonly type = "Identifier";

  constructor(
    readonly name: string,
    /** The function of that name, if there is one. */
    readonly target: Callable | undefined,
  ) {}

  toString(): string {
    return this.name;
  }
}

export function identifier(name: string, target: Callable): Identifier {
  return new Identifier(name, target);
}

export class Variable {
  readonly type = "Variable";

  constructor(
    readonly name: string,
    /** Reads the global of that name, if there is one. */
    readonly read: (() => Value | undefined) | undefined,
  ) {}

  toString(): string {
    return this.name;
  }
}

export class Arg {
  readonly type = "Arg";

  constructor(
    readonly name: string,
    readonly short: boolean,
    /** The flag's value, if the function in which the Arg was made declares that flag. */
    readonly own?: Value,
  ) {}

  toString(): string {
    return (this.short ? "-" : "--") + this.name;
  }
}

export function arg(spelling: string): Arg {
  const short = !spelling.startsWith("--");
  return new Arg(spelling.slice(short ? 1 : 2), short);
}

export class Regex {
  readonly type = "Regex";
  private cachedGlobal: RegExp | undefined;

  constructor(
    readonly source: string,
    readonly expression: RegExp,
    /**
     * The RegExp to pass to JavaScript. If the Regex came from JavaScript, this is the pattern before any rewriting.
     */
    readonly original: RegExp = expression,
    /** Those that its literal has, in alphabetical order. */
    readonly flags: string = "",
  ) {}

  get global(): RegExp {
    return (this.cachedGlobal ??= new RegExp(this.expression, `${this.expression.flags}g`));
  }

  toString(): string {
    return this.source;
  }
}

/** Throws JavaScript's SyntaxError for an invalid pattern. */
export function regex(source: string, flags: string = ""): Regex {
  const expression = compilePattern(source, flags);
  // The engine finds a pattern too large only when it is first used.
  expression.test("");
  return new Regex(source, expression, expression, [...flags].sort().join(""));
}

/** Extracts the reason from the SyntaxError that `regex` throws. */
export function regexFault(error: unknown): string {
  const { message } = error as Error;
  return message.slice(message.lastIndexOf(": ") + 2).toLowerCase();
}

/** An Error or a Signal. */
export class Code {
  constructor(
    readonly type: "Error" | "Signal",
    readonly name: string,
    readonly number: number,
  ) {}

  toString(): string {
    return this.name;
  }
}

export function findCode(type: Code["type"], key: string | number): Code | undefined {
  for (const [name, number] of type === "Error" ? errorNumbers() : signalNumbers()) {
    if (key === name || key === number) return new Code(type, name, number);
  }
}

/** Evaluates a literal, which the compiler has checked. */
export function code(name: string): Code {
  return findCode(name.startsWith("SIG") ? "Signal" : "Error", name)!;
}

/** Runs a search, and reports at `at` if backtracking through a long text overflows the engine's stack. */
export function searching<T>(search: () => T, at: Site): T {
  try {
    return search();
  } catch (error) {
    return isOverflow(error) ? raise("the text is too long for this pattern", at) : rethrowAt(error, at);
  }
}
