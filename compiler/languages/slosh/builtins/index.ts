// All of slosh's built-in functions, in the order of the manual.

import type { Builtin } from "../../shared/builtin.ts";
import { COMPILED, SUPPORT } from "./compiled.ts";
import { FILES, HANDLES } from "./files.ts";
import { ITERATORS } from "./iterators.ts";
import { ASSERTION_SUPPORT, COLOURS } from "./libraries.ts";
import { NUMBERS } from "./numbers.ts";
import { PREDICATES, SEQUENCES } from "./sequences.ts";
import { SHELL } from "./shell.ts";
import { STRINGS } from "./strings.ts";
import { SYSTEM } from "./system.ts";
import { OUTPUT, REFLECTION } from "./reflection.ts";

export const FUNCTIONS: Builtin[] = [
  COMPILED,
  SUPPORT,
  PREDICATES,
  SEQUENCES,
  STRINGS,
  NUMBERS,
  OUTPUT,
  HANDLES,
  FILES,
  SYSTEM,
  SHELL,
  REFLECTION,
  ITERATORS,
  ASSERTION_SUPPORT,
  COLOURS,
].flat();
