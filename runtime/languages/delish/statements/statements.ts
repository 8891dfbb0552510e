// Run-time support for `out` and `return`.

import { copyStream, printTo, raise, type Site, type Stream } from "../../../index.ts";
import { display } from "../conversions/display.ts";
import { intOf } from "../numbers/integer.ts";
import { aType, boxed, type Value } from "../values/value.ts";

/** Prints an argument of `out` that may be a Stream, whose contents are then copied. */
export async function printValue(to: Stream, value: Value, at: Site): Promise<void> {
  const box = boxed(value);
  if (box?.type === "Stream") await copyStream(box, to, at);
  else printTo(to, display(value, at), at);
}

export function exitStatus(value: Value, at: Site): number {
  if (value === null || typeof value === "boolean") return value === false ? 1 : 0;
  const box = boxed(value);
  if (box?.type === "Error") return box.number;
  const int = intOf(value);
  if (int !== undefined) return Number(BigInt.asUintN(8, BigInt(int)));
  return raise(`${aType(value)} cannot be an exit status`, at, "use an Integer, a Boolean or an Error");
}

/** For the value of a call that is a statement: the function may have ended in `(run …)`. */
export function discard(value: Value, at: Site): void {
  const box = boxed(value);
  if (box?.type === "Result") box.raiseIfUnchecked(at);
}
