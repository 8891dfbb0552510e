// Warnings: likely errors in a program that compiles. This is loaded only to check a script, never to run one.

import type { Diagnostic, Diagnostics } from "../../../source/diagnostics.ts";
import type { Program } from "../../../ir/nodes.ts";
import type { FrontEnd, Unit } from "../front-end.ts";
import { warnAboutArity } from "./arity.ts";
import { warnAboutVariables } from "./variables.ts";

/** Leaves the program unfit for emission. Sorts the diagnostics: errors first, then warnings by location. */
export async function warnAbout(
  program: Program,
  unit: Unit,
  frontEnd: FrontEnd,
  diagnostics: Diagnostics,
): Promise<void> {
  if (!diagnostics.failed) {
    warnAboutArity(program, diagnostics);
    warnAboutVariables(program, () => frontEnd.reference().map(({ name }) => name), diagnostics);
  }
  await unit.warn?.(program);
  diagnostics.all.sort(compareDiagnostics);
}

function compareDiagnostics(one: Diagnostic, other: Diagnostic): number {
  if (one.severity === "error" || other.severity === "error")
    return Number(other.severity === "error") - Number(one.severity === "error");
  return one.file === other.file ? one.line - other.line || one.column - other.column : one.file < other.file ? -1 : 1;
}
