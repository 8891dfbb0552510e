import type * as Library from "../../../../runtime/languages/slosh/index.ts";
import { declaring, type Declaration } from "../../builtin.ts";

export { constant, internal, PRINTS } from "../../builtin.ts";

export const group = declaring<typeof Library>("slosh");

export type SloshDeclaration = Declaration<keyof typeof Library>;
