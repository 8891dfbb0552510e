// Variables that are read where nothing can have assigned them, although the script has one of that name.

import { NEVER } from "../../../../ir/types.ts";
import type { Script } from "../../resolve/script.ts";
import type { Name } from "../../syntax/nodes.ts";
import { loopVariablesOf, updateOperatorOf } from "../../syntax/queries.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import type { Outline } from "./outline.ts";

export function warnAboutUnassigned(outline: Outline, types: Types, findings: Findings): void {
  const { script } = outline;
  if (script.isInteractive) return;
  const updated = outline.all("assignment").filter((each) => !each.place && updateOperatorOf(each));
  for (const node of [...outline.all("variable"), ...updated]) {
    const { name } = node;
    // Whatever has a value is assigned.
    if (types.of(node) !== NEVER) continue;
    const variable = script.variables.get(name);
    if (!variable || variable.kind === "environment" || variable.kind === "rest" || variable.kind === "copy") continue;
    // Without `strict`, the first of these is found in the IR, as for the other languages.
    if (!variable.isAssigned && script.isStrict(node) && types.isReached(node))
      findings.warning(
        "undefined-name",
        `nothing assigns the ${name.text} that is seen here`,
        name.span,
        hintFor(name, script, outline),
      );
    else if (variable.isAssigned && types.isReadTooEarly(name, variable))
      findings.warning(
        "undefined-name",
        `${name.text} is read before it is assigned`,
        name.span,
        variable.kind === "own" ? hintFor(name, script, outline) : "give it a value above this line",
      );
  }
}

function hintFor({ text }: Name, script: Script, outline: Outline): string {
  if (outline.all("for").some((loop) => loopVariablesOf(loop).some((name) => name.text === text)))
    return "a loop's variable is seen only in the loop's own block: pass it as an argument, or assign it to another";
  const isLocal = outline.all("local").some(({ name }) => name.text === text) || !script.survey.reassigned.has(text);
  return isLocal
    ? "a local or an argument is seen only in its own function or loop, and not in a named function inside that"
    : `a function or a job keeps what it assigns to itself: to share ${text}, assign it outside all functions and loops`;
}
