// Statements that follow one after which the block never goes on.

import type { Statement } from "../../syntax/nodes.ts";
import { Reachability } from "../reachability.ts";
import type { Findings } from "../findings.ts";
import type { Outline } from "./outline.ts";

/** These take effect wherever they stand, or only close what came before. */
const INERT = ["function", "declaration", "pop"];

export function warnAboutUnreachable(outline: Outline, findings: Findings): void {
  const reachability = new Reachability(outline.script);
  for (const { statements } of outline.all("block")) {
    const end = statements.findIndex((statement) => reachability.neverCompletes(statement));
    const dead = end < 0 ? undefined : statements.slice(end + 1).find(({ kind }) => !INERT.includes(kind));
    if (!dead) continue;
    const { source, start } = dead.span;
    const lineEnd = source.text.indexOf("\n", start);
    const span = source.span(start, lineEnd < 0 ? dead.span.end : Math.min(lineEnd, dead.span.end));
    const hint = `nothing runs after ${describe(statements[end])}: move this before it, or remove it`;
    findings.warning("unreachable-code", "this statement can never run", span, hint);
  }
}

function describe(statement: Statement): string {
  if (statement.kind === "expression" && statement.value.kind === "call") return `\`${statement.value.name.text}\``;
  if (statement.kind === "while") return "a `while true` without `break`";
  const hasBlocks = ["if", "match", "try", "cd"].includes(statement.kind);
  return hasBlocks ? `the \`${statement.kind}\`, since each of its blocks leaves` : `\`${statement.kind}\``;
}
