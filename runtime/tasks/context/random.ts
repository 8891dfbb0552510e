// Uniform random values from the run's host.

import { narrow, type Int } from "../../core/numbers/integers.ts";
import { hostRandom } from "../host.ts";

const WORD = 0x1_0000_0000;

/** From 0 up to but not including `limit`, which must be positive. `nextWord` returns 32 random bits. */
export function randomBelow(limit: Int, nextWord: () => number = () => hostRandom().word()): Int {
  if (typeof limit === "number" && limit <= WORD) {
    // The words past the last whole multiple would favour small results.
    for (const fair = WORD - (WORD % limit); ;) {
      const word = nextWord();
      if (word < fair) return word % limit;
    }
  }
  let bits = 0n;
  for (let wanted = BigInt(limit) << 64n; wanted > 0n; wanted >>= 32n) bits = (bits << 32n) | BigInt(nextWord());
  return narrow(bits % BigInt(limit));
}

export function randomChars(length: number, chars: ArrayLike<string>): string {
  return Array.from({ length }, () => chars[randomBelow(chars.length) as number]).join("");
}
