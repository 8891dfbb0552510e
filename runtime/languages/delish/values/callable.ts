// Calls whose callee is known only at run time, such as an Object's member or the FN of `map`.

import { nearestName, raise, type Site } from "../../../index.ts";
import type { Value } from "./value.ts";

/** The flags of a call, by spelling (such as `--loud`), in the order written. */
export type Flags = Readonly<Record<string, Value>>;

/** An async function returns a promise despite this type. The compiler awaits every call that may reach one. */
export interface Callable {
  (at: Site, ...args: Value[]): Value;
  withFlags?: (at: Site, flags: Flags, args: Value[]) => Value;
  /** The spellings of each flag that it declares. */
  flags?: readonly (readonly string[])[];
  positionals?: number;
  /** How many arguments it takes, if more are an error. */
  maxArguments?: number;
  /** The JavaScript object that this is a member of. */
  holder?: object;
}

/** A block with parameters, as a value. */
export class Closure {
  readonly type = "Function";

  constructor(
    readonly target: Callable,
    readonly parameterCount: number,
  ) {}

  toString(): string {
    return "<function>";
  }
}

export function closure(target: Callable, parameterCount: number): Closure {
  return new Closure(target, parameterCount);
}

/** For a function of a `strict` file that does not mention `$@`. */
export function takingAtMost(maxArguments: number, fn: Callable): Callable {
  return Object.assign(fn, { maxArguments });
}

/** Wraps a compiled function, which takes its flags' values as parameters after its positionals, as a `Callable`. */
export function flagged(fn: Callable, flags: readonly (readonly string[])[], positionals: number): Callable {
  const withFlags = (at: Site, given: Flags, args: Value[]): Value => {
    const own = Array.from({ length: positionals + flags.length }, (_, index) =>
      index < positionals ? args[index] : undefined,
    );
    for (const [spelling, value] of Object.entries(given)) {
      const index = flags.findIndex((spellings) => spellings.includes(spelling));
      own[positionals + (index < 0 ? throwUnknownFlag(spelling, flags.flat(), at) : index)] = value;
    }
    return fn(at, ...(own as Value[]), ...args.slice(positionals));
  };
  return Object.assign((at: Site, ...args: Value[]) => withFlags(at, {}, args), { withFlags, flags, positionals });
}

/** Checks that an argument with a type and no default was passed. */
export function required(value: Value | undefined, name: string, at: Site): Value {
  return value === undefined ? raise(`the argument ${name} is missing`, at) : value;
}

function throwUnknownFlag(spelling: string, declared: readonly string[], at: Site): never {
  const nearest = nearestName(spelling, declared);
  raise(`the function has no flag ${spelling}`, at, nearest && `did you mean ${nearest}?`);
}

export function invoke(fn: Callable, args: Value[], flags: Flags | undefined, at: Site): Value {
  if (!flags) return fn(at, ...args);
  return fn.withFlags ? fn.withFlags(at, flags, args) : throwUnknownFlag(Object.keys(flags)[0], [], at);
}

/** A call that the script makes. JavaScript and `map` may pass more arguments than a function wants. */
export function invokeExactly(fn: Callable, args: Value[], flags: Flags | undefined, at: Site): Value {
  const { maxArguments = Infinity } = fn;
  if (args.length <= maxArguments) return invoke(fn, args, flags, at);
  const takes =
    maxArguments === 0 ? "no arguments" : `at most ${maxArguments} argument${maxArguments === 1 ? "" : "s"}`;
  return raise(`the function takes ${takes}, but is given ${args.length}`, at, "take the rest with `$@`");
}
