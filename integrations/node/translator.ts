// The process in which `loadAtOnce` compiles a script. It takes the file and the kind, and prints the translation.

import { say } from "../../cli/terminal.ts";
import type { ImportKind } from "../imports.ts";
import { translate } from "./source.ts";

say(JSON.stringify(await translate(process.argv[2], process.argv[3] as ImportKind)));
