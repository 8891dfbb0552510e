// A fragment is compiled code that is the body of a function, and not a module: a script under `deli run`, an input of
// the interactive shell, a macro or the argument of `eval`. The compiler and whoever loads one agree on this much.

/**
 * `$import(specifier)` gives a module of the runtime, and `$constants` holds the live objects that the code refers to.
 * No generated name starts with `$`, so a script's variables cannot hide these.
 */
export const FRAGMENT_PARAMETERS = ["$import", "$constants"] as const;
