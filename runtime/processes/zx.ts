// zx is loaded with the first command. The build puts a private copy of it inside this function: see `scripts/zx/`.

import type * as Zx from "zx/core";

export function loadZx(): typeof Zx {
  return process.getBuiltinModule("node:module").createRequire(import.meta.url)("zx/core") as typeof Zx;
}
