// How much a run of the tests does. `npm run test:full` does everything, and `npm test` a part that is always the same.

export const IS_FULL = process.env.MODE === "full";

/** The options of a test that is slow by nature, such as one that fills the heap or starts thousands of commands. */
export const FULL_ONLY = { skip: !IS_FULL };

/** For costly variants of one test: all in a full run, and otherwise every third, from the first. */
export function someOf<T>(variants: readonly T[]): T[] {
  return variants.filter((_, index) => IS_FULL || index % 3 === 0);
}

/** How many inputs to generate: `count` in a full run, and otherwise a fifth of that. */
export function scaled(count: number): number {
  return IS_FULL ? count : Math.ceil(count / 5);
}
