// Declares built-ins whose implementations are exports of slosh's runtime.

import type * as Library from "../../../../runtime/languages/slosh/index.ts";
import { declaring, type Declaration } from "../../shared/builtin.ts";

export { constant, internal, WRITES_OUTPUT } from "../../shared/builtin.ts";

export const group = declaring<typeof Library>("slosh");

export type SloshDeclaration = Declaration<keyof typeof Library>;
