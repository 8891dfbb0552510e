// What the author of a name that is not defined may have meant.

import { nearestName } from "../../../../runtime/index.ts";
import type { Span } from "../../../source/source-file.ts";
import type { SloshExpander } from "../expander.ts";

/** What other Lisps have, and slosh's word for it. */
const COUNTERPARTS = new Map([
  ["true", "`#t`"],
  ["false", "`#f`"],
  ["else", "`#t`"],
  ["null", "`nil`"],
  ["define", "`def` or `defn`"],
  ["defun", "`defn`"],
  ["lambda", "`fn`"],
  ["let*", "`let`"],
  ["begin", "`do`"],
  ["progn", "`do`"],
  ["print", "`pr`"],
  ["println", "`prn`"],
  ["length", "`len`"],
  ["count", "`len`"],
  ["nth", "`get`"],
  ["mod", "`%` or `rem-euclid`"],
]);

export function unknownNameHint(expander: SloshExpander, name: string, span: Span): string {
  const { text } = span.source;
  // What a macro has supplied has the span of the macro's use.
  const before = text.startsWith(name, span.start) ? text.slice(Math.max(0, span.start - 2), span.start) : undefined;
  if (before === "${") return `in a string, \`{\` inserts a form; write \`$\\{${name}}\` for the shell's variable`;
  if (before !== undefined && span.source.place(span.start).column === 1)
    return `a script is all Lisp; write \`$(${name} …)\` to run a command`;
  if (/^\$\w+$/.test(name) && name !== "$sh") return `\`(env "${name.slice(1)}")\` gives an environment variable`;
  if (COUNTERPARTS.has(name)) return `write ${COUNTERPARTS.get(name)}`;

  const { builtins, declared, libraries } = expander;
  const all = [...declared, ...[...builtins.values()].filter(({ internal }) => !internal).map((each) => each.name)];
  const elsewhere = all.find((each) => each === name || each.endsWith(`::${name}`));
  const file = elsewhere === undefined ? undefined : builtins.get(elsewhere)?.file;
  if (file && !libraries.has(file)) return `write \`(load "${file}")\` first`;
  if (elsewhere) return `write \`${elsewhere}\`, or \`(import ${elsewhere.slice(0, -name.length - 2)})\` first`;
  const nearest = nearestName(name, all);
  return nearest
    ? `did you mean \`${nearest}\`?`
    : `a global must be known before it is mentioned; \`(def ${name})\` declares one`;
}
