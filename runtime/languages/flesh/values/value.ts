// Flesh's values. Strings, bools and most numbers are JavaScript's own, and a list is a `Seq`.

import {
  compareNumbers,
  EMPTY,
  equalNested,
  Foreign,
  isInteger,
  isNumber,
  seq,
  Seq,
  Sym,
  WholeFloat,
  type ValueAdapter,
} from "../../../index.ts";

/** Anything but `undefined`, which stands for an argument that was left out, or a global without a value. */
export type Value = unknown;

/** The base class of all sockets. It is here so that `typeName` does not import the network library. */
export abstract class Socket {}

export function typeName(value: Value): string {
  if (isNumber(value)) return isInteger(value) ? "integer" : "float";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "string" || typeof value === "function") return typeof value;
  if (value instanceof Seq) return "list";
  return value instanceof Sym ? "symbol" : value instanceof Socket ? "socket" : "javascript";
}

export function equal(left: Value, right: Value): boolean {
  return left === right || ((typeof left !== "number" || typeof right !== "number") && equalContents(left, right));
}

function equalContents(left: Value, right: Value): boolean {
  if (left instanceof WholeFloat || right instanceof WholeFloat)
    return isNumber(left) && isNumber(right) && compareNumbers(left, right) === 0;
  if (left instanceof Foreign) return right instanceof Foreign && left.value === right.value;
  return left instanceof Seq && right instanceof Seq && equalNested(left, right, compareShallow);
}

function compareShallow(left: Value, right: Value, pending: Value[]): boolean {
  const [ones, others] = [left as Seq, right as Seq];
  if (ones.length !== others.length) return false;
  for (let index = 0; index < ones.length; index++) {
    const [one, other] = [ones.at(index), others.at(index)];
    if (one !== other && one instanceof Seq && other instanceof Seq) pending.push(one, other);
    else if (!equal(one, other)) return false;
  }
  return true;
}

export function allEqual(first: Value, others: Value[]): boolean {
  return others.every((other) => equal(first, other));
}

/** Whether `circuit` continues after this result: it stops at `false` and at a non-zero status. */
export function isSuccess(value: Value): boolean {
  return value !== false && (value === 0 || !isInteger(value));
}

export function isDefined(value: Value): boolean {
  return value !== undefined;
}

export function adapter(): ValueAdapter {
  return {
    nothing: EMPTY,
    items: (value) => (value instanceof Seq ? value.toArray() : undefined),
    text: (value) => (value instanceof Sym ? value.name : undefined),
    list: seq,
    table: (entries) => seq(entries.map(seq)),
  };
}
