// Puts a compiled script, the parts of the runtime that it uses, and the JavaScript that it imports into one file.

import { join, resolve } from "node:path";
import type { BuildFailure, Message, OnResolveResult, Plugin } from "esbuild";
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
  /** If false, imports are left as they are, and the module is only minified. */
  bundled: boolean;
  minify: boolean;
  banner?: string;
  /** Whether the module imports JavaScript other than Node's own, which may be CommonJS. */
  importsFiles: boolean;
  /** Whether the module is a program, and so exports nothing. */
  isProgram: boolean;
}

const RUNTIME_NOTICE = "/*! Made with Deli, whose runtime is included under the MIT licence. */";

/** What CommonJS code expects to find, and an ES module lacks. */
const REQUIRE = 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);';
const COMMONJS_NAMES = { __dirname: "import.meta.dirname", __filename: "import.meta.filename" };

/**
 * V8 treats a function's never-reassigned variables as constants, but not a module's, so calls are cheaper inside this
 * wrapper. It cannot hold `import` declarations, which the runtime never has but imported JavaScript may.
 */
const WRAPPER = { start: "(function () {", end: "})();" };

export function inlineMapComment(map: string): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}

export async function bundle(
  module: Module,
  options: BundleOptions,
): Promise<(Module | { problem: string }) & { inputs: string[] }> {
  const { folder, name, bundled, minify, banner, importsFiles, isProgram } = options;
  const isWrapped = bundled && isProgram && !importsFiles;
  const entry = join(folder, `${name}.mjs`);
  try {
    const esbuild = await import("esbuild");
    const { outputFiles, metafile } = await esbuild.build({
      entryPoints: ["script"],
      plugins: [virtualModules(entry, importsFiles ? "#script" : "", module)],
      absWorkingDir: folder,
      outfile: "bundle.mjs",
      write: false,
      metafile: true,
      bundle: bundled,
      minify,
      platform: "node",
      format: "esm",
      target: "node20.19",
      // Resolve packages as Node does, and ignore the project's tsconfig.json.
      conditions: [],
      tsconfigRaw: {},
      charset: "utf8",
      legalComments: "eof",
      sourcemap: module.map ? "external" : false,
      define: bundled && importsFiles ? COMMONJS_NAMES : {},
      banner: {
        js: [banner, bundled && RUNTIME_NOTICE, bundled && importsFiles && REQUIRE, isWrapped && WRAPPER.start]
          .filter(Boolean)
          .join("\n"),
      },
      footer: { js: isWrapped ? WRAPPER.end : "" },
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
    return { problem: errors.map(formatMessage).join("\n"), inputs };
  }
}

function formatMessage({ text, location }: Message): string {
  return `cannot bundle${location ? ` ${location.file}:${location.line}:${location.column + 1}` : ""}: ${text}`;
}

/**
 * Serves the script from memory, and the runtime under names that do not reveal where Deli is installed. `suffix`
 * distinguishes the script from a real file at `entry`, as when the script `tool` imports `./tool.mjs`.
 */
function virtualModules(entry: string, suffix: string, { code, map }: Module): Plugin {
  // Without a map, the runtime's whole text would go into the output's map. esbuild ignores a map with no mappings.
  const placeholderMap = inlineMapComment(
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
      const inRuntime = (path: string): OnResolveResult => {
        return { path: path.replace("deli-shell/", ""), namespace: "deli-shell", sideEffects: false };
      };
      build.onResolve({ filter: /^deli-shell\/runtime/ }, ({ path }) => inRuntime(path));
      build.onResolve({ filter: /^\.\//, namespace: "deli-shell" }, ({ path }) => {
        return inRuntime(path.replace(/^\.\/(.*)\.js$/, "runtime/$1").replace("/index", ""));
      });
      build.onLoad({ filter: /./, namespace: "deli-shell" }, ({ path }) => {
        return { contents: fs.readFileSync(new URL(runtimeUrl(`deli-shell/${path}`)), "utf8") + placeholderMap };
      });
    },
  };
}
