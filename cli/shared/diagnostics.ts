// Prints diagnostics. This is apart from `output.ts`, which a cache hit loads without the compiler.

import { formatDiagnostic, type Diagnostic } from "../../compiler/source/diagnostics.ts";
import { wantsColour } from "../../runtime/platform/real/terminal.ts";
import { writeStderr } from "./output.ts";

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) writeStderr(formatDiagnostic(diagnostic, wantsColour()));
}
