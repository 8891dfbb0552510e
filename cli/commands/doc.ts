// `deli doc`.

import { loadFrontEnd } from "../../compiler/languages/index.ts";
import { LANGUAGES } from "../../compiler/source/languages.ts";
import { chooseLanguage } from "../compiling.ts";
import { parseOptions } from "../options.ts";
import { lookUp, overview } from "../reference.ts";
import { say, UsageError, warn } from "../terminal.ts";

export async function docCommand(args: string[]): Promise<number> {
  const { options, operands } = parseOptions(args, { lang: "value" });
  if (operands.length > 1) throw new UsageError("name one function or type");
  const entries = (await loadFrontEnd(chooseLanguage(options.lang) ?? LANGUAGES[0])).reference();
  const [name] = operands;
  const text =
    name === undefined
      ? overview(entries, "deli doc")
      : lookUp(entries, name, (message) => (warn(`deli: ${message}\n`), ""));
  say(text);
  return text === "" ? 1 : 0;
}
