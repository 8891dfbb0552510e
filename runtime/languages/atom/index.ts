// Atom's values and library, for generated code.

export * from "./collections.ts";
export * from "./commands.ts";
export * from "./console.ts";
export * from "./conversions.ts";
export * from "./files.ts";
export * from "./folders.ts";
export * from "./modules/cards.ts";
export * from "./modules/chess.ts";
export * from "./modules/clock.ts";
export * from "./modules/math.ts";
export * from "./modules/rand.ts";
export * from "./modules/system.ts";
export * from "./modules/widget.ts";
export * from "./operators.ts";
export * from "./print.ts";
export * from "./scopes.ts";
export * from "./table.ts";
export * from "./values.ts";
