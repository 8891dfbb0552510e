// The `deli` command's entry point. It has in it only what loads the rest, and is built as CommonJS, since Node takes
// several milliseconds to set up for ES modules.

import * as modules from "./loader/modules.ts";

modules.start(__filename, modules);
