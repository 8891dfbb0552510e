// Atom's `math` module.

import { float, floatPower, integerPower, isInteger, type Num, type Site } from "../../../index.ts";
import { asDouble, type Value } from "../values/value.ts";

type RealFunction = "sqrt" | "cbrt" | "log2" | "log10" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan";

export function real(name: RealFunction, value: Value, at: Site): Num {
  return float(Math[name](asDouble(value, name, at)));
}

export function logarithm(base: Value, value: Value, at: Site): Num {
  return float(Math.log(asDouble(value, "log", at)) / Math.log(asDouble(base, "log", at)));
}

export function power(base: Value, exponent: Value, at: Site): Num {
  const [x, y] = [asDouble(base, "pow", at), asDouble(exponent, "pow", at)];
  if (isInteger(base) && isInteger(exponent) && exponent > 0) return integerPower(base, exponent, at);
  return float(floatPower(x, y));
}
