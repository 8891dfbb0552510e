// `deli doc`.

import { loadFrontEnd } from "../../compiler/languages/index.ts";
import { LANGUAGES } from "../../compiler/source/languages.ts";
import { chooseLanguage } from "../../compiler/driver/usage/language.ts";
import { parseOptions } from "../shared/options.ts";
import { describeBuiltin, listBuiltins } from "../shared/reference.ts";
import { UsageError } from "../../compiler/driver/usage/error.ts";
import { writeStdout, writeStderr } from "../shared/output.ts";

export async function docCommand(args: string[]): Promise<number> {
  const { options, operands } = parseOptions(args, { lang: "value" });
  if (operands.length > 1) throw new UsageError("name one function or type");
  const entries = (await loadFrontEnd(chooseLanguage(options.lang) ?? LANGUAGES[0])).reference();
  const [name] = operands;
  const text =
    name === undefined
      ? listBuiltins(entries, "deli doc")
      : describeBuiltin(entries, name, (message) => (writeStderr(`deli: ${message}\n`), ""));
  writeStdout(text);
  return text === "" ? 1 : 0;
}
