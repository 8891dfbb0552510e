// The patterns of `match`.

import { raise, type Site } from "../../../index.ts";
import { asNumber } from "../conversions/checks.ts";
import { display } from "../conversions/display.ts";
import { decimalOf } from "../numbers/decimal.ts";
import { compare, equal, matches } from "../operators/comparison.ts";
import { isText } from "../operators/members.ts";
import { equalStrictly } from "../operators/strict.ts";
import { Regex } from "../values/simple.ts";
import { aType, quoted, type Value } from "../values/value.ts";

export function fits(subject: Value, pattern: Value, at: Site): boolean {
  return pattern instanceof Regex ? isText(subject) && matches(subject, pattern, at) : equal(subject, pattern, at);
}

export function fitsStrictly(subject: Value, pattern: Value, at: Site): boolean {
  return pattern instanceof Regex ? fits(subject, pattern, at) : equalStrictly(subject, pattern, at);
}

export function isInRange(subject: Value, from: Value, to: Value, isInclusive: boolean, at: Site): boolean {
  for (const end of [from, to]) if (typeof end !== "number") asNumber(end, "the end of a range", at);
  if (typeof subject !== "number" && !decimalOf(subject)) return false;
  const order = compare(subject, to, at);
  return compare(subject, from, at) >= 0 && (isInclusive ? order <= 0 : order < 0);
}

export function throwNoArm(subject: Value, at: Site): never {
  const text = display(subject, at);
  const shown = isText(subject) ? quoted(text) : text === "" || text.length > 80 ? aType(subject) : text;
  raise(`no arm of this \`match\` fits ${shown}`, at, "add an arm `else => …`");
}
