// Declares built-ins whose implementations are exports of Flesh's runtime.

import type * as Library from "../../../../runtime/languages/flesh/index.ts";
import { declaring, type Declaration } from "../../shared/builtin.ts";

export { constant, internal, WRITES_OUTPUT } from "../../shared/builtin.ts";

export const group = declaring<typeof Library>("flesh");

export type FleshDeclaration = Declaration<keyof typeof Library>;
