// How Delish spells what a user of bash may write. Errors and warnings give the same advice.

export const FILE_TESTS =
  "a condition needs no brackets: write `$path.test -f` for `[ -f … ]`, `$a == $b` for `-eq`, and `not $s` for `-z`";

export const MEMBERSHIP = "to look for an item, write `$items.contains $x`; for a key, `$o.has $key`";

/** These change the shell itself, so no program can do their job. */
const STATEFUL = new Map([
  ["cd", "write `cd FOLDER`, without `run`"],
  ["pushd", "write `cd FOLDER { … }`, which goes back at its end"],
  ["popd", "write `cd FOLDER { … }`, which goes back at its end"],
  ["export", "write `env $NAME = VALUE`"],
  ["unset", "write `$name = none`; for one command, `run env -u NAME …`"],
  ["source", 'write `include "file"`'],
  ["alias", "define a function with `name = { … }`"],
  ["set", "Delish already stops at a failed command or pipeline; `deli --trace` prints each command"],
  ["shift", "take arguments with `arg $name`; `$@` holds the rest"],
  ["read", "write `$line = in.line`, or `for $line in in { … }`"],
  ["exit", "write `exit STATUS`, without `run`"],
  ["trap", "write `defer { … }` to clean up, or `trap SIGINT { … }`"],
]);

const OTHER_WORDS = new Map([
  ["echo", "write `out`"],
  ["print", "write `out`"],
  ["printf", 'write `out "text $value"`, or `out.write` for no newline'],
  ["test", FILE_TESTS],
  ...["function", "def", "fn", "func"].map(
    (word) => [word, "define a function with `name = { $a, $b => … }`"] as const,
  ),
  ["until", "write `while not … { … }`"],
  ...["case", "switch"].map((word) => [word, 'write `match $x { "a", "b" => …; else => … }`'] as const),
  ...["let", "const", "var"].map((word) => [word, "a variable needs no keyword: write `$name = …`"] as const),
  ["throw", 'write `fail "why"`'],
  ["await", "leave it out: commands and functions are waited for"],
  ["console", "write `out`, or `err` for standard error"],
  ["declare", "write `local $name = …`"],
  ["readonly", "write `$name = …`"],
  ...["then", "fi", "done", "esac"].map((word) => [word, "blocks are written in braces: `if $a == $b { … }`"] as const),
]);

export function adviceOnBuiltin(name: string): string | undefined {
  return STATEFUL.get(name);
}

/** For a word that is not a function. */
export function adviceOnWord(name: string): string | undefined {
  return STATEFUL.get(name) ?? OTHER_WORDS.get(name);
}

/** For a `${…}` that holds more than a variable and its members. */
export function adviceOnExpansion(text: string): string {
  const [, name, sign, rest] = /^\$\{(\w+)(:?[-=?]|[#%/^,:])(.*)\}$/.exec(text) ?? [];
  if (sign?.endsWith("?")) return `write \`$($${name} ?? fail "why")\``;
  if (/[-=]$/.test(sign ?? ""))
    return `for a default, write \`$($${name} ?? "${rest}")\`, or \`env $${name} |= "${rest}"\``;
  if (sign) return `use a member, as in \`$($${name}.replace "a" "b")\`: \`deli doc String\` lists them`;
  if (/^\$\{#\w/.test(text)) return `the length is \`\${${/\w+/.exec(text)![0]}.len}\``;
  return "write `$(…)` for any expression, or `\\$` for a plain `$`";
}

/** For `$1`, `$?` and their like. */
export function adviceOnParameter(parameter: string): string {
  switch (parameter) {
    case "$?":
      return "keep the command's result and read its `exit`: `$r = run …`";
    case "$#":
      return "the number of arguments is `$@.len`";
    case "$@":
    case "$*":
      return "write `$@` without quotes to pass the arguments on, or `${@}` to insert them";
    case "$0":
      return "the script's own file is `Path.script`";
    default:
      return `name an argument with \`arg $name\`, or read it as \`$@.${Number(parameter.slice(1)) - 1}\``;
  }
}
