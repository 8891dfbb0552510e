// What the commands that compile have in common.

import { formatDiagnostic, type Diagnostic } from "../compiler/source/diagnostics.ts";
import { languageNamed, LANGUAGES, type Language } from "../compiler/source/languages.ts";
import { wantsColour } from "../runtime/core/errors/report.ts";
import { UsageError, warn } from "./terminal.ts";

export function chooseLanguage(name: string | undefined): Language | undefined {
  const language = name === undefined ? undefined : languageNamed(name);
  if (language || name === undefined) return language;
  throw new UsageError(
    `there is no language "${name}"`,
    `The languages are: ${LANGUAGES.map((each) => each.name).join(", ")}.`,
  );
}

export function report(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) warn(formatDiagnostic(diagnostic, wantsColour()));
}
