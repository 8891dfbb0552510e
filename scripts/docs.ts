// Writes the generated pages of `docs/`.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { LANGUAGES } from "../compiler/source/languages.ts";
import { functionPage, functionPagePath } from "./generators/function-pages.ts";

for (const language of LANGUAGES)
  writeFileSync(join(import.meta.dirname, "..", functionPagePath(language)), await functionPage(language));
