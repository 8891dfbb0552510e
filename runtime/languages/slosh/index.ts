// slosh's values and library, for generated code.

export * from "./arithmetic.ts";
export * from "./assertions.ts";
export * from "./collections.ts";
export * from "./colours.ts";
export * from "./destructuring.ts";
export * from "./environment.ts";
export * from "./equality.ts";
export * from "./errors.ts";
export * from "./files.ts";
export * from "./handles.ts";
export * from "./iterators.ts";
export * from "./math.ts";
export * from "./namespaces.ts";
export * from "./predicates.ts";
export * from "./print.ts";
export * from "./random.ts";
export * from "./reader.ts";
export * from "./reading.ts";
export * from "./reflection.ts";
export * from "./sequences.ts";
export * from "./shapes.ts";
export * from "./shell/index.ts";
export * from "./strings.ts";
export * from "./system.ts";
export * from "./values.ts";
