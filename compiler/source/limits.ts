// The compiler's limits. Exceeding one is a compile error.

/** For a script together with all that it includes and imports. */
export const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

/** A flat chain of operators or `elif`s is not nesting. */
export const MAX_NESTING = 256;

/** For one call or function. JavaScript engines reject counts that are not much higher. */
export const MAX_ARGUMENTS = 50_000;

/** List elements in one macro's result. With shared sublists, a few steps can produce exponentially many. */
export const MAX_EXPANSION_SIZE = 1_000_000;

/** Macro uses in one top-level form, including those in expansions. */
export const MAX_EXPANSIONS = 100_000;

/** Calls and loop iterations that one script's macros may make at compile time. */
export const MAX_MACRO_STEPS = 30_000_000;

/** Heap growth during one macro use. Waiting for the whole heap to fill would take many times as long. */
export const MAX_MACRO_MEGABYTES = 500;
