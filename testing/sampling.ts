// Generated values that are the same in every run. `SEED=7 npx vitest run FILE` tries others.

import fc, { type Arbitrary } from "fast-check";

export const SEED = Number(process.env.SEED ?? 1);

/** For properties whose cases are run together, and so cannot be shrunk. */
export function sample<T>(arbitrary: Arbitrary<T>, count: number): T[] {
  return fc.sample(arbitrary, { seed: SEED, numRuns: count });
}
