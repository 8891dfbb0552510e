// Putting a compiled script, the parts of the runtime that it uses, and the JavaScript that it imports into one file.

import { join, resolve } from "node:path";
import type { BuildFailure, Message, Plugin } from "esbuild";
import { fs } from "../../../runtime/platform/node.ts";
import { runtimeUrl } from "../system/installation.ts";
import { noticesFor } from "./notices.ts";

export interface Module {
  code: string;
  /** As JSON. */
  map?: string;
}

export interface BundleOptions {
  /** The folder from which the module's imports are resolved, and from which the output names files. */
  folder: string;
  name: string;
  /** Otherwise it is only minified. */
  bundled: boolean;
  minify: boolean;
  banner?: string;
  /** It imports JavaScript other than Node's own, which may be CommonJS. */
  importsFiles: boolean;
  /** It exports nothing. */
  isProgram: boolean;
}

const RUNTIME_NOTICE = "/*! Made with Deli, whose runtime is included under the MIT licence. */";

/** What CommonJS code expects to find, and an ES module lacks. */
const REQUIRE = 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);';
const COMMONJS_NAMES = { __dirname: "import.meta.dirname", __filename: "import.meta.filename" };

/**
 * V8 takes a function's unassigned variables for constants, but not a module's, so calls are cheaper inside this. It
 * can hold no `import` declaration, which imported JavaScript may have and the runtime has not.
 */
const ENCLOSURE = { start: "(function () {", end: "})();" };

export function inlineMapComment(map: string): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}

export async function bundle(
  module: Module,
  options: BundleOptions,
): Promise<(Module | { problem: string }) & { inputs: string[] }> {
  const { folder, name, bundled, minify, banner, importsFiles, isProgram } = options;
  const enclosed = bundled && isProgram && !importsFiles;
  const entry = join(folder, `${name}.mjs`);
  try {
    const { outputFiles, metafile } = await (
      await import("esbuild")
    ).build({
      entryPoints: ["script"],
      plugins: [supply(entry, importsFiles ? "#script" : "", module)],
      absWorkingDir: folder,
      outfile: "bundle.mjs",
      write: false,
      metafile: true,
      bundle: bundled,
      minify,
      platform: "node",
      format: "esm",
      target: "node20.19",
      // As Node itself would choose; and a project's TypeScript settings are none of our business.
      conditions: [],
      tsconfigRaw: {},
      charset: "utf8",
      legalComments: "eof",
      sourcemap: module.map ? "external" : false,
      define: bundled && importsFiles ? COMMONJS_NAMES : {},
      banner: {
        js: [banner, bundled && RUNTIME_NOTICE, bundled && importsFiles && REQUIRE, enclosed && ENCLOSURE.start]
          .filter(Boolean)
          .join("\n"),
      },
      footer: { js: enclosed ? ENCLOSURE.end : "" },
      logLevel: "silent",
    });
    const text = (suffix: string): string | undefined => outputFiles.find(({ path }) => path.endsWith(suffix))?.text;
    const inputs = Object.keys(metafile.inputs)
      .map((input) => resolve(folder, input))
      .filter((input) => input !== entry && fs.existsSync(input));
    return { code: text(".mjs")! + noticesFor(inputs, entry), map: text(".map"), inputs };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    const inputs = errors.flatMap(({ location }) => (location ? [resolve(folder, location.file)] : []));
    return { problem: errors.map(describe).join("\n"), inputs };
  }
}

function describe({ text, location }: Message): string {
  return `cannot bundle${location ? ` ${location.file}:${location.line}:${location.column + 1}` : ""}: ${text}`;
}

/**
 * Supplies the script, and the runtime under a name that says nothing of where Deli is installed. `suffix` tells the
 * script from a real file at `entry`, as when the script `tool` imports `./tool.mjs`.
 */
function supply(entry: string, suffix: string, { code, map }: Module): Plugin {
  // Without a map of its own the whole runtime would go into the output's as a source, and esbuild ignores an empty one.
  const unmapped = inlineMapComment(
    JSON.stringify({ version: 3, sources: ["deli-shell:runtime"], sourcesContent: [""], mappings: "AAAA" }),
  );
  return {
    name: "deli",
    setup(build) {
      build.onResolve({ filter: /^script$/ }, ({ kind }) =>
        kind === "entry-point" ? { path: entry, suffix, pluginData: entry } : undefined,
      );
      build.onLoad({ filter: /\.mjs$/ }, ({ pluginData }) => {
        return pluginData === entry ? { contents: code + (map ? inlineMapComment(map) : "") } : undefined;
      });
      const inRuntime = (path: string): { path: string; namespace: string; sideEffects: boolean } => {
        return { path: path.replace("deli-shell/", ""), namespace: "deli-shell", sideEffects: false };
      };
      build.onResolve({ filter: /^deli-shell\/runtime/ }, ({ path }) => inRuntime(path));
      build.onResolve({ filter: /^\.\//, namespace: "deli-shell" }, ({ path }) => {
        return inRuntime(path.replace(/^\.\/(.*)\.js$/, "runtime/$1").replace("/index", ""));
      });
      build.onLoad({ filter: /./, namespace: "deli-shell" }, ({ path }) => {
        return { contents: fs.readFileSync(new URL(runtimeUrl(`deli-shell/${path}`)), "utf8") + unmapped };
      });
    },
  };
}
