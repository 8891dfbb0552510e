// `+ - * / %`. Each has a fast path for two unboxed numbers, small enough for the engine to inline.

import {
  checkLength,
  fitsInt64,
  isSafe,
  joinedAt,
  joinNames,
  narrow,
  raise,
  safeRemainder,
  type Site,
} from "../../../index.ts";
import { ValueSet } from "./comparison.ts";
import { textOf, toText, unwrapText } from "../conversions/display.ts";
import { Decimal, decimalOf, MAX_SCALE, tenTo } from "../numbers/decimal.ts";
import { isEmptyArray } from "../values/empty.ts";
import { inRadixOf, intOf } from "../numbers/integer.ts";
import { List } from "../values/list.ts";
import { Arg, Path } from "../values/simple.ts";
import { aType, boxed, typeOf, type Value } from "../values/value.ts";

type Operator = "+" | "-" | "*" | "/" | "%";

export function add(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && isSafe(left + right)) return left + right;
  return append(left, right, at);
}

export function subtract(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && isSafe(left - right)) return left - right;
  return subtractOthers(left, right, at);
}

// Adding 0 turns -0 into 0.

export function multiply(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && isSafe(left * right)) return left * right + 0;
  return calculate("*", left, right, at);
}

export function divide(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && right !== 0) return Math.trunc(left / right) + 0;
  const name = left instanceof Path ? textOf(unwrapText(right, at)) : undefined;
  return name === undefined ? calculate("/", left, right, at) : new Path(joinNames(String(left), name));
}

export function remainder(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && right !== 0) return safeRemainder(left, right);
  return calculate("%", left, right, at);
}

export function negate(value: Value, at: Site): Value {
  if (typeof value === "number") return 0 - value;
  if (value instanceof Decimal) return new Decimal(-value.units, value.scale);
  return intOf(value) === undefined ? raise(`\`-\` cannot take ${aType(value)}`, at) : multiply(value, -1, at);
}

function append(left: Value, right: Value, at: Site): Value {
  if (typeof left === "string" && typeof right === "string") return joinedAt(left, right, at);
  return left instanceof List && typeof right !== "object" ? left.plusOne(right) : addOthers(left, right, at);
}

function addOthers(given: Value, added: Value, at: Site): Value {
  const left = unwrapText(given, at);
  const right = unwrapText(added, at);
  if (left instanceof List) {
    if (!(right instanceof List)) return left.plusOne(boxed(added)?.type === "Result" ? right : added);
    checkLength(left.items.length + right.items.length, at);
    return left.plus(right.items);
  }
  if (typeof left === "string") return joinedAt(left, toText(right, at), at);
  const [first, second] = [boxed(left), boxed(right)];
  if (first?.type === "Path" && typeof right === "string") return new Path(first.text + right);
  if (first?.type === "Path" && second?.type === "Path") return first.text + second.text;
  if (first?.type === "Arg" && second?.type === "Arg" && first.short && second.short) {
    return new Arg(first.name + second.name, true);
  }
  if (first?.type === "Object" && second?.type === "Object") return first.plus(second);
  if (first?.type === "Object" && isEmptyArray(right)) return first.copy();
  const seconds = decimalOf(right);
  if (first?.type === "DateTime" && seconds) return first.plus(seconds.unitsAt(9), at);
  return calculate("+", left, right, at);
}

function subtractOthers(left: Value, right: Value, at: Site): Value {
  const [first, second] = [boxed(left), boxed(right)];
  if (first?.type === "Array") {
    const unwanted = new ValueSet(at);
    for (const item of second?.type === "Array" ? second.items : [right]) unwanted.add(item);
    return new List(first.items.filter((item) => !unwanted.has(item)));
  }
  if (first?.type === "Object" && typeOf(right) === "String") {
    const rest = first.copy();
    rest.fields.delete(String(right));
    rest.functions?.delete(String(right));
    return rest;
  }
  if (first?.type === "DateTime") {
    if (second?.type === "DateTime") return new Decimal(first.nanos - second.nanos, 9);
    const seconds = decimalOf(right);
    if (seconds) return first.plus(-seconds.unitsAt(9), at);
  }
  return calculate("-", left, right, at);
}

export function throwWrongOperands(operator: string, left: Value, right: Value, at: Site): never {
  const mixed = [left, right].some((side) => typeOf(side) === "String" || typeOf(side) === "Result");
  const hint =
    mixed && (decimalOf(left) || decimalOf(right)) ? "cast text to a number first: `Integer($x)`" : undefined;
  raise(`\`${operator}\` cannot take ${aType(left)} and ${aType(right)}`, at, hint);
}

function calculate(operator: Operator, left: Value, right: Value, at: Site): Value {
  const [first, second] = [decimalOf(left), decimalOf(right)];
  if (!first || !second) throwWrongOperands(operator, left, right, at);
  if (second.units === 0n && (operator === "/" || operator === "%")) raise("division by zero", at);
  if (intOf(left) === undefined || intOf(right) === undefined) return calculateDecimals(operator, first, second);
  const result = apply(operator, first.units, second.units);
  if (fitsInt64(result)) return inRadixOf(left, narrow(result));
  return raise(`${left} ${operator} ${right} overflows a 64-bit Integer`, at, "a Decimal can be of any size");
}

function calculateDecimals(operator: Operator, left: Decimal, right: Decimal): Decimal {
  const larger = Math.max(left.scale, right.scale);
  const [first, second] = [left.unitsAt(larger), right.unitsAt(larger)];
  const wanted = operator === "*" ? 2 * larger : operator === "/" ? 2 * larger + 1 : larger;
  const exact = apply(operator, operator === "/" ? first * tenTo(wanted) : first, second);
  const scale = Math.min(wanted, MAX_SCALE);
  return new Decimal(new Decimal(exact, wanted).unitsAt(scale), scale);
}

function apply(operator: Operator, left: bigint, right: bigint): bigint {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return left % right;
  }
}
