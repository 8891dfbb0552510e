// The `deli-shell` module. Its exports are a public API, which `compatibility/` checks.

import { dirname, resolve } from "node:path";
import { buildScript } from "../../compiler/driver/build.ts";
import { compileToRun } from "../../compiler/driver/run.ts";
import { chooseLanguage } from "../../compiler/driver/usage/language.ts";
import { readScriptFile, realPathOf } from "../../compiler/driver/system/files.ts";
import { moduleHost } from "../../compiler/driver/system/hosts.ts";
import { compileScript, type Compiled, type Options } from "../../compiler/compile.ts";
import { writeAll } from "../../runtime/platform/real/descriptors.ts";
import { BOOLEAN, KIND, LANGUAGE, NAME, OBJECT, PATH, SIGNAL, SOURCEMAP, TEXT, WORDS } from "./arguments.ts";
import { checkArgument, checkOptions, toPath } from "./arguments.ts";
import type { BuildOptions, BuildResult, CheckOptions, CompileOptions, CompileResult } from "./types.ts";
import type { Diagnostic, Main, RunOptions } from "./types.ts";

export type {
  BuildOptions,
  BuildResult,
  CheckOptions,
  CompileOptions,
  CompileResult,
  Diagnostic,
  Kind,
  Main,
  MainOptions,
  RunOptions,
  SourceMap,
} from "./types.ts";

/** Compiles a script's text to an ES module, and writes nothing. Mistakes in the script come back as diagnostics. */
export async function compile(source: string, options: CompileOptions): Promise<CompileResult> {
  checkOptions("compile", options, { file: NAME, lang: LANGUAGE, kind: KIND });
  const { output, diagnostics, files } = await compileText("compile", source, options, "code and map");
  const map = output?.map ?? { version: 3, sources: [], sourcesContent: [], names: [], mappings: "" };
  return { code: output?.code ?? "", map, diagnostics, dependencies: files.slice(1) };
}

/** Gives the mistakes in a script's text and in the files that it names, and runs nothing. */
export async function check(source: string, options: CheckOptions): Promise<Diagnostic[]> {
  checkOptions("check", options, { file: NAME, lang: LANGUAGE });
  return (await compileText("check", source, options, "nothing")).diagnostics;
}

/**
 * Does what `deli compile` does. Mistakes in the script come back as diagnostics, and nothing is written then. It
 * rejects if the script cannot be read, or the output cannot be bundled or written.
 */
export async function build(file: string | URL, options: BuildOptions = {}): Promise<BuildResult> {
  checkArgument("build", "file", file, PATH);
  checkOptions("build", options, {
    output: PATH,
    sourcemap: SOURCEMAP,
    minify: BOOLEAN,
    kind: KIND,
    bundle: BOOLEAN,
    lang: LANGUAGE,
  });
  const { output, lang, ...settings } = options;
  if (output === "-") throw new TypeError("build: options.output must be a file or a folder; compile gives the text");
  const { diagnostics, outputs } = await buildScript(readScriptFile(toPath(file)), {
    ...settings,
    output: output === undefined ? undefined : toPath(output),
    language: chooseLanguage(lang),
  });
  return { diagnostics, outputs: outputs.map((path) => resolve(path)) };
}

/**
 * Runs a script inside this process, and gives its status. As with `deli run`, an error in the script is reported on
 * standard error, and one that is found before it runs gives 1. It rejects if the script cannot be read.
 */
export async function run(file: string | URL, args: readonly string[] = [], options: RunOptions = {}): Promise<number> {
  checkArgument("run", "file", file, PATH);
  checkArgument("run", "args", args, WORDS);
  checkOptions("run", options, { cwd: PATH, env: OBJECT, signal: SIGNAL, lang: LANGUAGE });
  const { lang, ...mainOptions } = options;
  const { output, errors } = await compileToRun(readScriptFile(toPath(file)), { lang, kind: "main" });
  if (!output) return (printErrors(errors), 1);
  // Without a `sourceURL`, each line of a JavaScript stack would hold the whole program.
  const code = Buffer.from(`${output.code}\n//# sourceURL=deli:script`);
  const main: Main = (await import(`data:text/javascript;base64,${code.toString("base64")}`)).default;
  return main(args, mainOptions);
}

function printErrors(text: string): void {
  try {
    writeAll(2, Buffer.from(text));
  } catch {
    // The status still reports the failure, and an embedded script must not end its host.
  }
}

function compileText(
  caller: string,
  source: string,
  options: CompileOptions,
  emit: Options["emit"],
): Promise<Compiled> {
  const { file, lang, kind } = options;
  checkArgument(caller, "source", source, TEXT);
  checkArgument(caller, "options.file", file, NAME);
  const script = { name: file, path: realPathOf(file), content: source };
  return compileScript(script, { host: moduleHost(dirname(script.path)), language: chooseLanguage(lang), kind, emit });
}
