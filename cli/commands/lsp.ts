// `deli lsp`.

import { serve } from "../../integrations/lsp/server.ts";
import { chooseLanguage } from "../../compiler/driver/usage/language.ts";
import { parseOptions } from "../shared/options.ts";
import { UsageError } from "../../compiler/driver/usage/error.ts";

export async function lspCommand(args: string[]): Promise<void> {
  // vscode-languageserver reads `--clientProcessId` for itself.
  const { options, operands } = parseOptions(args, { stdio: "nothing", clientProcessId: "value", lang: "value" });
  if (operands.length > 0) throw new UsageError("the server takes no files: an editor sends them");
  serve(chooseLanguage(options.lang));
}
