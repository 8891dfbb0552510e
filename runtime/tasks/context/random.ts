// Uniform random integers of any size.

import { narrow, type Int } from "../../core/numbers/integers.ts";

/** Gives 32 random bits. */
export type RandomSource = () => number;

const WORD = 0x1_0000_0000;

/** Good enough for passwords. */
function unpredictable(): number {
  return process.getBuiltinModule("node:crypto").randomInt(WORD);
}

/** From 0 up to but without `limit`, which must be positive. */
export function randomBelow(limit: Int, next: RandomSource = unpredictable): Int {
  if (typeof limit === "number" && limit <= WORD) {
    // The words past the last whole multiple would favour small results.
    for (const fair = WORD - (WORD % limit); ;) {
      const word = next();
      if (word < fair) return word % limit;
    }
  }
  let bits = 0n;
  for (let wanted = BigInt(limit) << 64n; wanted > 0n; wanted >>= 32n) bits = (bits << 32n) | BigInt(next());
  return narrow(bits % BigInt(limit));
}
