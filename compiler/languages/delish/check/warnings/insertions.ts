// Text that looks like an insertion, such as the `.size` of `"$f.size"`.

import { textOf } from "../../../../source/source-file.ts";
import { membersNamed } from "../../builtins/index.ts";
import type { Expr } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import { ownerType } from "../rules/members.ts";
import type { Outline } from "./outline.ts";
import { isOnly } from "./wording.ts";

/** Members that are as likely to be the end of a file's or a host's name, as in `"$name.json"`. */
const SUFFIXES = new Set(
  (
    "json out err text map min max sum test copy list index id hex oct dec ok done status headers " +
    "first last keys values group user day month year"
  ).split(" "),
);
const OUTPUTS = ["out", "err", "text", "ok", "id"];

export function isFileSuffix(member: string): boolean {
  return SUFFIXES.has(member);
}

export function warnAboutInsertions(outline: Outline, types: Types, findings: Findings): void {
  let known: Set<string> | undefined;
  const isParsed = (variable: string): boolean =>
    outline
      .all("assignment")
      .some(({ name, value }) => name.text === variable && /^json\b|\.json$/.test(textOf(value.span)));
  for (const { parts } of outline.all("string")) {
    for (let index = 1; index < parts.length; index += 2) {
      const part = parts[index] as Expr;
      if (!/^[.[]/.test(parts[index + 1] as string) || part.kind !== "variable" || textOf(part.span) !== part.name.text)
        continue;
      const [suffix, member, more] =
        /^(?:\.([A-Za-z](?:[\w-]*\w)?)(\.[A-Za-z])?|\[[^\]\n]*\]?)/.exec(parts[index + 1] as string) ?? [];
      if (!suffix) continue;
      const written = `${part.name.text}${member ? `.${member}` : suffix}`;
      const type = types.of(part) & ~T.NONE;
      const isCollection = isOnly(type, member ? T.OBJECT : T.ARRAY | T.OBJECT);
      const isBuiltin =
        !more && !SUFFIXES.has(member) && membersNamed(member).some((each) => !type || type & ownerType(each));
      const isGuess = !isCollection && (/^\[-?\d+\]$/.test(suffix) || (more !== undefined && isParsed(part.name.text)));
      if (!isCollection && !isGuess && (!member || (!isBuiltin && !(known ??= membersInUse(outline)).has(written))))
        continue;
      const name = part.name.text.slice(1);
      const chain = member ? /^(?:\.[A-Za-z](?:[\w-]*\w)?)+/.exec(parts[index + 1] as string)![0] : suffix;
      findings.warning(
        isGuess ? "stays-text" : "member-in-string",
        `this inserts ${part.name.text}, and \`${member ? `.${member}` : "["}\` stays as text`,
        part.span.source.span(part.span.start, part.span.start + written.length),
        `write \`\${${name}${chain}}\` for the ${member ? "member" : "item"}, or \`\${${name}}${chain}\` for the text`,
      );
    }
  }
}

/** `"""` inserts nothing. Capitals are left alone, since such text is often for a shell. */
export function warnAboutRawBlocks(outline: Outline, findings: Findings): void {
  const { declared } = outline.script.survey;
  for (const { quote, span } of outline.all("string")) {
    if (quote !== '"""') continue;
    const found = [...textOf(span).matchAll(/\$\{?([a-z](?:[\w-]*\w)?)/g)].find(([, name]) => declared.has(`$${name}`));
    if (!found) continue;
    const start = span.start + found.index;
    const message = `$${found[1]} stays as text, since \`"""\` inserts nothing`;
    findings.warning("stays-text", message, span.source.span(start, start + found[0].length), 'open it with `$"""`');
  }
}

/** Each `$name.member` that the file shows to exist. */
function membersInUse({ nodes }: Outline): Set<string> {
  const members = nodes.flatMap((node): string[] => {
    if (node.kind === "member" && node.target.kind === "variable" && node.key.kind === "name")
      return SUFFIXES.has(node.key.text) ? [] : [`${node.target.name.text}.${node.key.text}`];
    const assigns = node.kind === "local" || (node.kind === "assignment" && !node.place);
    if (!assigns) return [];
    const [name, value] = [node.name.text, node.value];
    if (value?.kind === "command") return OUTPUTS.map((member) => `${name}.${member}`);
    const pairs = value?.kind === "object" ? value.pairs : [];
    return pairs.flatMap((pair) =>
      pair.kind === "pair" && pair.key.kind === "name" ? `${name}.${pair.key.text}` : [],
    );
  });
  return new Set(members);
}
