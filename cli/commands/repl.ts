// `deli repl`, and `deli -i`.

import { LANGUAGES } from "../../compiler/source/languages.ts";
import { runProgram } from "../../runtime/index.ts";
import { chooseLanguage } from "../../compiler/driver/usage/language.ts";
import { saveBytecodeAtExit } from "../loader/modules.ts";
import { parseOptions } from "../shared/options.ts";
import { runShell } from "../repl/shell.ts";
import { UsageError } from "../../compiler/driver/usage/error.ts";

export async function replCommand(args: string[]): Promise<void> {
  const { options, operands } = parseOptions(args, { lang: "value", command: "value" }, { c: "command" });
  if (operands.length > 0) throw new UsageError("the shell takes no file", "`deli -i FILE` steps through a script.");
  await startShell(options.lang, options.command);
}

export function startShell(lang: string | undefined, line?: string, isTracing?: boolean): Promise<void> {
  const language = chooseLanguage(lang) ?? LANGUAGES[0];
  saveBytecodeAtExit();
  process.argv.length = 2;
  return runProgram(
    () => runShell(language, line),
    { file: "deli", lines: {} },
    { isTracing, launcher: process.argv[1] },
  );
}
