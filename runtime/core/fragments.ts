// A fragment is compiled code that is the body of a function, and not a module: a script under `deli run`, an input of
// the interactive shell, a macro or the argument of `eval`. The compiler and whoever loads one agree on this much.

/** `runtimeModule(specifier)` takes the place of `import`. `constants` holds the live objects that the code refers to. */
export const FRAGMENT_PARAMETERS = ["runtimeModule", "constants"] as const;
