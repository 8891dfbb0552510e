// Hints for an undefined name.

import { nearestName } from "../../../../runtime/index.ts";
import type { Span } from "../../../source/source-file.ts";
import { publicNames } from "../../lisp/expansion/special-forms.ts";
import type { Builtin } from "../../shared/builtin.ts";

interface KnownNames {
  builtins: ReadonlyMap<string, Builtin>;
  declared: Set<string>;
  loadedBuiltinFiles: Set<string>;
}

/** Names from other Lisps, with slosh's equivalents. */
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

export function unknownNameHint(
  { builtins, declared, loadedBuiltinFiles }: KnownNames,
  name: string,
  span: Span,
): string {
  const { text } = span.source;
  // A name that comes from a macro has the span of the macro's call, so it is not at this offset.
  const before = text.startsWith(name, span.start) ? text.slice(Math.max(0, span.start - 2), span.start) : undefined;
  if (before === "${") return `in a string, \`{\` inserts a form; write \`$\\{${name}}\` for the shell's variable`;
  if (before !== undefined && span.source.place(span.start).column === 1)
    return `a script is all Lisp; write \`$(${name} …)\` to run a command`;
  if (/^\$\w+$/.test(name) && name !== "$sh") return `\`(env "${name.slice(1)}")\` gives an environment variable`;
  if (COUNTERPARTS.has(name)) return `write ${COUNTERPARTS.get(name)}`;

  const all = [...declared, ...publicNames(builtins)];
  const qualified = all.find((each) => each === name || each.endsWith(`::${name}`));
  const file = qualified === undefined ? undefined : builtins.get(qualified)?.file;
  if (file && !loadedBuiltinFiles.has(file)) return `write \`(load "${file}")\` first`;
  if (qualified) return `write \`${qualified}\`, or \`(import ${qualified.slice(0, -name.length - 2)})\` first`;
  const nearest = nearestName(name, all);
  return nearest
    ? `did you mean \`${nearest}\`?`
    : `a global must be known before it is mentioned; \`(def ${name})\` declares one`;
}
