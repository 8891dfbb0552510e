// Run-time support for `out` and `return`.

import { copyStream, printTo, raise, type Site, type Stream } from "../../../index.ts";
import { display } from "../conversions/display.ts";
import { intOf } from "../numbers/integer.ts";
import { Result } from "../values/outside.ts";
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

/** Marks the `(run …)` at a function's end. Its failure is the caller's to look at, and raises if the caller drops it. */
export function owed(result: Result): Result {
  return Object.assign(result, { isOwed: true });
}

/** For a value that nothing will look at. An Array may be what `map` has made. */
export function dropped(value: Value, at: Site): Value {
  const box = boxed(value);
  for (const item of box?.type === "Array" ? box.items : [value]) if (item instanceof Result) item.raiseIfOwed(at);
  return value;
}
