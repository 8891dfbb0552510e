// Makes dist/stash.mjs, which needs only Node.

import deli from "deli-shell/esbuild";
import { build } from "esbuild";

await build({
  entryPoints: ["stash.mjs"],
  outfile: "dist/stash.mjs",
  bundle: true,
  platform: "node",
  format: "esm",
  plugins: [deli()],
});
