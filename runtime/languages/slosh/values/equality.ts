// slosh's `=`, which compares contents, and `identical?`, which compares identity.

import { equalNested, isFloat, isInt32, itemsAndTail, Pair, toDouble } from "../../../index.ts";
import { areClose, chained } from "../forms/arithmetic.ts";
import { Char, ErrorValue, isCompound, isTruthy, stringOf, type Value } from "./value.ts";

export function equal(left: Value, right: Value): boolean {
  return isInt32(left) && isInt32(right) ? left === right : equalOthers(left, right);
}

function equalOthers(left: Value, right: Value): boolean {
  return left === right || (!(Number.isInteger(left) && Number.isInteger(right)) && equalContents(left, right));
}

function contentOf(value: Value): string | undefined {
  return value instanceof Char ? value.text : stringOf(value);
}

function equalContents(left: Value, right: Value): boolean {
  if (!isTruthy(left)) return !isTruthy(right);
  if (contentOf(left) !== undefined) return contentOf(left) === contentOf(right);
  if (isFloat(left)) return isFloat(right) && areClose(toDouble(left), toDouble(right));
  return isCompound(left) && equalNested(left, right, compareShallow);
}

function compareShallow(left: Value, right: Value, pending: Value[]): boolean {
  const match = (one: Value, other: Value): boolean =>
    one !== other && isCompound(one) ? pending.push(one, other) > 0 : equal(one, other);
  const matchAll = (ones: Value[], others: Value[]): boolean =>
    ones.length === others.length && ones.every((item, index) => match(item, others[index]));
  if (Array.isArray(left)) return Array.isArray(right) && matchAll(left, right);
  if (left instanceof ErrorValue)
    return right instanceof ErrorValue && left.key === right.key && match(left.data, right.data);
  if (left instanceof Map) {
    return (
      right instanceof Map &&
      left.size === right.size &&
      [...left].every(([key, item]) => right.has(key) && match(item, right.get(key)))
    );
  }
  if (!(right instanceof Pair)) return false;
  const [one, other] = [itemsAndTail(left), itemsAndTail(right)];
  const areCyclic = one.tail instanceof Pair && other.tail instanceof Pair;
  return matchAll(one.items, other.items) && (areCyclic || match(one.tail, other.tail));
}

export function identical(left: Value, right: Value): boolean {
  return isFloat(left) && isFloat(right) ? Object.is(toDouble(left), toDouble(right)) : left === right;
}

export const allEqual = /* @__PURE__ */ chained(equal);
export const allIdentical = /* @__PURE__ */ chained(identical);

export function not(value: Value): boolean {
  return !isTruthy(value);
}
