// Finds the value of the flag that an Arg names.

import { runLocal } from "../../../index.ts";
import { Arg } from "../values/simple.ts";
import type { Value } from "../values/value.ts";

/** The values of the script's `arg` statements, by every spelling. */
export const scriptArguments = /* @__PURE__ */ runLocal(() => ({ values: new Map<string, Value>() }));

/** Binds an Arg to `flags`, those of the function in which it is made. They shadow the script's. */
export function withOwnFlags({ name, short }: Arg, flags: readonly (readonly [name: string, value: Value])[]): Arg {
  return new Arg(name, short, flags.find(([key]) => key === name)?.[1]);
}

export function flagValue({ name, own }: Arg): Value {
  if (own !== undefined) return own;
  const { values } = scriptArguments();
  return values.get(`--${name}`) ?? values.get(`-${name}`) ?? null;
}
