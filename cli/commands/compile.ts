// `deli compile`.

import { buildScript, BuildError, type BuildOptions } from "../../compiler/driver/build.ts";
import { chooseLanguage } from "../../compiler/driver/usage/language.ts";
import { printDiagnostics } from "../shared/diagnostics.ts";
import { readScript } from "../../compiler/driver/system/files.ts";
import { parseOptions } from "../shared/options.ts";
import { UsageError } from "../../compiler/driver/usage/error.ts";
import { isStderrTerminal, writeStdout, writeStderr } from "../shared/output.ts";
import { watch } from "../../compiler/driver/system/watch.ts";

const OPTIONS = {
  output: "value",
  sourcemap: ["inline", "external", "none"],
  minify: "nothing",
  watch: "nothing",
  kind: ["program", "module", "main"],
  "no-bundle": "nothing",
  emit: ["ir"],
  lang: "value",
} as const;

export async function compileCommand(args: string[]): Promise<number> {
  const { options, operands } = parseOptions(args, OPTIONS, { o: "output" });
  if (operands.length !== 1)
    throw new UsageError(operands.length === 0 ? "name a script to compile" : "name only one script");
  const [file] = operands;
  const { sourcemap, minify, kind, emit } = options;
  const output = options.output ?? (emit || file === "-" ? "-" : undefined);
  if (output === "-" && sourcemap === "external")
    throw new UsageError("an external source map needs an output file: use -o");
  if (options.watch && (output === "-" || file === "-")) throw new UsageError("--watch needs files to read and write");
  const settings: BuildOptions = {
    output,
    sourcemap,
    minify,
    kind,
    emit,
    bundle: !options["no-bundle"],
    language: chooseLanguage(options.lang),
    warns: isStderrTerminal(),
  };
  return options.watch ? compileOnChange(file, settings) : (await compileOnce(file, settings)).status;
}

async function compileOnce(
  file: string,
  settings: BuildOptions,
): Promise<{ status: number; inputs: string[]; written?: string }> {
  const script = readScript(file);
  try {
    const { code, diagnostics, inputs, outputs } = await buildScript(script, settings);
    printDiagnostics(diagnostics);
    if (code !== undefined && settings.output === "-") writeStdout(code);
    return { status: code === undefined ? 1 : 0, inputs, written: outputs[0] };
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    writeStderr(`deli: ${error.message}\n`);
    return { status: error.status, inputs: error.inputs };
  }
}

async function compileOnChange(file: string, settings: BuildOptions): Promise<never> {
  // A script that is unreadable from the start is a usage error.
  readScript(file);
  return watch(async () => {
    try {
      const { inputs, written } = await compileOnce(file, settings);
      writeStderr(`deli: ${written ? `wrote ${written}; ` : ""}waiting for changes\n`);
      return [file, ...inputs];
    } catch (error) {
      // An editor may remove a file before it writes the next version.
      if (!(error instanceof UsageError)) throw error;
      writeStderr(`deli: ${error.message}; waiting for changes\n`);
      return [file];
    }
  });
}
