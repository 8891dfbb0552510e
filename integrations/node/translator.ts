// The process in which `loadSync` compiles a script. It takes the file and the kind, and prints the translation.

import type { ImportKind } from "../shared/imports.ts";
import { translate } from "./source.ts";

process.stdout.write(JSON.stringify(await translate(process.argv[2], process.argv[3] as ImportKind)));
