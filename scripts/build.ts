// Builds `dist/`: the integrations, which share lazily loaded chunks; the runtime; and the command, which has its own
// copies of both in the form that `cli/loader/modules.ts` loads.

import { createHash } from "node:crypto";
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { FIRST_LINES } from "../compiler/driver/bundling/first-lines.ts";
import { LANGUAGES } from "../compiler/source/languages.ts";
import manifest from "../package.json" with { type: "json" };
import { withoutMemberComments } from "./comments.ts";
import { toCommonJs } from "./packaging/commonjs.ts";
import { writeDeclarations } from "./packaging/declarations.ts";
import { inlineZx, requireZx } from "./zx/inline.ts";

const ROOT = join(import.meta.dirname, "..");

const ENTRY_POINTS = {
  index: "integrations/api/api.ts",
  esbuild: "integrations/plugins/esbuild.ts",
  rollup: "integrations/plugins/rollup.ts",
  vite: "integrations/plugins/vite.ts",
  webpack: "integrations/plugins/webpack.ts",
  "webpack-loader": "integrations/plugins/webpack-loader.ts",
  register: "integrations/node/register.ts",
  "node-hooks": "integrations/node/hooks.ts",
  "node-translator": "integrations/node/translator.ts",
  "lsp-worker": "integrations/lsp/analysis/worker.ts",
};

/** The files that TypeScript users get declarations of. These may mention no types but each other's. */
const TYPED = {
  types: "integrations/api/types.ts",
  ...Object.fromEntries(
    (["index", "esbuild", "rollup", "vite", "webpack", "register"] as const).map((name) => [name, ENTRY_POINTS[name]]),
  ),
};

const COMMON: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  // Otherwise esbuild writes `new RegExp`, which no bundler can shake out.
  supported: { "regexp-unicode-property-escapes": true },
  logLevel: "warning",
  define: { DELI_VERSION: JSON.stringify(manifest.version), DELI_BUILD: JSON.stringify(buildId()) },
};

/** Changes with anything that decides what a script compiles to. */
function buildId(): string {
  const hash = createHash("sha256").update(JSON.stringify(manifest));
  for (const folder of ["cli", "compiler", "runtime"]) {
    const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
    for (const file of files.filter((name) => /(?<!\.test)\.ts$/.test(name)).sort())
      hash.update(readFileSync(join(ROOT, folder, file)));
  }
  return hash.digest("hex").slice(0, 16);
}

/** The runtime's state and classes must exist only once, so every bundle imports its modules from `pathOf(name)`. */
function shareRuntime(pathOf: (name: string) => string): Plugin {
  return {
    name: "share-runtime",
    setup({ onResolve }) {
      onResolve({ filter: /\/index\.ts$/ }, ({ path, resolveDir, kind }) => {
        const [module, name = "index"] =
          /^runtime\/(?:languages\/(\w+)\/)?index\.ts$/.exec(relative(ROOT, join(resolveDir, path))) ?? [];
        return module && kind !== "entry-point" ? { path: pathOf(name), external: true } : undefined;
      });
    },
  };
}

/** What `deli run` needs for a cached script. Splitting would scatter it over six modules. */
const START_UP = [
  "compiler/driver/cache/cache.ts",
  "compiler/driver/system/files.ts",
  "compiler/driver/system/installation.ts",
  "compiler/driver/usage/error.ts",
  "cli/shared/output.ts",
];

/** Redirects the imports of `files` to a module that is built separately. */
function redirectImports(files: string[], module: string): Plugin {
  return {
    name: "built-apart",
    setup({ onResolve }) {
      onResolve({ filter: /\.ts$/ }, ({ path, resolveDir }) =>
        files.includes(relative(ROOT, join(resolveDir, path))) ? { path: module, external: true } : undefined,
      );
    },
  };
}

/** The parts of the compiler that are bundled into a program that uses `eval`. */
const sessions = readdirSync(join(ROOT, "compiler/languages"))
  .map((name) => [`${name}-session`, `compiler/languages/${name}/session.ts`])
  .filter(([name, path]) => name !== "lisp-session" && existsSync(join(ROOT, path)));

function notice(dependency: string, file: string): BuildOptions["footer"] {
  return { js: `/*! ${dependency}\n${readFileSync(join(ROOT, "node_modules", dependency, file), "utf8")}*/` };
}

const libraries = LANGUAGES.map(({ name }) => [name, `runtime/languages/${name}/index.ts`]);

/** The runtime is the same three builds wherever it goes: the shared part, the languages' libraries and the sessions. */
function runtimeBuilds(pathOf: (name: string) => string, zx: Plugin): BuildOptions[] {
  const plugins = [shareRuntime(pathOf)];
  return [
    { entryPoints: ["runtime/index.ts"], plugins: [zx], legalComments: "inline" },
    { entryPoints: Object.fromEntries(libraries), plugins },
    {
      entryPoints: Object.fromEntries(sessions),
      plugins,
      external: ["source-map"],
      footer: notice("astring", "LICENSE"),
    },
  ];
}

async function buildRuntime(options: BuildOptions): Promise<void> {
  const outdir = join(ROOT, "dist/runtime");
  const { outputFiles } = await build({ ...COMMON, ...options, outdir, write: false });
  mkdirSync(outdir, { recursive: true });
  for (const { path, text } of outputFiles) writeFileSync(path, withoutMemberComments(text));
}

async function buildCommand(): Promise<void> {
  const pathOf = (name: string): string => `./runtime-${name}.cjs`;
  const builds: BuildOptions[] = [
    {
      entryPoints: ["cli/main.ts", "compiler/driver/system/resolve.ts"],
      entryNames: "[name]",
      splitting: true,
      // Finding astring would take longer than compiling a short script.
      external: Object.keys(manifest.dependencies).filter((name) => name !== "astring"),
      plugins: [
        shareRuntime(pathOf),
        redirectImports(["cli/loader/modules.ts"], "./entry"),
        redirectImports(START_UP, "./start-up.cjs"),
      ],
    },
    {
      stdin: { contents: START_UP.map((file) => `export * from "./${file}";`).join(""), resolveDir: ROOT },
      entryNames: "start-up",
      plugins: [redirectImports(["compiler/driver/system/resolve.ts"], "./resolve.cjs")],
    },
    ...runtimeBuilds(pathOf, requireZx("./zx.cjs")).map((options) => ({ ...options, entryNames: "runtime-[name]" })),
    { entryPoints: ["runtime/processes/zx.ts"], plugins: [inlineZx], legalComments: "inline" },
  ];
  const [outdir, outExtension] = [join(ROOT, "dist/command"), { ".js": ".cjs" }];
  const results = await Promise.all(
    builds.map((options) => build({ ...COMMON, ...options, outdir, outExtension, write: false })),
  );
  const modules = results.flatMap(({ outputFiles }) =>
    outputFiles.map(({ path, text }) => [`./${basename(path)}`, text] as const),
  );
  mkdirSync(outdir, { recursive: true });
  cpSync(join(ROOT, "node_modules/astring/LICENSE"), join(outdir, "astring.LICENSE"));
  for (const [name, text] of toCommonJs(new Map(modules))) writeFileSync(join(outdir, name), text);
}

rmSync(join(ROOT, "dist"), { recursive: true, force: true });
cpSync(join(ROOT, "integrations/editors"), join(ROOT, "dist/editors"), {
  recursive: true,
  filter: (path) => !path.endsWith(".ts"),
});
await Promise.all([
  build({
    ...COMMON,
    entryPoints: ["integrations/editors/vscode/extension.ts"],
    outfile: "dist/editors/vscode/extension.cjs",
    format: "cjs",
    target: "node18",
    packages: "external",
  }),
  build({
    ...COMMON,
    entryPoints: ENTRY_POINTS,
    outdir: "dist",
    splitting: true,
    packages: "external",
    plugins: [shareRuntime((name) => `./runtime/${name}.js`)],
  }),
  build({
    ...COMMON,
    entryPoints: ["cli/deli.ts"],
    outfile: "dist/deli.cjs",
    format: "cjs",
    banner: { js: FIRST_LINES },
    // Its one use is in a function that the entry point does not need.
    logOverride: { "empty-import-meta": "silent" },
  }),
  buildCommand(),
  build({
    ...COMMON,
    entryPoints: ["import-meta-resolve"],
    outfile: "dist/package-resolver.cjs",
    format: "cjs",
    footer: notice("import-meta-resolve", "license"),
  }),
  ...runtimeBuilds((name) => `./${name}.js`, inlineZx).map(buildRuntime),
  writeDeclarations(ROOT, TYPED),
]);
chmodSync(join(ROOT, "dist/deli.cjs"), 0o755);
