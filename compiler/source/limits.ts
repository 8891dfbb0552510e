// Past these the compiler refuses, quickly and clearly.

/** In bytes, with all that a script includes and imports. */
export const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

/** A flat chain of operators or `elif`s is not nesting. */
export const MAX_NESTING = 256;

/** Of one call or function. JavaScript engines refuse many more. */
export const MAX_ARGUMENTS = 50_000;

/** How many elements the lists of one macro's result may have. With parts that are shared, a few steps can make any number. */
export const MAX_EXPANSION_SIZE = 1_000_000;

/** How many uses of macros one top-level form may have, with those in their expansions. */
export const MAX_EXPANSIONS = 100_000;

/** How many calls and passes of loops the macros of one script may make while it is compiled. */
export const MAX_MACRO_STEPS = 30_000_000;

/** What one use of a macro may add to the heap. Filling all of the heap would take many times as long. */
export const MAX_MACRO_MEGABYTES = 500;
