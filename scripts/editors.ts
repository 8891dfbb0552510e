// Rewrites the keyword lists of the editors' files.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { editorFiles, EDITORS } from "./generators/editor-keywords.ts";

for (const [file, text] of await editorFiles()) writeFileSync(join(EDITORS, file), text);
