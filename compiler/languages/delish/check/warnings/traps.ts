// Paths, Responses, arguments and modes that silently mean something else than they seem to.

import { textOf } from "../../../../source/source-file.ts";
import { BUILTINS } from "../../builtins/index.ts";
import type { Variable } from "../../resolve/symbols.ts";
import type { Declaration, Expr, NodeOf } from "../../syntax/nodes.ts";
import { declarationsIn, isFlag, mainName, memberNameOf, withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import { commandLineType } from "../rules/results.ts";
import { isFileSuffix } from "./insertions.ts";
import type { Outline } from "./outline.ts";

/** On a String these read the text itself, and on a Path the file. */
const FORMATS = ["json"];
const NAMES_A_FILE = /file|path|log|input/i;
/** Permissions as chmod(1) takes them, which as decimal numbers are none that anyone wants. */
const LOOKS_OCTAL = /^(?:[67][0-7]{2}|4[04]{2}|5[05]{2})$/;

export function warnAboutTraps(outline: Outline, types: Types, findings: Findings): void {
  for (const path of outline.all("path")) warnAboutPath(path, outline.conditions.has(path), findings);
  warnAboutPathFlags(outline, types, findings);
  warnAboutResponses(outline, types, findings);
  warnAboutUntypedArguments(outline, types, findings);
  warnAboutModes(outline, findings);
}

/** `./a.txt.exists` is one Path. */
function warnAboutPath({ text, span }: NodeOf<"path">, isCondition: boolean, findings: Findings): void {
  const [, path, member] = /^(.*[^/])\.([a-z-]+)$/.exec(text) ?? [];
  if (!member || !BUILTINS.has(`Path.${member}`) || isFileSuffix(member)) return;
  const hint = `write \`(${path}).${member}\`, or \`Path("${text}")\` for a file of that name`;
  findings.warning(isCondition ? "path-as-condition" : "stays-text", `\`.${member}\` is part of this Path`, span, hint);
}

function warnAboutPathFlags({ conditions }: Outline, types: Types, findings: Findings): void {
  for (const test of conditions) {
    if (test.kind !== "flag" || (types.of(test) & ~T.NONE) !== T.PATH) continue;
    const { text } = test.name;
    const hint = `write \`${text} != none\` for whether it was given, or \`(${text}).exists\``;
    findings.warning(
      "path-as-condition",
      `${text} is a Path, so it is true only if something is there`,
      test.span,
      hint,
    );
  }
}

function warnAboutResponses({ conditions }: Outline, types: Types, findings: Findings): void {
  for (const test of conditions) {
    if (types.of(test) !== T.RESPONSE) continue;
    const hint = test.kind === "call" ? "write `(fetch …).ok`" : "test its `.ok`";
    findings.warning("always-true", "a Response is true whatever its status", test.span, hint);
  }
}

function warnAboutUntypedArguments(outline: Outline, types: Types, findings: Findings): void {
  const { script } = outline;
  const untyped = new Map<Variable | undefined, Declaration>();
  for (const each of script.hasCommandLine ? declarationsIn(script.body) : [])
    if (!each.type && (commandLineType(each) ?? "String") === "String")
      untyped.set(script.variables.get(each.names[0]), each);
  for (const { name, place } of outline.all("assignment")) if (!place) untyped.delete(script.variables.get(name));
  const declarationOf = (expr: Expr): Declaration | undefined => {
    const bare = withoutParentheses(expr);
    const isText = (bare.kind === "variable" || bare.kind === "flag") && types.of(bare) & T.STRING;
    return isText ? untyped.get(script.variables.get(bare.name)) : undefined;
  };
  for (const { target, key, span } of untyped.size > 0 ? outline.all("member") : []) {
    const declaration = declarationOf(target);
    if (!declaration || key.kind !== "name") continue;
    const name = mainName(declaration);
    const readsFile = FORMATS.includes(key.text) || (key.text === "lines" && NAMES_A_FILE.test(name));
    // A default that is JSON shows that the text itself is meant.
    if (!readsFile || /^["']+[[{]/.test(declaration.fallback ? textOf(declaration.fallback.span) : "")) continue;
    const hint = `declare \`arg ${name}: Path\` to read the file, or \`arg ${name}: String\` for the text`;
    findings.warning(
      "untyped-argument",
      `${name} is a String, so \`.${key.text}\` reads the name and not the file`,
      span,
      hint,
    );
  }
  for (const { first, rest, span } of untyped.size > 0 ? outline.all("math") : []) {
    const declaration = declarationOf(first);
    if (!declaration || rest[0].operator.text !== "+" || !["integer", "decimal"].includes(rest[0].operand.kind))
      continue;
    const hint = `declare \`arg ${mainName(declaration)}: Integer\`${isFlag(declaration) ? ", or give it a default" : ""}`;
    findings.warning("text-as-number", `${mainName(declaration)} is a String, so \`+\` appends the digits`, span, hint);
  }
}

function warnAboutModes(outline: Outline, findings: Findings): void {
  const isChmod = (call: NodeOf<"call" | "member">): boolean =>
    call.kind === "call" ? call.name.text === "Path.chmod" : memberNameOf(call) === "chmod";
  for (const call of [...outline.all("call"), ...outline.all("member")].filter(isChmod)) {
    const mode = call.args.at(-1);
    if (mode?.kind !== "integer" || !LOOKS_OCTAL.test(textOf(mode.span))) continue;
    findings.warning(
      "decimal-mode",
      `${mode.value} is a decimal number, and a mode is octal`,
      mode.span,
      `write \`0${mode.value}\``,
    );
  }
}
