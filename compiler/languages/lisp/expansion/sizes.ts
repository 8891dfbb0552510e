// The size of what a macro gives.

import { Pair, Seq, SourcePair } from "../../../../runtime/index.ts";

/** Whether data has more than `most` parts, with each counted as often as it occurs. What was read counts as one. */
export function isLargerThan(data: unknown, max: number): boolean {
  const pending = [data];
  for (let count = 0; pending.length > 0;) {
    const next = pending.pop();
    if (next instanceof Pair) {
      if (next instanceof SourcePair) continue;
      if (++count > max) return true;
      pending.push(next.car, next.cdr);
    } else if (typeof next === "object") {
      const parts = next instanceof Seq ? next.toArray() : next instanceof Map ? [...next].flat() : next;
      if (!Array.isArray(parts)) continue;
      if ((count += parts.length) > max) return true;
      for (const part of parts) pending.push(part);
    }
  }
  return false;
}
