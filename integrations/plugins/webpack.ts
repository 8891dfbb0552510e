// `deli-shell/webpack`.

import { fileURLToPath } from "node:url";
import type { Compiler } from "webpack";
import { kindOfQuery, SCRIPT_PATH } from "../shared/imports.ts";

/** Gives the plugin that lets webpack import scripts. */
export default function deli(): { apply(compiler: unknown): void } {
  return {
    apply({ options }: Compiler) {
      options.module.rules.push({
        test: SCRIPT_PATH,
        resourceQuery: (query) => kindOfQuery(query) !== undefined,
        type: "javascript/esm",
        loader: fileURLToPath(new URL("webpack-loader.js", import.meta.url)),
        // Where the output has an `import.meta` of its own, a script's path is the bundle's and not the source's.
        parser: options.output.module ? { importMeta: false } : {},
      });
      avoidInlining(options);
    },
  };
}

/**
 * When the minifier of webpack 5.114 inlines `wrap` in `wrap([f])`, it loses an `f` that is used only there. Compiled
 * scripts are full of such calls. A setting of the user's own still wins.
 */
function avoidInlining({ optimization, output }: Compiler["options"]): void {
  // Any setting displaces webpack's defaults, so they are repeated here.
  const defaults = output.module && output.library ? { format: { preserveAnnotations: true } } : {};
  const javascript: false | { compress?: unknown; format?: object } =
    optimization.minimizeOptions?.javascript ?? defaults;
  if (javascript === false || javascript.compress === false) return;
  const compress = { passes: 2, inline: 0, ...(javascript.compress as object | undefined) };
  optimization.minimizeOptions = { ...optimization.minimizeOptions, javascript: { ...javascript, compress } };
}

/** @internal What `require` returns, since webpack is so often set up in CommonJS. */
export { deli as "module.exports" };
