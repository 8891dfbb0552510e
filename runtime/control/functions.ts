// Functions as values. Each takes the site of its call first, and in the resumable form its continuation before that.

import { Failure, type Site } from "../core/errors/errors.ts";

export interface Procedure {
  (at: Site, ...args: never[]): unknown;
  /** What its language calls this sort of function, unless it is an ordinary one. */
  kind?: string;
  /** The runtime made it, so it takes no continuation in any form. */
  direct?: boolean;
}

export function ofKind(procedure: Procedure, kind: string): Procedure {
  procedure.kind = kind;
  return procedure;
}

/** Marks a function that the runtime makes. */
export function direct<Args extends unknown[]>(procedure: (at: Site, ...args: Args) => unknown): Procedure {
  const marked = procedure as unknown as Procedure;
  marked.direct = true;
  return marked;
}

/** `name` is empty for a function that has none. */
export function wrongCount(name: string, least: number, most: number, count: number, at: Site): never {
  const expected = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  throw new Failure(`${name && `${name}: `}expected ${expected} arguments, got ${count}`, at, { kind: "arity" });
}

/** Gives the argument of a continuation. `missing` is undefined if it must have one. */
export function continuationArgument(args: unknown[], missing: unknown, at: Site): unknown {
  const least = missing === undefined ? 1 : 0;
  if (args.length < least || args.length > 1) wrongCount("a continuation", least, 1, args.length, at);
  return args.length > 0 ? args[0] : missing;
}
