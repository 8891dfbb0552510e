// slosh's debugger, which inspects an uncaught error. It cannot resume.

import type { SloshSession } from "../../../compiler/languages/slosh/session.ts";
import {
  formatPosition,
  lineAt,
  listingOf,
  positionOf,
  printLine,
  wait,
  type Failure,
  type Procedure,
} from "../../../runtime/index.ts";
import type { Ask } from "./shared/profile.ts";

const HELP = `:abort           back to the shell (also Ctrl-D)
:stack           the calls that were active, innermost first
:globals         every global and its value
:dasm [N]        the JavaScript of the failing form, or of frame N
:regs, :regs-raw as (dump-regs)`;

const MAX_FRAMES_SHOWN = 200;

export async function debug(failure: Failure, session: SloshSession, ask: NonNullable<Ask>): Promise<void> {
  const frames = [failure.site, ...failure.calls].filter((site) => site !== "");
  const lineOf = (site: string): string => site.slice(0, site.lastIndexOf(":"));
  const describe = (site: string, index: number): string =>
    `${index}: ${formatPosition(positionOf(site, listingOf(failure)))}  ${lineAt(site, listingOf(failure))?.trim() ?? ""}`;
  const builtin = (name: string): unknown => session.call(session.globals.declare(name).value as Procedure, [], "");

  for (;;) {
    const [command, frame = "0"] = ((await wait(ask("DEBUG> "))) ?? ":abort").trim().split(/\s+/);
    if (command === ":abort") return;
    if (command === ":stack") printLine(frames.slice(0, MAX_FRAMES_SHOWN).map(describe).join("\n"), "");
    else if (command === ":globals") await builtin("dump-globals");
    else if (command === ":regs" || command === ":regs-raw") await builtin(`dump-${command.slice(1)}`);
    else if (command === ":dasm")
      printLine(session.codeAt(lineOf(frames[Number(frame)] ?? "")) ?? `There is no frame ${frame}.`, "");
    else printLine(HELP, "");
  }
}
