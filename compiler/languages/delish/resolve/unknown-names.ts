// What to say about a name that means nothing. It is a compile error in a script, and raised when reached in the shell.

import { nearestName } from "../../../../runtime/core/text/text.ts";
import { BUILTINS } from "../builtins/index.ts";
import { adviceOnParameter, adviceOnWord } from "../shell-advice.ts";
import type { Script } from "./script.ts";

/** What a user of JavaScript may write, and how Delish says it. */
const JAVASCRIPT_WORDS = new Map([
  ["js", "`js` needs a raw string: `js '…'`"],
  ["null", "write `none`"],
]);

export function hintForVariable(name: string, { survey: { declared } }: Script): string | undefined {
  if (/^\$\d+$/.test(name)) return adviceOnParameter(name);
  const beforeDash = name.replace(/-[^-]*$/, "");
  if (declared.has(beforeDash) && /-\d*$/.test(name))
    return `a name may hold \`-\`: to subtract, write \`(${beforeDash} - …)\``;
  const nearest = nearestName(name, declared);
  const guesses = [
    nearest && `did you mean ${nearest}?`,
    /^\$[A-Z_][A-Z\d_]*$/.test(name) && `to read the environment variable, write \`env ${name}\` first`,
    !nearest && declared.has(beforeDash) && `to put text after ${beforeDash}, write \`\${${beforeDash.slice(1)}}\``,
  ];
  return guesses.filter(Boolean).join(" Or ") || undefined;
}

export function describeUnknownFunction(name: string, script: Script): { message: string; hint: string } {
  return { message: `there is no function \`${name}\``, hint: hintForFunction(name, script) };
}

function hintForFunction(name: string, { functions, survey }: Script): string {
  const [, owner] = /^(\w+\.)/.exec(name) ?? [];
  const siblings = [...BUILTINS.keys()].filter((each) => (owner ? each.startsWith(owner) : !each.includes(".")));
  const nearest = nearestName(name, owner ? siblings : [...functions.keys(), ...siblings]);
  const guess = nearest && `did you mean \`${nearest}\`?`;
  if (owner) return guess ?? `\`deli doc ${owner.slice(0, -1)}\` lists the type's functions`;
  if (JAVASCRIPT_WORDS.has(name)) return JAVASCRIPT_WORDS.get(name)!;
  if (survey.declared.has(`$${name}`)) return `did you mean the variable $${name}?`;
  return adviceOnWord(name) ?? guess ?? `a program is started with \`run ${name}\`, and text needs quotes`;
}
