// Flags that are read where no `arg` declares them, and so are always None.

import { nearestName } from "../../../../runtime/core/text/text.ts";
import type { Owner, Subject } from "./subject.ts";

export function warnAboutFlags({ owners, diagnostics }: Subject): void {
  for (const owner of owners) {
    const reads = owner.own.filter((node) => node.kind === "flag");
    const declared = reads.length > 0 ? spellingsIn(owner) : [];
    for (const { spelling, span } of reads.filter((read) => !declared.includes(read.spelling))) {
      const nearest = spelling.length > 2 && nearestName(spelling, declared);
      const hint = nearest ? `did you mean ${nearest}?` : `declare it with \`arg ${spelling}\``;
      diagnostics.warning("undeclared-flag", `no \`arg\` declares ${spelling}, so it is always None`, span, hint);
    }
  }
}

function spellingsIn({ body, outer }: Owner): string[] {
  const own = body.flatMap((statement) => (statement.kind === "declaration" ? statement.names : []));
  return [...own.filter((name) => name.startsWith("-")), ...(outer ? spellingsIn(outer) : [])];
}
