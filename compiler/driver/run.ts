// Compiles a script for this process to run. `deli run` loads this, and so the compiler, only on a cache miss.

import { wantsColour } from "../../runtime/platform/real/terminal.ts";
import { compileScript, type Compiled, type Options, type Script } from "../compile.ts";
import { formatDiagnostic, type Diagnostic } from "../source/diagnostics.ts";
import type { Inputs } from "./cache/cache.ts";
import { inProcessHost } from "./system/hosts.ts";
import { chooseLanguage } from "./usage/language.ts";

interface RunOptions extends Omit<Options, "host" | "language"> {
  lang?: string;
  /** Whether the user's configuration files apply, as they do under `deli run`. */
  configured?: boolean;
  /** Whether `errors` is coloured. By default standard error decides. */
  colour?: boolean;
}

/** `errors` is formatted for printing, and empty if there is an `output`. `inputs` is what the compiler read. */
export async function compileToRun(
  script: Script,
  { lang, configured, colour, ...options }: RunOptions,
): Promise<{ output: Compiled["output"]; errors: string; warnings: Diagnostic[]; inputs: Inputs }> {
  const { inputs, ...host } = inProcessHost(script);
  const language = chooseLanguage(lang);
  const { output, diagnostics } = await compileScript(script, { ...options, language, host: { ...host, configured } });
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  return {
    output,
    warnings,
    errors: errors.map((error) => formatDiagnostic(error, colour ?? wantsColour())).join(""),
    inputs,
  };
}
