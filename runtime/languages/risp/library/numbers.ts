// Risp's arithmetic, on doubles. An operator has a binary function for the common case, and a variadic one.

import { floatPower, holdsPairwise, type Site } from "../../../index.ts";
import { wrongType } from "../values/errors.ts";

export function asNumber(value: unknown, at: Site): number {
  return typeof value === "number" ? value : wrongType("a number", value, at);
}

export function isDouble(value: unknown): boolean {
  return typeof value === "number";
}

export function add(left: unknown, right: unknown, at: Site): number {
  // The sum starts from 0, so it is never -0.
  return 0 + asNumber(left, at) + asNumber(right, at);
}

export function subtract(left: unknown, right: unknown, at: Site): number {
  return asNumber(left, at) - (0 + asNumber(right, at));
}

export function multiply(left: unknown, right: unknown, at: Site): number {
  return asNumber(left, at) * asNumber(right, at);
}

export function divide(left: unknown, right: unknown, at: Site): number {
  return asNumber(left, at) / asNumber(right, at);
}

export function sum(values: unknown[], at: Site): number {
  return values.reduce((total: number, value) => total + asNumber(value, at), 0);
}

export function product(values: unknown[], at: Site): number {
  return values.reduce((total: number, value) => total * asNumber(value, at), 1);
}

export function difference(first: unknown, others: unknown[], at: Site): number {
  return others.length === 0 ? -asNumber(first, at) : asNumber(first, at) - sum(others, at);
}

export function quotient(first: unknown, others: unknown[], at: Site): number {
  return others.length === 0 ? 1 / asNumber(first, at) : asNumber(first, at) / product(others, at);
}

export function same(left: unknown, right: unknown, at: Site): boolean {
  return asNumber(left, at) === asNumber(right, at);
}

export function less(left: unknown, right: unknown, at: Site): boolean {
  return asNumber(left, at) < asNumber(right, at);
}

export function atMost(left: unknown, right: unknown, at: Site): boolean {
  return asNumber(left, at) <= asNumber(right, at);
}

export function greater(left: unknown, right: unknown, at: Site): boolean {
  return asNumber(left, at) > asNumber(right, at);
}

export function atLeast(left: unknown, right: unknown, at: Site): boolean {
  return asNumber(left, at) >= asNumber(right, at);
}

type Variadic<T> = (first: unknown, others: unknown[], at: Site) => T;

function chained(holds: typeof less): Variadic<boolean> {
  return (first, others, at) => {
    const numbers = [first, ...others].map((value) => asNumber(value, at));
    return holdsPairwise(numbers, holds, at);
  };
}

export const allSame = /* @__PURE__ */ chained(same);
export const increasing = /* @__PURE__ */ chained(less);
export const neverDecreasing = /* @__PURE__ */ chained(atMost);
export const decreasing = /* @__PURE__ */ chained(greater);
export const neverIncreasing = /* @__PURE__ */ chained(atLeast);

function fromMath(
  name: "abs" | "sqrt" | "exp" | "log" | "sin" | "cos" | "tan" | "floor" | "ceil",
): (value: unknown, at: Site) => number {
  return (value, at) => Math[name](asNumber(value, at));
}

export const abs = /* @__PURE__ */ fromMath("abs");
export const sqrt = /* @__PURE__ */ fromMath("sqrt");
export const exp = /* @__PURE__ */ fromMath("exp");
export const log = /* @__PURE__ */ fromMath("log");
export const sin = /* @__PURE__ */ fromMath("sin");
export const cos = /* @__PURE__ */ fromMath("cos");
export const tan = /* @__PURE__ */ fromMath("tan");
export const floor = /* @__PURE__ */ fromMath("floor");
export const ceil = /* @__PURE__ */ fromMath("ceil");

/** Rounds a half to the even neighbour. */
export function round(value: unknown, at: Site): number {
  const number = asNumber(value, at);
  return Math.abs(number % 1) === 0.5 ? 2 * Math.round(number / 2) : Math.round(number);
}

export function pi(): number {
  return Math.PI;
}

export function expt(base: unknown, power: unknown, at: Site): number {
  return floatPower(asNumber(base, at), asNumber(power, at));
}

/** The result has the sign of the divisor. */
export function mod(dividend: unknown, divisor: unknown, at: Site): number {
  const [left, right] = [asNumber(dividend, at), asNumber(divisor, at)];
  const rest = left % right;
  return rest !== 0 && rest < 0 !== right < 0 ? rest + right : rest + 0;
}

export function min(first: unknown, others: unknown[], at: Site): number {
  return others.reduce((least: number, value) => Math.min(least, asNumber(value, at)), asNumber(first, at));
}

export function max(first: unknown, others: unknown[], at: Site): number {
  return others.reduce((most: number, value) => Math.max(most, asNumber(value, at)), asNumber(first, at));
}
