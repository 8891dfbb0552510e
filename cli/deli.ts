// The `deli` command's entry point. It contains only the module loader, and is built as CommonJS, since Node takes
// several milliseconds to set up for ES modules.

import * as modules from "./loader/modules.ts";

modules.start(__filename, modules);
