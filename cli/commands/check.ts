// `deli check`.

import { dirname } from "node:path";
import { compileScript, type Compiled } from "../../compiler/compile.ts";
import { reasonOf } from "../../runtime/core/errors/system-errors.ts";
import { chooseLanguage } from "../../compiler/driver/usage/language.ts";
import { printDiagnostics } from "../shared/diagnostics.ts";
import { isFolder, readScript } from "../../compiler/driver/system/files.ts";
import { findScripts } from "../../compiler/driver/system/find-scripts.ts";
import { moduleHost } from "../../compiler/driver/system/hosts.ts";
import { parseOptions } from "../shared/options.ts";
import { UsageError } from "../../compiler/driver/usage/error.ts";
import { writeStdout } from "../shared/output.ts";

export async function checkCommand(args: string[]): Promise<number> {
  const { options, operands } = parseOptions(args, { json: "nothing", strict: "nothing", lang: "value" });
  if (operands.length === 0) throw new UsageError("name a script or a folder to check");
  const language = chooseLanguage(options.lang);
  const results: (Compiled & { isOperand: boolean })[] = [];
  for (const operand of operands) {
    const isOperand = !isFolder(operand);
    for (const file of isOperand ? [operand] : findScripts(operand, throwUnreadable)) {
      const script = readScript(file);
      const host = moduleHost(dirname(script.path));
      results.push({ ...(await compileScript(script, { host, language, emit: "nothing" })), isOperand });
    }
  }
  if (results.length === 0) throw new UsageError(`there are no scripts in ${operands.join(", ")}`);

  // An included file may use its includer's names, so it is checked as part of that, unless it is an operand.
  const isIncluded = ({ files }: Compiled): boolean =>
    results.some((other) => other.files.includes(files[0]) && !files.includes(other.files[0]));
  const found = results
    .filter((result) => result.isOperand || !isIncluded(result))
    .flatMap(({ diagnostics }) => diagnostics);
  const diagnostics = [...new Map(found.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
  if (options.json) writeStdout(`${JSON.stringify(diagnostics, null, 2)}\n`);
  else printDiagnostics(diagnostics);
  return diagnostics.some(({ severity }) => severity === "error" || options.strict) ? 1 : 0;
}

function throwUnreadable(path: string, error: unknown): never {
  throw new UsageError(`cannot read ${path}: ${reasonOf(error)}`);
}
