// Delish's front end.

export { naming, reference } from "./builtins/index.ts";
export { lower } from "./lower/files.ts";
export { keywords } from "./syntax.ts";

export const canStep = true;
