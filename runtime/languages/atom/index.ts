// Atom's values and library, for generated code.

export * from "./library/collections.ts";
export * from "./library/commands.ts";
export * from "./library/console.ts";
export * from "./library/conversions.ts";
export * from "./library/files.ts";
export * from "./library/folders.ts";
export * from "./modules/cards.ts";
export * from "./modules/chess.ts";
export * from "./modules/clock.ts";
export * from "./modules/math.ts";
export * from "./modules/rand.ts";
export * from "./modules/system.ts";
export * from "./modules/widget.ts";
export * from "./scopes.ts";
export * from "./values/operators.ts";
export * from "./values/print.ts";
export * from "./values/table.ts";
export * from "./values/value.ts";
