// `and`, `or`, `not`, `shl` and the like, as written inside parentheses: bitwise on Integers, logical on Booleans.

import { isInt32, isSafe, raise, wrapInt64, type Site } from "../../../index.ts";
import { throwWrongOperands } from "./arithmetic.ts";
import { inRadixOf, intOf } from "../numbers/integer.ts";
import { aType, type Value } from "../values/value.ts";

function bitwise(name: string, left: Value, right: Value, at: Site, op: (a: bigint, b: bigint) => bigint): Value {
  if (typeof left === "boolean" && typeof right === "boolean" && name !== "shl" && name !== "shr") {
    return (op(BigInt(left), BigInt(right)) & 1n) === 1n;
  }
  const [first, second] = [intOf(left), intOf(right)];
  if (first === undefined || second === undefined) throwWrongOperands(name, left, right, at);
  return inRadixOf(left, wrapInt64(op(BigInt(first), BigInt(second))));
}

export function bitAnd(left: Value, right: Value, at: Site): Value {
  return isInt32(left) && isInt32(right) ? left & right : bitwise("and", left, right, at, (a, b) => a & b);
}

export function bitOr(left: Value, right: Value, at: Site): Value {
  return isInt32(left) && isInt32(right) ? left | right : bitwise("or", left, right, at, (a, b) => a | b);
}

export function bitXor(left: Value, right: Value, at: Site): Value {
  return isInt32(left) && isInt32(right) ? left ^ right : bitwise("xor", left, right, at, (a, b) => a ^ b);
}

export function bitNand(left: Value, right: Value, at: Site): Value {
  return bitwise("nand", left, right, at, (a, b) => ~(a & b));
}

export function bitNor(left: Value, right: Value, at: Site): Value {
  return bitwise("nor", left, right, at, (a, b) => ~(a | b));
}

export function bitXnor(left: Value, right: Value, at: Site): Value {
  return bitwise("xnor", left, right, at, (a, b) => ~(a ^ b));
}

export function shiftLeft(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && right >= 0 && right < 31) {
    const shifted = left * (1 << right);
    if (isSafe(shifted)) return shifted;
  }
  return bitwise("shl", left, right, at, (a, b) => a << (b & 63n));
}

export function shiftRight(left: Value, right: Value, at: Site): Value {
  if (typeof left === "number" && typeof right === "number" && right >= 0 && right < 31) {
    return Math.floor(left / (1 << right));
  }
  return bitwise("shr", left, right, at, (a, b) => a >> (b & 63n));
}

export function bitNot(value: Value, at: Site): Value {
  if (typeof value === "boolean") return !value;
  const int = intOf(value);
  if (int !== undefined) return inRadixOf(value, wrapInt64(~BigInt(int)));
  const hint = "inside parentheses it needs an Integer or a Boolean: write `not Boolean($x)`";
  return raise(`\`not\` cannot take ${aType(value)}`, at, hint);
}
