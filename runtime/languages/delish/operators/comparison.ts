// Equality, ordering and `=~`.

import { compareText, nextDepth, raise, type Site } from "../../../index.ts";
import { textOf, unwrapText } from "../conversions/display.ts";
import { decimalOf, withoutFinalZeros, type Decimal } from "../numbers/decimal.ts";
import { intOf } from "../numbers/integer.ts";
import { regex, Regex, regexFault, searching } from "../values/simple.ts";
import { aType, boxed, quoted, type Boxed, type Value } from "../values/value.ts";

export function equal(left: Value, right: Value, at: Site): boolean {
  return typeof left !== "object" && typeof right !== "object" ? left === right : equalDeeply(left, right, at, 0);
}

function equalDeeply(first: Value, second: Value, at: Site, depth: number): boolean {
  if (first === null || second === null) return first === second;
  const [left, right] = [unwrapText(first, at), unwrapText(second, at)];
  if (left === right) return true;
  const order = orderOf(left, right);
  if (order !== undefined) return order === 0;
  const [one, other] = [boxed(left), boxed(right)];
  return one !== undefined && one.type === other?.type && equalOfOneType(one, other, at, depth);
}

function equalOfOneType<T extends Boxed>(left: Boxed, right: T, at: Site, depth: number): boolean {
  switch (left.type) {
    case "Array": {
      const { items } = right as typeof left;
      const same = (item: Value, index: number): boolean => equalDeeply(item, items[index], at, nextDepth(depth, at));
      return left.items.length === items.length && left.items.every(same);
    }
    case "Object": {
      const { fields } = right as typeof left;
      const same = ([key, item]: [string, Value]): boolean =>
        fields.has(key) && equalDeeply(item, fields.get(key)!, at, nextDepth(depth, at));
      return left.fields.size === fields.size && [...left.fields].every(same);
    }
    case "Identifier":
    case "Variable":
    case "Arg":
      return left.name === (right as typeof left).name;
    case "Error":
    case "Signal":
    case "Stream":
      return left.number === (right as typeof left).number && left.number >= 0;
    case "Regex":
      return left.source === (right as typeof left).source && left.flags === (right as typeof left).flags;
    case "JavaScript":
      return left.value === (right as typeof left).value;
    default:
      return false;
  }
}

function compareDecimals(left: Decimal, right: Decimal): number {
  const scale = Math.max(left.scale, right.scale);
  return Number(left.unitsAt(scale) - right.unitsAt(scale));
}

/** Returns a negative number, zero or a positive number; undefined for values that have no order. */
function orderOf(left: Value, right: Value): number | undefined {
  const [leftText, rightText] = [textOf(left), textOf(right)];
  if (leftText !== undefined && rightText !== undefined) return compareText(leftText, rightText);
  const [leftNumber, rightNumber] = [decimalOf(left), decimalOf(right)];
  if (leftNumber && rightNumber) return compareDecimals(leftNumber, rightNumber);
  const [one, other] = [boxed(left), boxed(right)];
  return one?.type === "DateTime" && other?.type === "DateTime" ? Number(one.nanos - other.nanos) : undefined;
}

/** Returns a negative number, zero or a positive number, as `left` is less than, equal to or greater than `right`. */
export function compare(left: Value, right: Value, at: Site): number {
  if (typeof left === "number" && typeof right === "number") return left - right;
  if (typeof left === "string" && typeof right === "string") return compareText(left, right);
  const order = orderOf(unwrapText(left, at), unwrapText(right, at));
  if (order !== undefined) return order;
  const mixed =
    (decimalOf(left) && textOf(unwrapText(right, at))) || (decimalOf(right) && textOf(unwrapText(left, at)));
  const isTime = [left, right].some((side) => boxed(side)?.type === "DateTime");
  const hint = isTime
    ? "cast to a time first: `DateTime($x)`"
    : mixed
      ? "cast text to a number first: `Integer($x)`"
      : undefined;
  return raise(`${aType(left)} and ${aType(right)} have no order`, at, hint);
}

export function regexFrom(source: string, at: Site, flags?: string): Regex {
  try {
    return regex(source, flags);
  } catch (error) {
    raise(`${quoted(source)} is not a valid pattern: ${regexFault(error)}`, at);
  }
}

export function matches(subject: Value, pattern: Value, at: Site): boolean {
  const text = textOf(unwrapText(subject, at));
  const wanted = unwrapText(pattern, at);
  if (text !== undefined && wanted instanceof Regex) return searching(() => wanted.expression.test(text), at);
  if (text !== undefined && typeof wanted === "string") return matches(text, regexFrom(wanted, at), at);
  return raise(`\`=~\` cannot take ${aType(subject)} and ${aType(pattern)}`, at, "it takes text, and then a Regex");
}

/** A hash set under Delish's `==`. */
export class ValueSet {
  private readonly buckets = new Map<unknown, Value[]>();

  constructor(private readonly at: Site) {}

  has(value: Value): boolean {
    return this.buckets.get(this.digest(value, 0))?.some((other) => equal(value, other, this.at)) === true;
  }

  /** Returns whether the value was new. */
  add(value: Value): boolean {
    if (this.has(value)) return false;
    const digest = this.digest(value, 0);
    if (!this.buckets.get(digest)?.push(value)) this.buckets.set(digest, [value]);
    return true;
  }

  /** A hash key: equal values have the same one. */
  private digest(given: Value, depth: number): string {
    const value = unwrapText(given, this.at);
    const box = boxed(value);
    const inner = (item: Value): string => (depth < 3 ? this.digest(item, depth + 1) : "");
    if (box?.type === "Decimal") return withoutFinalZeros(box).replace(/\.0$/, "");
    if (box?.type === "Array") return box.items.map(inner).join();
    if (box?.type === "Object") return Array.from(box.fields.values(), inner).sort().join();
    if (box?.type === "DateTime") return String(box.nanos);
    return textOf(value) ?? String(intOf(value) ?? box?.type ?? value);
  }
}
