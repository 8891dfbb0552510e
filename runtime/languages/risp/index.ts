// Risp's values and library, for generated code. Its numbers are doubles, and its strings JavaScript's own.

export * from "./errors.ts";
export * from "./lists.ts";
export * from "./numbers.ts";
export * from "./print.ts";
export * from "./reader.ts";
export * from "./text.ts";
