// Matches a call's arguments with its callee's parameters. A `Value` is a type for the checker, and IR for lowering.
// The checker reports a mismatch, and where that does not stop the script it is raised when the call is reached.

import { nearestName } from "../../../../../runtime/core/text/text.ts";
import { parametersOf, usageOf, type Builtin } from "../../builtins/builtin.ts";
import type { Signature } from "../../resolve/symbols.ts";

/** A positional argument, any number of them (`...$a`), or a flag with or without a value. */
export type Passed<Value> =
  { flag: string; value?: Value; isSpread?: undefined } | { flag?: undefined; value: Value; isSpread?: boolean };

export interface Mismatch {
  message: string;
  hint: string;
}

/** The type that a keyword's operand must have, and how a message names that operand. */
export const KEYWORD_OPERANDS = {
  open: { kind: "Path", what: "what `open` opens" },
  close: { kind: "Stream", what: "what is closed" },
  out: { kind: "Stream", what: "what is written to" },
  cd: { kind: "Path", what: "what `cd` enters" },
  range: { kind: "Integer", what: "each end of a range" },
  trap: { kind: "Signal", what: "what is trapped" },
} as const;

export function valuesOf<Value>(passed: Passed<Value>[]): Value[] {
  return passed.filter(({ value }) => value).map(({ value }) => value!);
}

/** "did you mean …?", if a flag is long enough for a guess to be of use. */
export function suggestFlag(flag: string, spellings: string[]): string | undefined {
  const nearest = flag.length > 2 ? nearestName(flag, spellings) : undefined;
  return nearest && `did you mean ${nearest}?`;
}

export function indexOfFlag({ flags }: Signature, spelling: string): number {
  return flags.findIndex(({ names }) => names.some(({ text }) => text === spelling));
}

export function findUnknownFlag(name: string, callee: Signature, passed: Passed<unknown>[]): Mismatch | undefined {
  const unknown = passed.find(({ flag }) => flag && indexOfFlag(callee, flag) < 0)?.flag;
  if (!unknown) return undefined;
  const spellings = callee.flags.flatMap(({ names }) => names.map(({ text }) => text));
  const hint = suggestFlag(unknown, spellings) ?? `to pass the flag's value, write \`(${unknown})\``;
  return { message: `the function \`${name}\` has no flag ${unknown}`, hint };
}

/** For a function that does not mention `$@`. */
export function findSurplus(name: string, { positionals }: Signature, passed: Passed<unknown>[]): Mismatch | undefined {
  const [max, count] = [positionals.length, passed.filter(({ flag, isSpread }) => !flag && !isSpread).length];
  if (count <= max) return undefined;
  const takes = max === 0 ? "no arguments" : `at most ${max} argument${max === 1 ? "" : "s"}`;
  const flag = passed.find(({ flag, value }, index) => flag && !value && index < passed.length - 1)?.flag;
  const hint = flag
    ? `in a call, a flag's value follows \`=\`: \`${flag}=…\``
    : "remove the rest, or take them with `arg` or `$@`";
  return { message: `\`${name}\` takes ${takes}, but is given ${count}`, hint };
}

/** `given` has a slot for each positional and then for each flag. `setFlag` makes the value of a flag that has none. */
export function matchFunction<Value>(
  callee: Signature,
  passed: Passed<Value>[],
  setFlag: () => Value,
): { given: (Value | undefined)[]; surplus: Value[] } {
  const { positionals, flags } = callee;
  const given = Array<Value | undefined>(positionals.length + flags.length).fill(undefined);
  const surplus: Value[] = [];
  let next = 0;
  for (const { flag, value } of passed) {
    if (flag) given[positionals.length + indexOfFlag(callee, flag)] = value ?? setFlag();
    else if (next < positionals.length) given[next++] = value;
    else surplus.push(value!);
  }
  return { given, surplus };
}

export interface BuiltinMatch<Value> {
  /** For each parameter, what it was given. */
  given: Value[][];
  flags: Map<string, Value>;
}

/** `makeArg` makes the value of a flag that is passed as an Arg. */
export function matchBuiltin<Value>(
  builtin: Builtin,
  passed: Passed<Value>[],
  setFlag: () => Value,
  makeArg: (spelling: string) => Value,
): BuiltinMatch<Value> | Mismatch {
  const { name } = builtin;
  const misused = (message: string): Mismatch => ({ message, hint: `write \`${usageOf(builtin)}\`` });
  const parameters = parametersOf(builtin);
  const positionals: Value[] = [];
  const flags = new Map<string, Value>();
  const argIndex = parameters.findIndex(({ kind }) => kind === "Arg");
  let arg: Value | undefined;
  for (let index = 0; index < passed.length; index++) {
    const { flag, value } = passed[index];
    const kind = flag === undefined ? undefined : builtin.flags?.[flag];
    if (flag === undefined) positionals.push(value);
    else if (kind && (value || kind === "Boolean")) flags.set(flag, value ?? setFlag());
    else if (kind && passed[index + 1] && !passed[index + 1].flag) flags.set(flag, passed[++index].value!);
    else if (kind) return misused(`the flag ${flag} of ${name} needs a value`);
    else if (!value && argIndex >= 0 && !arg) arg = makeArg(flag);
    else if (!value && parameters[positionals.length]?.kind === "Any") positionals.push(makeArg(flag));
    else return unknownFlag(builtin, flag);
  }
  if (arg) positionals.splice(argIndex, 0, arg);

  let spare = positionals.length - parameters.filter(({ optional }) => !optional).length;
  if (spare < 0) return misused(`${name} was given too few arguments`);
  const given = parameters.map(({ optional, variadic }) =>
    positionals.splice(0, variadic ? Infinity : optional && spare-- <= 0 ? 0 : 1),
  );
  return positionals.length > 0 ? misused(`${name} was given too many arguments`) : { given, flags };
}

function unknownFlag({ name, flags = {} }: Builtin, flag: string): Mismatch {
  const hint =
    suggestFlag(flag, Object.keys(flags)) ?? `to pass the value of the script's own flag, write \`(${flag})\``;
  return { message: `${name} has no flag ${flag}`, hint };
}
