// Delish's warnings, a file for each family.

import type { Diagnostics } from "../../../../source/diagnostics.ts";
import type { Script } from "../../resolve/script.ts";
import { warnAboutCalls } from "./calls.ts";
import { warnAboutFlags } from "./flags.ts";
import { warnAboutInsertions } from "./insertions.ts";
import { warnAboutOperations } from "./operations.ts";
import { Outline } from "./outline.ts";
import { warnAboutShellHabits } from "./shell-habits.ts";
import { warnAboutTemporaries } from "./temporaries.ts";
import { warnAboutUnreachable } from "./unreachable.ts";
import { warnAboutUnused } from "./unused.ts";

export function warn(scripts: Script[], diagnostics: Diagnostics): void {
  for (const script of scripts) {
    const outline = new Outline(script);
    warnAboutUnreachable(outline, diagnostics);
    warnAboutFlags(outline, diagnostics);
    warnAboutCalls(outline, diagnostics);
    warnAboutInsertions(outline, diagnostics);
    warnAboutShellHabits(outline, diagnostics);
    // An error may hide the very use that these would miss.
    if (diagnostics.failed) continue;
    warnAboutUnused(outline, diagnostics);
    warnAboutTemporaries(outline, diagnostics);
  }
  // What has an error has no type, which would make the types around it wrong.
  if (!diagnostics.failed) warnAboutOperations(scripts, diagnostics);
}
