// Warns about variables that are never assigned, or never read.

import { nearestName } from "../../../../runtime/core/text/text.ts";
import type { Diagnostics } from "../../../source/diagnostics.ts";
import type { Binding, Node, Program } from "../../../ir/nodes.ts";
import { definitionIn, walk } from "../../../ir/walk.ts";
import { textOf, type Span } from "../../../source/source-file.ts";

/** Looking for a similar name costs a comparison with every name. */
const MAX_SUGGESTIONS = 20;

export function warnAboutVariables({ root, main }: Program, builtins: () => string[], diagnostics: Diagnostics): void {
  /** The first read and the first assignment of each variable. Generated code has no span. */
  const reads = new Map<Binding, Span | undefined>();
  const writes = new Map<Binding, Span | undefined>();
  const testedForValue = new Set<Binding>();
  const locals = new Set<Binding>();
  /** At these spans a name refers to a local once that is assigned, and to a global until then. */
  const readAsLocal = new Set<Span>();
  walk(root, (node) => {
    if (node.kind === "read") reads.set(node.binding, reads.get(node.binding) ?? node.span);
    if (node.kind === "read" && node.unchecked) testedForValue.add(node.binding);
    if (node.kind === "read" && node.span && !node.binding.guard) readAsLocal.add(node.span);
    if (node.kind === "block" && node !== main.definition!.body) for (const each of node.declares) locals.add(each);
    for (const binding of assignedBy(node)) writes.set(binding, writes.get(binding) ?? node.span);
  });

  const undefinedNames: [string, Span][] = [];
  for (const [binding, span] of reads) {
    if (!span || !binding.guard || writes.has(binding) || testedForValue.has(binding) || readAsLocal.has(span))
      continue;
    undefinedNames.push([binding.name, span]);
  }
  const defined = [...writes.keys()].filter(({ generated }) => !generated).map(({ name }) => name);
  warnAboutUndefined(undefinedNames, defined, builtins, diagnostics);

  for (const [binding, span] of writes) {
    const { name } = binding;
    // If the span does not spell the name, a macro introduced the variable.
    if (!span || reads.has(binding) || !locals.has(binding) || !startsWithName(span, name)) continue;
    if (binding.generated || name.startsWith("_")) continue;
    const nameSpan = span.source.span(span.start, span.start + name.length);
    diagnostics.warning("unused-variable", `\`${name}\` is never used`, nameSpan, `remove it, or name it \`_${name}\``);
  }
}

/** `local $lo` does not start with the name `lo`. */
function startsWithName({ source: { text }, start }: Span, name: string): boolean {
  return text.startsWith(name, start) && !/\w/.test(text.charAt(start + name.length));
}

export function warnAboutUndefined(
  names: [name: string, read: Span][],
  defined: string[],
  builtins: () => string[],
  diagnostics: Diagnostics,
): void {
  for (const [index, [name, span]] of names.entries()) {
    const nearest = index < MAX_SUGGESTIONS && nearestName(name, [...defined, ...builtins()]);
    const hint = defined.includes(name)
      ? "the local of that name cannot be seen from here"
      : nearest
        ? `did you mean \`${nearest}\`?`
        : "define it, or put it in quotes if it is text";
    diagnostics.warning("undefined-name", `nothing gives \`${textOf(span)}\` a value`, span, hint);
  }
}

function assignedBy(node: Node): Binding[] {
  const { parameters = [], rest } = definitionIn(node) ?? {};
  const own = node.kind === "try" ? node.handler?.binding : node.kind !== "read" && "binding" in node && node.binding;
  return [own, node.kind === "each" && node.key, rest, ...parameters.map(({ binding }) => binding)].flatMap(
    (binding) => binding || [],
  );
}
