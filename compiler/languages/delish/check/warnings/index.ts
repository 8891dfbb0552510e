// The checker: what is wrong with a script that compiles. There is a file for each family of findings.

import type { Diagnostics } from "../../../../source/diagnostics.ts";
import type { Span } from "../../../../source/source-file.ts";
import type { Script } from "../../resolve/script.ts";
import { Findings } from "../findings.ts";
import { Types } from "../inference/index.ts";
import { warnAboutCalls } from "./calls.ts";
import { warnAboutDivision } from "./division.ts";
import { warnAboutFlags } from "./flags.ts";
import { warnAboutInsertions, warnAboutRawBlocks } from "./insertions.ts";
import { warnAboutMembers } from "./members.ts";
import { warnAboutOldReadings } from "./old-readings.ts";
import { warnAboutOperations } from "./operations.ts";
import { Outline } from "./outline.ts";
import { warnAboutShellHabits } from "./shell-habits.ts";
import { warnAboutTemporaries } from "./temporaries.ts";
import { warnAboutTraps } from "./traps.ts";
import { warnAboutUnassigned } from "./unassigned.ts";
import { warnAboutUnreachable } from "./unreachable.ts";
import { warnAboutUnused } from "./unused.ts";
import { warnAboutValues } from "./values.ts";

/** Without `withWarnings` it looks only for what stops a `strict` file. */
export function checkScripts(scripts: Script[], diagnostics: Diagnostics, withWarnings: boolean): void {
  // What has an error has no type, which would make the types around it wrong, and may hide a use of a variable.
  const isWhole = !diagnostics.failed;
  // A function may test what it is given, and may have callers in other files, so only a written type counts.
  const types = new Types(isWhole ? scripts : [], false);
  for (const script of scripts) {
    if (!withWarnings && script.file.strictFiles.size === 0) continue;
    const [outline, findings] = [new Outline(script), new Findings()];
    warnAboutFlags(outline, findings);
    warnAboutInsertions(outline, types, findings);
    warnAboutShellHabits(outline, findings);
    if (isWhole) {
      for (const warn of [
        warnAboutOperations,
        warnAboutCalls,
        warnAboutMembers,
        warnAboutValues,
        warnAboutTraps,
        warnAboutUnassigned,
      ])
        warn(outline, types, findings);
    }
    if (withWarnings) warnAboutUnreachable(outline, findings);
    if (withWarnings && isWhole) {
      warnAboutUnused(outline, findings);
      warnAboutTemporaries(outline, findings);
      warnAboutOldReadings(outline, types, findings);
      warnAboutDivision(outline, types, findings);
      warnAboutRawBlocks(outline, findings);
    }
    // The functions of the shell's earlier inputs were checked with those.
    const isStrict = (span: Span): boolean =>
      script.isStrict({ span }) && !(script.isInteractive && span.source !== script.file.source);
    findings.report(
      diagnostics,
      isStrict,
      outline.all("try").map(({ body }) => body.span),
      withWarnings,
    );
  }
}
