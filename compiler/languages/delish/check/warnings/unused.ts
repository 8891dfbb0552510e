// Variables and arguments that nothing reads. It goes by names, so it misses one whose name is read for another's sake.

import type { Script } from "../../resolve/script.ts";
import type { Expr, Name, Node } from "../../syntax/nodes.ts";
import { declarationsIn, isFlag, mainName } from "../../syntax/queries.ts";
import { contains } from "../../syntax/walk.ts";
import type { Findings } from "../findings.ts";
import { nodesInScopeOf, type Outline, type Routine } from "./outline.ts";

export function warnAboutUnused(outline: Outline, findings: Findings): void {
  const { script } = outline;
  // A cast can read a global or a flag by a name that is made while the script runs.
  const reflects = outline.all("cast").some(({ type }) => type.text === "Variable" || type.text === "Arg");
  for (const routine of outline.routines) {
    const read = new Set(nodesInScopeOf(routine).flatMap((node) => namesReadBy(node, script)));
    if (!reflects) warnAboutArguments(routine, read, script, findings);
    for (const node of routine.nodes) {
      if (node.kind === "local" && !read.has(node.name.text)) warnAboutVariable(node, script, findings);
      if (node.kind !== "try" || !node.name || read.has(node.name.text) || isExcused(node.name.text)) continue;
      const span = node.span.source.span(node.catchKeyword.span.start, node.name.span.end);
      findings.warning("unused-variable", `${node.name.text} is never read`, span, "`catch { … }` needs no name");
    }
  }
  if (!reflects) warnAboutGlobals(outline, findings);
  warnAboutLostUpdates(outline, findings);
}

/** `$items += $x` gives a parameter a new Array, which the caller never sees. */
function warnAboutLostUpdates(outline: Outline, findings: Findings): void {
  const { variables } = outline.script;
  const lastReads = new Map(outline.all("variable").map(({ name }) => [variables.get(name), name.span.start]));
  for (const { name, place, operator, span } of outline.all("assignment")) {
    const variable = variables.get(name);
    if (place || operator.text !== "+=" || variable?.kind !== "parameter" || variable.isCaptured) continue;
    const lastRead = lastReads.get(variable) ?? -1;
    const readsInNextPass = ({ kind, span: loop }: Node): boolean =>
      (kind === "for" || kind === "while") && loop.start < span.start && span.end <= loop.end && lastRead >= loop.start;
    if (lastRead >= span.end || contains(variable.scope!.block, readsInNextPass)) continue;
    const hint =
      "`+=` changes only the variable: give the result back, or update it where it is kept, as in `$o[$key] += …`";
    findings.warning("unused-result", `${name.text} is not read after this`, span, hint);
  }
}

function namesReadBy(node: Node, script: Script): string[] {
  switch (node.kind) {
    case "variable":
    case "flag":
    case "arg":
      return [node.name.text];
    case "assignment":
      return node.isExported ? [node.name.text] : [];
    case "call":
      // In `assert --force` the flag is an Arg, which is true if the flag is set.
      return script.functions.has(node.name.text)
        ? []
        : node.args.flatMap((arg) => (arg.kind === "flagArgument" && !arg.value ? arg.name.text : []));
    default:
      return [];
  }
}

function isExcused(name: string): boolean {
  return name.startsWith("$_");
}

function warnAboutArguments(routine: Routine, read: Set<string>, script: Script, findings: Findings): void {
  const declarations = declarationsIn(routine.body);
  // A function has to take the positionals that come before one that it wants.
  const lastWanted = script.takesSurplus(routine.body)
    ? Infinity
    : declarations.findLastIndex((each) => !isFlag(each) && read.has(each.names[0].text));
  for (const [index, declaration] of declarations.entries()) {
    const name = mainName(declaration);
    const holdsPlace = routine.outer && !isFlag(declaration) && index < lastWanted;
    const isIncluded = !routine.outer && declaration.span.source !== script.file.source;
    if (holdsPlace || isIncluded || isExcused(name) || declaration.names.some(({ text }) => read.has(text))) continue;
    const hint = isFlag(declaration)
      ? `read it, as in \`if ${name} { … }\`; in a command or a call, \`(${name})\` is its value`
      : `remove it, or name it $_${name.slice(1)}`;
    const { span } = declaration.names.find(({ text }) => text === name)!;
    findings.warning("unused-argument", `the argument ${name} is never read`, span, hint);
  }
}

function warnAboutGlobals({ nodes, script }: Outline, findings: Findings): void {
  const settled = new Set(nodes.flatMap((node) => namesReadBy(node, script)));
  for (const node of nodes) {
    if (node.kind === "local") settled.add(node.name.text);
    if (node.kind === "declaration") settled.add(node.names[0].text);
    // Commands read what is assigned to an environment variable.
    const assigns = node.kind === "assignment" || (node.kind === "env" && node.value);
    if (assigns && script.survey.environment.has(node.name.text)) settled.add(node.name.text);
  }
  for (const node of nodes) {
    if (node.kind !== "assignment" && node.kind !== "import" && node.kind !== "env") continue;
    // Another script that includes the same file may read it.
    if (settled.has(node.name.text) || node.span.source !== script.file.source) continue;
    settled.add(node.name.text);
    warnAboutVariable(node.kind === "assignment" ? node : { name: node.name }, script, findings);
  }
}

function warnAboutVariable(definition: { name: Name; value?: Expr }, script: Script, findings: Findings): void {
  const { text, span } = definition.name;
  if (isExcused(text)) return;
  const hint =
    definition.value?.kind === "command"
      ? `to run a command without showing its output, write \`quiet run …\`, or name the variable $_${text.slice(1)}`
      : /^\$[A-Z][A-Z\d_]*$/.test(text) && !script.survey.environment.has(text)
        ? `commands see only environment variables: write \`env ${text} = …\``
        : `remove it, or name it $_${text.slice(1)}`;
  findings.warning("unused-variable", `${text} is never read`, span, hint);
}
