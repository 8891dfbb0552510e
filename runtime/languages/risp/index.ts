// Risp's values and library, for generated code. Its numbers are doubles, and its strings JavaScript's own.

export * from "./library/lists.ts";
export * from "./library/numbers.ts";
export * from "./library/strings.ts";
export * from "./reader.ts";
export * from "./values/errors.ts";
export * from "./values/print.ts";
