// The types that are little more than a piece of text.

import { errorNumbers, isOverflow, raise, rethrowAt, signalNumbers, type Site } from "../../../index.ts";
import type { Callable } from "../statements/calls.ts";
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
    /** The value of the flag, if it is that of the function in which the Arg was made. */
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
  private everywhere: RegExp | undefined;

  constructor(
    readonly source: string,
    readonly expression: RegExp,
    /** What JavaScript gets for it: the same as it gave, if that is where the Regex came from. */
    readonly original: RegExp = expression,
  ) {}

  get global(): RegExp {
    return (this.everywhere ??= new RegExp(this.expression, `${this.expression.flags}g`));
  }

  toString(): string {
    return this.source;
  }
}

/** Throws JavaScript's SyntaxError for a faulty pattern. */
export function regex(source: string): Regex {
  const expression = compilePattern(source);
  // The engine finds a pattern too large only when it is first used.
  expression.test("");
  return new Regex(source, expression);
}

/** What is wrong with a pattern, from that SyntaxError. */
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

/** A literal, which the compiler has checked. */
export function code(name: string): Code {
  return findCode(name.startsWith("SIG") ? "Signal" : "Error", name)!;
}

/** A pattern that backtracks through a long text can exhaust the engine's stack. */
export function searching<T>(search: () => T, at: Site): T {
  try {
    return search();
  } catch (error) {
    return isOverflow(error) ? raise("the text is too long for this pattern", at) : rethrowAt(error, at);
  }
}
