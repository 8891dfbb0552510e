// `"$f.size"`, which inserts `$f` and then has the text `.size`.

import type { Diagnostics } from "../../../../source/diagnostics.ts";
import { textOf } from "../../../../source/source-file.ts";
import { membersNamed } from "../../builtins/index.ts";
import type { Outline } from "./outline.ts";

/** Members that are as likely to be the end of a file's or a host's name, as in `"$name.json"`. */
const SUFFIXES = new Set(
  (
    "json out err text map min max sum test copy list index id hex oct dec ok done status headers " +
    "first last keys values group user day month year"
  ).split(" "),
);
const OUTPUTS = ["out", "err", "text", "ok", "id"];

export function warnAboutInsertions(outline: Outline, diagnostics: Diagnostics): void {
  const known = membersInUse(outline);
  for (const { parts } of outline.all("string")) {
    for (const [index, part] of parts.entries()) {
      if (typeof part === "string" || part.kind !== "variable" || textOf(part.span) !== part.name.text) continue;
      const [, member, more] = /^\.([A-Za-z](?:[\w-]*\w)?)(\.[A-Za-z])?/.exec(parts[index + 1] as string) ?? [];
      if (!member) continue;
      const written = `${part.name.text}.${member}`;
      const isBuiltin = !more && !SUFFIXES.has(member) && membersNamed(member).length > 0;
      if (!isBuiltin && !known.has(written)) continue;
      diagnostics.warning(
        "member-in-string",
        `this inserts ${part.name.text}, and \`.${member}\` stays as text`,
        part.span.source.span(part.span.start, part.span.start + written.length),
        `write \`$(${written})\` for the member, or \`\${${part.name.text.slice(1)}}.${member}\` for the text`,
      );
    }
  }
}

/** Each `$name.member` that the file shows to exist. */
function membersInUse({ nodes }: Outline): Set<string> {
  const members = nodes.flatMap((node): string[] => {
    if (node.kind === "member" && node.target.kind === "variable" && node.key.kind === "name")
      return SUFFIXES.has(node.key.text) ? [] : [`${node.target.name.text}.${node.key.text}`];
    const assigns = node.kind === "local" || (node.kind === "assignment" && node.keys.length === 0);
    if (!assigns) return [];
    const [name, value] = [node.name.text, node.value];
    if (value?.kind === "command") return OUTPUTS.map((member) => `${name}.${member}`);
    const pairs = value?.kind === "object" ? value.pairs : [];
    return pairs.flatMap(({ key }) => (key.kind === "name" ? `${name}.${key.text}` : []));
  });
  return new Set(members);
}
