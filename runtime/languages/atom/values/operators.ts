// Atom's operators. Each has a fast path for two small or unboxed numbers, small enough for the engine to inline.

import {
  atLeastBy,
  atMostBy,
  checkLength,
  compareNumbers,
  differenceOf,
  EMPTY,
  equalNested,
  Foreign,
  greaterBy,
  isInt32,
  isInteger,
  isNumber,
  isPlainResult,
  lessBy,
  negationOf,
  productOf,
  quotientOf,
  raise,
  remainderOf,
  Seq,
  seq,
  sliceText,
  sumOf,
  textLength,
  toDouble,
  type Int,
  type Procedure,
  type Site,
} from "../../../index.ts";
import { truncate } from "../library/conversions.ts";
import { Table } from "./table.ts";
import { aType, ErrorValue, Path, throwForOperands, size, Size, spellingOf, wrongType, type Value } from "./value.ts";

function throwWrongOperands(operator: string, left: Value, right: Value, at: Site): never {
  throwForOperands(`\`${operator}\` cannot take ${aType(left)} and ${aType(right)}`, [left, right], at);
}

export function add(left: Value, right: Value, at: Site): Value {
  return isInt32(left) && isInt32(right) ? left + right : addOthers(left, right, at);
}

function addOthers(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left + right, left, right))
    return left + right;
  if (typeof left === "string" && typeof right === "string")
    return (checkLength(left.length + right.length, at), left + right);
  if (isNumber(left) && isNumber(right)) return sumOf(left, right);
  if (left instanceof Seq && right instanceof Seq)
    return (checkLength(left.length + right.length, at), left.concat(right));
  if (left instanceof Table && right instanceof Table)
    return right.pairs.reduce((all, [key, value]) => all.with(key, value), left);
  if (left instanceof Size && right instanceof Size) return size(left.bytes + right.bytes, at);
  const added = spellingOf(right);
  if (!(left instanceof Path) || added === undefined) throwWrongOperands("+", left, right, at);
  return new Path(added.startsWith("/") ? added : left.text + (/^$|\/$/.test(left.text) ? "" : "/") + added);
}

export function subtract(left: Value, right: Value, at: Site): Value {
  return isInt32(left) && isInt32(right) ? left - right : subtractOthers(left, right, at);
}

function subtractOthers(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left - right, left, right))
    return left - right;
  if (isNumber(left) && isNumber(right)) return differenceOf(left, right);
  return left instanceof Size && right instanceof Size
    ? size(left.bytes - right.bytes, at)
    : throwWrongOperands("-", left, right, at);
}

export function multiply(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && isPlainResult(left * right, left, right))
    return left * right + 0;
  return multiplyOthers(left, right, at);
}

function multiplyOthers(left: Value, right: Value, at: Site): Value {
  if (isNumber(left) && isNumber(right)) return productOf(left, right);
  if (left instanceof Size && isNumber(right)) return size(left.bytes * toDouble(right), at);
  if (isNumber(left) && right instanceof Size) return size(toDouble(left) * right.bytes, at);
  if (!isInteger(right) || (typeof left !== "string" && !(left instanceof Seq)))
    throwWrongOperands("*", left, right, at);
  const length = left.length === 0 || right <= 0 ? 0 : checkLength(left.length * Number(right), at);
  if (typeof left === "string") return length === 0 ? "" : left.repeat(Number(right));
  return seq(Array.from({ length }, (_, index) => left.at(index % left.length)));
}

export function divide(left: Value, right: Value, at: Site): Value {
  return isInt32(left) && isInt32(right) && right > 0 ? (left / right) | 0 : divideOthers(left, right, at);
}

function divideOthers(left: Value, right: Value, at: Site): Value {
  if (left instanceof Size && isNumber(right)) return size(left.bytes / toDouble(right), at);
  if (!isNumber(left) || !isNumber(right)) throwWrongOperands("/", left, right, at);
  return isInteger(left) && right === 0 ? raise("division by zero", at) : quotientOf(left, right);
}

export function remainder(left: Value, right: Value, at: Site): Value {
  return isInt32(left) && isInt32(right) && left >= 0 && right > 0 ? left % right : remainderOfOthers(left, right, at);
}

function remainderOfOthers(left: Value, right: Value, at: Site): Value {
  if (!isNumber(left) || !isNumber(right)) throwWrongOperands("%", left, right, at);
  return isInteger(left) && right === 0 ? raise("division by zero", at) : remainderOf(left, right);
}

export function addConstant(amount: number, value: Value, at: Site): Value {
  return add(value, amount, at);
}

export function multiplyByConstant(factor: number, value: Value, at: Site): Value {
  return multiply(value, factor, at);
}

export function negate(value: Value, at: Site): Value {
  return isNumber(value) ? negationOf(value) : wrongType("negation", "a number", value, at);
}

/** Returns a negative number, zero or a positive number; NaN if either operand is NaN. */
function compare(left: Value, right: Value, operator: string, at: Site): number {
  if (left instanceof Size && right instanceof Size) return left.bytes - right.bytes;
  if (!isNumber(left) || !isNumber(right)) throwWrongOperands(operator, left, right, at);
  return compareNumbers(left, right);
}

export const less = /* @__PURE__ */ lessBy(compare, "<");
export const atMost = /* @__PURE__ */ atMostBy(compare, "<=");
export const greater = /* @__PURE__ */ greaterBy(compare, ">");
export const atLeast = /* @__PURE__ */ atLeastBy(compare, ">=");

export function equal(left: Value, right: Value): boolean {
  return (typeof left === "number" && typeof right === "number") || typeof left === "string"
    ? left === right
    : equalOthers(left, right);
}

function equalOthers(left: Value, right: Value): boolean {
  return isCollection(left) ? equalNested(left, right, compareShallow) : equalSimple(left, right);
}

function isCollection(value: Value): boolean {
  return value instanceof Seq || value instanceof Table;
}

function compareShallow(left: Value, right: Value, pending: Value[]): boolean {
  if (left instanceof Table) {
    if (!(right instanceof Table) || left.size !== right.size) return false;
    return left.keys.every((key) => mayEqual(left.get(key), right.get(key), pending));
  }
  const list = left as Seq;
  if (!(right instanceof Seq) || list.length !== right.length) return false;
  for (let index = 0; index < list.length; index++)
    if (!mayEqual(list.at(index), right.at(index), pending)) return false;
  return true;
}

/** Compares two leaves at once. For a collection, it pushes the pair on `pending` and returns true. */
function mayEqual(left: Value, right: Value, pending: Value[]): boolean {
  return isCollection(left) ? pending.push(left, right) > 0 : equal(left, right);
}

function equalSimple(left: Value, right: Value): boolean {
  if (isNumber(left)) return isNumber(right) && compareNumbers(left, right) === 0;
  if (left instanceof Path) return right instanceof Path && left.components.join("/") === right.components.join("/");
  if (left instanceof Size) return right instanceof Size && left.bytes === right.bytes;
  if (left instanceof ErrorValue) return right instanceof ErrorValue && left.message === right.message;
  if (typeof left !== "function" || typeof right !== "function") return left === right;
  const [one, other] = [left, right] as Procedure[];
  return one.kind === "builtin" && other.kind === "builtin" && one.text === other.text;
}

export function index(collection: Value, key: Value, at: Site): Value {
  if (typeof key === "string" && (collection instanceof Table || collection instanceof Foreign)) {
    const value = collection instanceof Table ? collection.get(key) : collection.member(key);
    return value === undefined ? raise(`the table has no key "${key}"`, at) : value;
  }
  if (!isInteger(key) || (typeof collection !== "string" && !(collection instanceof Seq))) {
    throwForOperands(`${aType(collection)} cannot be indexed by ${aType(key)}`, [collection, key], at);
  }
  const length = typeof collection === "string" ? textLength(collection) : collection.length;
  const position = key < 0 ? Number(key) + length : Number(key);
  if (position < 0 || position >= length) raise(`the index ${key} is out of range for a length of ${length}`, at);
  return typeof collection === "string" ? sliceText(collection, position, position + 1) : collection.at(position);
}

/** Converts one end of a range to an integer. */
export function bound(value: Value, at: Site): Int {
  return isNumber(value) ? truncate(value, at) : wrongType("`to`", "a number", value, at);
}

export function range(first: Value, second: Value, at: Site): Seq {
  const [from, to] = [bound(first, at), bound(second, at)];
  if (from >= to) return EMPTY;
  const length = checkLength(toDouble(differenceOf(to, from)), at);
  return seq(Array.from({ length }, (_, offset) => add(from, offset, at)));
}
