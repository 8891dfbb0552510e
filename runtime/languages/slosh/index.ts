// slosh's values and library, for generated code.

export * from "./forms/arithmetic.ts";
export * from "./forms/collections.ts";
export * from "./forms/destructuring.ts";
export * from "./library/assertions.ts";
export * from "./library/colours.ts";
export * from "./library/iterators.ts";
export * from "./library/math.ts";
export * from "./library/predicates.ts";
export * from "./library/random.ts";
export * from "./library/sequences.ts";
export * from "./library/strings.ts";
export * from "./reader.ts";
export * from "./reflection/globals.ts";
export * from "./reflection/namespaces.ts";
export * from "./shell/index.ts";
export * from "./system/environment.ts";
export * from "./system/files.ts";
export * from "./system/handles.ts";
export * from "./system/process.ts";
export * from "./system/reading.ts";
export * from "./values/equality.ts";
export * from "./values/errors.ts";
export * from "./values/javascript.ts";
export * from "./values/print.ts";
export * from "./values/value.ts";
