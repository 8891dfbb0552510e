// Flags that are read where no `arg` declares them, and so are always None.

import { declarationsIn, isFlag } from "../../syntax/queries.ts";
import { suggestFlag } from "../rules/arguments.ts";
import type { Findings } from "../findings.ts";
import type { Outline, Routine } from "./outline.ts";

export function warnAboutFlags(outline: Outline, findings: Findings): void {
  const { script } = outline;
  if (outline.all("flag").every(({ name }) => script.variables.has(name))) return;
  for (const routine of outline.routines) {
    for (const node of routine.nodes) {
      if (node.kind !== "flag" || script.variables.has(node.name)) continue;
      const { text } = node.name;
      const hint = suggestFlag(text, spellingsIn(routine)) ?? `declare it with \`arg ${text}\``;
      findings.warning("undeclared-flag", `no \`arg\` declares ${text}, so it is always None`, node.span, hint);
    }
  }
}

function spellingsIn({ body, outer }: Routine): string[] {
  const names = declarationsIn(body).flatMap((declaration) => (isFlag(declaration) ? declaration.names : []));
  return [...names.map(({ text }) => text), ...(outer ? spellingsIn(outer) : [])];
}
