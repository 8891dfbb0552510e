// Variables and arguments that nothing reads. It goes by names, so it misses one whose name is read for another's sake.

import type { Span } from "../../../source/source-file.ts";
import { isFlag, mainName } from "../lower/declarations.ts";
import type { Expr, Syntax } from "../syntax.ts";
import { placeOf } from "../places.ts";
import { mentionsRest, visibleTo, type Owner, type Subject } from "./subject.ts";

export function warnAboutUnused(subject: Subject): void {
  // A cast can read a global or a flag by a name that is made while the script runs.
  const reflects = subject.all("cast").some(({ type }) => type === "Variable" || type === "Arg");
  for (const owner of subject.owners) {
    const read = new Set(visibleTo(owner).flatMap((node) => namesReadBy(node, subject)));
    if (!reflects) warnAboutArguments(subject, owner, read);
    for (const node of owner.own) {
      if (node.kind === "local" && !read.has(node.name)) unusedVariable(subject, node.name, node.span, node.value);
      if (node.kind !== "try" || !node.name || read.has(node.name) || isExcused(node.name)) continue;
      const span = placeOf(`catch ${node.name}`, node.span);
      subject.diagnostics.warning("unused-variable", `${node.name} is never read`, span, "`catch { … }` needs no name");
    }
  }
  if (!reflects) warnAboutGlobals(subject);
}

function namesReadBy(node: Syntax, { file }: Subject): string[] {
  switch (node.kind) {
    case "variable":
      return [node.name];
    case "assignment":
      // The collection may have other holders, who see the change.
      return node.keys.length > 0 || node.exported ? [node.name] : [];
    case "flag":
    case "arg":
      return [node.spelling];
    case "call":
      // In `assert --force` the flag is an Arg, which is true if the flag is set.
      return file.functions.has(node.name)
        ? []
        : node.args.flatMap((arg) => (arg.kind === "flagArgument" && !arg.value ? arg.spelling : []));
    default:
      return [];
  }
}

function isExcused(name: string): boolean {
  return name.startsWith("$_");
}

function warnAboutArguments({ diagnostics, source }: Subject, owner: Owner, read: Set<string>): void {
  const declarations = owner.body.filter((statement) => statement.kind === "declaration");
  // A function has to take the positionals that come before one that it wants.
  const lastWanted = mentionsRest(owner)
    ? Infinity
    : declarations.findLastIndex((each) => !isFlag(each) && read.has(each.names[0]));
  for (const [index, declaration] of declarations.entries()) {
    const name = mainName(declaration);
    const holdsPlace = owner.outer && !isFlag(declaration) && index < lastWanted;
    const isShared = !owner.outer && declaration.span.source !== source;
    if (holdsPlace || isShared || isExcused(name) || declaration.names.some((each) => read.has(each))) continue;
    const hint = isFlag(declaration)
      ? `read it, as in \`if ${name} { … }\`; in a command or a call, \`(${name})\` is its value`
      : `remove it, or name it $_${name.slice(1)}`;
    diagnostics.warning("unused-argument", `the argument ${name} is never read`, placeOf(name, declaration.span), hint);
  }
}

function warnAboutGlobals(subject: Subject): void {
  const { nodes, file, source } = subject;
  const settled = new Set(nodes.flatMap((node) => namesReadBy(node, subject)));
  for (const node of nodes) {
    if (node.kind === "local") settled.add(node.name);
    if (node.kind === "declaration") settled.add(node.names[0]);
    // Commands read what is assigned to an environment variable.
    const assigns = node.kind === "assignment" || (node.kind === "env" && node.value);
    if (assigns && file.survey.environment.has(node.name)) settled.add(node.name);
  }
  for (const node of nodes) {
    if (node.kind !== "assignment" && node.kind !== "import" && node.kind !== "env") continue;
    // Another script that includes the same file may read it.
    if (settled.has(node.name) || node.span.source !== source) continue;
    settled.add(node.name);
    unusedVariable(subject, node.name, node.span, node.kind === "assignment" ? node.value : undefined);
  }
}

function unusedVariable({ diagnostics, file }: Subject, name: string, span: Span, value?: Expr): void {
  if (isExcused(name)) return;
  const hint =
    value?.kind === "command"
      ? `to run a command without showing its output, write \`quiet run …\`, or name the variable $_${name.slice(1)}`
      : /^\$[A-Z][A-Z\d_]*$/.test(name) && !file.survey.environment.has(name)
        ? `commands see only environment variables: write \`env ${name} = …\``
        : `remove it, or name it $_${name.slice(1)}`;
  diagnostics.warning("unused-variable", `${name} is never read`, placeOf(name, span), hint);
}
