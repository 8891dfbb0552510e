// Signed 64-bit integers: a number in the safe range, and a BigInt beyond. Each value has only one representation, so
// `===` compares them.

export type Int = number | bigint;

/** Returns the canonical representation of an integer. */
export function narrow(value: bigint): Int {
  return value >= -9007199254740991n && value <= 9007199254740991n ? Number(value) : value;
}

export function fitsInt64(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

/** Keeps the low 64 bits. */
export function wrapInt64(value: bigint): Int {
  return narrow(BigInt.asIntN(64, value));
}

export function isSafe(value: number): boolean {
  return value <= 9007199254740991 && value >= -9007199254740991;
}

export function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** `%` for two safe integers. It never returns -0, and avoids the slow routine that the engine uses beyond 32 bits. */
export function safeRemainder(left: number, right: number): number {
  if ((left | 0) === left && (right | 0) === right && left >= 0) return left % right;
  return left - Math.trunc(left / right) * right + 0;
}
