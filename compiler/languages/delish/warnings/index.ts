// Delish's warnings, a file for each family.

import type { Program } from "../../../ir/nodes.ts";
import type { Linkage } from "../lower/linkage.ts";
import { warnAboutCalls } from "./calls.ts";
import { warnAboutFlags } from "./flags.ts";
import { warnAboutInsertions } from "./insertions.ts";
import { warnAboutOperations } from "./operations.ts";
import { warnAboutShellHabits } from "./shell-habits.ts";
import { Subject } from "./subject.ts";
import { warnAboutTemporaries } from "./temporaries.ts";
import { warnAboutUnreachable } from "./unreachable.ts";
import { warnAboutUnused } from "./unused.ts";

export function warn(program: Program, { compilation: { diagnostics }, files }: Linkage): void {
  for (const [source, file] of files) {
    const subject = new Subject(file, source, diagnostics);
    warnAboutUnreachable(subject);
    warnAboutFlags(subject);
    warnAboutCalls(subject);
    warnAboutInsertions(subject);
    warnAboutShellHabits(subject);
    // An error may hide the very use that these would miss.
    if (diagnostics.failed) continue;
    warnAboutUnused(subject);
    warnAboutTemporaries(subject, program);
  }
  // What has an error was lowered to None, which would make the types around it wrong.
  if (!diagnostics.failed) warnAboutOperations(program, diagnostics);
}
