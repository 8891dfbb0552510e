// Risp's run-time errors, and the checks that throw them.

import { current, direct, Failure, type Procedure, type Site } from "../../../index.ts";
import { show } from "./print.ts";

/** Risp's names for the kinds of error. */
export const LABELS = {
  syntax: "SyntaxError",
  compile: "SyntaxError",
  unbalanced: "UnbalancedParens",
  unbound: "UnknownSymbol",
  type: "TypeError",
  arity: "ArityError",
  callee: "NotAFunction",
  overflow: "StackOverflow",
};

export function labelErrors(): void {
  current.run.listing.labels = LABELS;
}

function abbreviate(value: unknown): string {
  const text = show(value);
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

export function wrongType(wanted: string, value: unknown, at: Site): never {
  throw new Failure(`expected ${wanted}, got ${abbreviate(value)}`, at, { kind: "type" });
}

/** Returns a variable's value, or throws if it is unbound. */
export function bound(value: unknown, name: string, at: Site): unknown {
  if (value === undefined) throw new Failure(`unknown symbol ${name}`, at, { kind: "unbound" });
  return value;
}

export function asTest(value: unknown, at: Site): boolean {
  return typeof value === "boolean" ? value : wrongType("a bool", value, at);
}

export function not(value: unknown, at: Site): boolean {
  return !asTest(value, at);
}

export function missingAlternative(at: Site): never {
  throw new Failure("the test is false, and this `if` has no alternative", at, { kind: "arity" });
}

/** Returns the function to call. For any other value, the call throws, so the arguments are evaluated first. */
export function callable(value: unknown): Procedure {
  return typeof value === "function" ? (value as Procedure) : throwingProcedure(value);
}

function throwingProcedure(value: unknown): Procedure {
  return direct((at) => {
    throw new Failure(`${abbreviate(value)} is not a function`, at, { kind: "callee" });
  });
}
