// `deli-shell`. All that it exports is promised for good.

import { dirname, resolve } from "node:path";
import { buildScript } from "../compiler/driver/build.ts";
import { chooseLanguage, report } from "../cli/compiling.ts";
import { readScriptFile, realPathOf } from "../compiler/driver/files.ts";
import { moduleHost, runningHost } from "../compiler/driver/hosts.ts";
import { compileScript, type Compiled, type Options } from "../compiler/compile.ts";
import { BOOLEAN, KIND, LANGUAGE, NAME, OBJECT, PATH, SIGNAL, SOURCEMAP, TEXT, WORDS } from "./arguments.ts";
import { demand, demandOptions, toPath } from "./arguments.ts";
import { importCode } from "./load.ts";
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
  demandOptions("compile", options, { file: NAME, lang: LANGUAGE, kind: KIND });
  const { output, diagnostics, files } = await compileText("compile", source, options, "code and map");
  const map = output?.map ?? { version: 3, sources: [], sourcesContent: [], names: [], mappings: "" };
  return { code: output?.code ?? "", map, diagnostics, dependencies: files.slice(1) };
}

/** Gives the mistakes in a script's text and in the files that it names, and runs nothing. */
export async function check(source: string, options: CheckOptions): Promise<Diagnostic[]> {
  demandOptions("check", options, { file: NAME, lang: LANGUAGE });
  return (await compileText("check", source, options, "nothing")).diagnostics;
}

/**
 * Does what `deli compile` does. Mistakes in the script come back as diagnostics, and nothing is written then. It
 * rejects if the script cannot be read, or the output cannot be bundled or written.
 */
export async function build(file: string | URL, options: BuildOptions = {}): Promise<BuildResult> {
  demand("build", "file", file, PATH);
  demandOptions("build", options, {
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
  demand("run", "file", file, PATH);
  demand("run", "args", args, WORDS);
  demandOptions("run", options, { cwd: PATH, env: OBJECT, signal: SIGNAL, lang: LANGUAGE });
  const { lang, ...surroundings } = options;
  const script = readScriptFile(toPath(file));
  const settings: Options = { host: runningHost(script), language: chooseLanguage(lang), kind: "main" };
  const { output, diagnostics } = await compileScript(script, settings);
  report(diagnostics.filter(({ severity }) => severity === "error"));
  if (!output) return 1;
  const main = (await importCode(output.code)).default as Main;
  return main(args, surroundings);
}

function compileText(
  caller: string,
  source: string,
  options: CompileOptions,
  emit: Options["emit"],
): Promise<Compiled> {
  const { file, lang, kind } = options;
  demand(caller, "source", source, TEXT);
  demand(caller, "options.file", file, NAME);
  const script = { name: file, path: realPathOf(file), content: source };
  return compileScript(script, { host: moduleHost(dirname(script.path)), language: chooseLanguage(lang), kind, emit });
}
