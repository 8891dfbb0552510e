// First-class functions. Each takes its call's site as its first argument, after its continuation in CPS.

import { Failure, type Site } from "../core/errors/errors.ts";

export interface Procedure {
  (at: Site, ...args: never[]): unknown;
  /** The language's name for this kind of function, unless it is an ordinary one. */
  kind?: string;
  /** What it prints as, in a language that prints a function's source or name. */
  text?: string;
  /** It is in direct style, and takes no continuation even in a CPS program. */
  direct?: boolean;
}

export function ofKind(procedure: Procedure, kind: string): Procedure {
  procedure.kind = kind;
  return procedure;
}

export function withText(procedure: Procedure, text: string): Procedure {
  procedure.text = text;
  return procedure;
}

/** Marks a function of the runtime as being in direct style. */
export function direct<Args extends unknown[]>(procedure: (at: Site, ...args: Args) => unknown): Procedure {
  const marked = procedure as unknown as Procedure;
  marked.direct = true;
  return marked;
}

/** Throws an arity error. `name` is empty for an anonymous function. */
export function wrongCount(name: string, min: number, max: number, count: number, at: Site): never {
  const expected = min === max ? min : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
  throw new Failure(`${name && `${name}: `}expected ${expected} arguments, got ${count}`, at, { kind: "arity" });
}

/** Returns a continuation's argument. `missing` is the default, or undefined if the argument is required. */
export function continuationArgument(args: unknown[], missing: unknown, at: Site): unknown {
  const min = missing === undefined ? 1 : 0;
  if (args.length < min || args.length > 1) wrongCount("a continuation", min, 1, args.length, at);
  return args.length > 0 ? args[0] : missing;
}
