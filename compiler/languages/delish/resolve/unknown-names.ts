// What to say about a name that means nothing. It is a compile error in a script, and raised when reached in the shell.

import { nearestName } from "../../../../runtime/core/text/text.ts";
import type { Span } from "../../../source/source-file.ts";
import { BUILTINS, membersNamed } from "../builtins/index.ts";
import { adviceOnParameter, adviceOnWord, FILE_TESTS } from "../shell-advice.ts";
import type { Script } from "./script.ts";

/** Words that mean something elsewhere, or only in another place. */
const MISPLACED_WORDS = new Map([
  ["js", "`js` needs a raw string: `js '…'`"],
  ["help", "`deli doc` lists the built-in functions, and `:help` the interactive shell's commands"],
  ["strict", "`strict` must be its file's first statement, alone on its line"],
  ...["null", "nil", "undefined", "None"].map((word) => [word, "write `none`"] as const),
  ...["Int", "int", "parseInt"].map((word) => [word, "write `Integer(…)`"] as const),
  ...["Float", "float", "parseFloat", "Number"].map((word) => [word, "write `Decimal(…)`, or `Integer(…)`"] as const),
  ...["Str", "str"].map((word) => [word, "write `String(…)`"] as const),
  ...["Bool", "bool"].map((word) => [word, "write `Boolean(…)`"] as const),
  ...["Date", "now"].map((word) => [word, "the time is `DateTime.now`"] as const),
  ...["True", "False"].map((word) => [word, `write \`${word.toLowerCase()}\``] as const),
]);

/** Hints by the text of the line before the name. */
const LINE_HINTS: [RegExp, string][] = [
  [/(?:^|\s)\/\/(?:\s|$)/, "a comment starts with `#`"],
  [/\[[ \t]+(?:![ \t]+)?-[a-z][ \t]+$|[ \t]-(?:eq|ne|lt|le|gt|ge)[ \t]+$/, FILE_TESTS],
  [/\brun[ \t][^\n(]*[ \t]\[$/, "a word that starts with `[` is an Array: quote it, or match names with `Path.glob`"],
  [/\bcd[ \t]+$/, "a folder is a Path or a String: `cd ./name`"],
  [/\$\w[\w-]*\[$/, 'a key needs quotes, `$o["name"]`; in a command, `${o}[` keeps the bracket as text'],
];

export function hintForVariable(name: string, { survey: { declared } }: Script): string | undefined {
  if (/^\$\d+$/.test(name)) return adviceOnParameter(name);
  if (/^\$env$/i.test(name)) return "to read an environment variable, write `env $HOME` first, and then `$HOME`";
  if (name.endsWith("--")) return "write `+= 1` or `-= 1`";
  const beforeDash = name.replace(/-[^-]*$/, "");
  if (declared.has(beforeDash) && /-\d*$/.test(name))
    return `a name may hold \`-\`: to subtract, write \`${beforeDash} - …\`; before text, \`\${${beforeDash.slice(1)}}-\``;
  const nearest = nearestName(name, declared);
  const guesses = [
    nearest && `did you mean ${nearest}?`,
    /^\$[A-Z_][A-Z\d_]*$/.test(name) && `to read the environment variable, write \`env ${name}\` first`,
    !nearest && declared.has(beforeDash) && `to put text after ${beforeDash}, write \`\${${beforeDash.slice(1)}}\``,
  ];
  return guesses.filter(Boolean).join(" Or ") || undefined;
}

export function describeUnknownFunction(
  name: string,
  script: Script,
  { source, start }: Span,
): { message: string; hint: string } {
  const before = /[^\n]*$/.exec(source.text.slice(Math.max(0, start - 200), start))![0];
  const hint = LINE_HINTS.find(([pattern]) => pattern.test(before))?.[1] ?? hintForFunction(name, script);
  return { message: `there is no function \`${name}\``, hint };
}

function hintForFunction(name: string, { functions, survey }: Script): string {
  const [, owner] = /^(\w+\.)/.exec(name) ?? [];
  const siblings = [...BUILTINS.keys()].filter((each) => (owner ? each.startsWith(owner) : !each.includes(".")));
  const nearest = nearestName(name, owner ? siblings : [...functions.keys(), ...siblings]);
  const guess = nearest && `did you mean \`${nearest}\`?`;
  if (owner) return guess ?? `\`deli doc ${owner.slice(0, -1)}\` lists the type's functions`;
  if (MISPLACED_WORDS.has(name)) return MISPLACED_WORDS.get(name)!;
  if (survey.declared.has(`$${name}`)) return `did you mean the variable $${name}?`;
  if (membersNamed(name).length > 0 && !adviceOnWord(name))
    return `it is a member, as in \`$x.${name}\`; a program is started with \`run ${name}\``;
  const asProgram = `a program is started with \`run ${name}\``;
  return adviceOnWord(name) ?? (guess ? `${guess} Or ${asProgram}` : `${asProgram}, and text needs quotes`);
}
