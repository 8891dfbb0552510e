// Rejecting the arguments and variables that Node cannot pass to a program.

import { hideCredentialsInWords } from "../core/errors/credentials.ts";
import { raise, type Site } from "../core/errors/errors.ts";
import { escapeRawBytes, hasRawBytes } from "../core/text/raw-bytes.ts";
import type { Variables } from "../tasks/context/variables.ts";
import type { Program } from "./command.ts";

/** `changed` has the variables that the script has set. */
export function checkProgram({ words, environment, env = [] }: Program, changed: Iterable<Variable>, at: Site): void {
  if (words.length === 0) raise("there is no program to run: the command has no words", at);
  for (const word of words) checkPassable(word, "an argument", at);
  for (const [name, value = ""] of [...(environment ? Object.entries(environment) : changed), ...env]) {
    // After `cd` into a folder whose name is not UTF-8, these are wrong for a child. Shells notice that, and mend them.
    const check = name === "PWD" || name === "OLDPWD" ? checkForNul : checkPassable;
    check(value, `the environment variable ${name}`, at);
  }
}

type Variable = readonly [name: string, value: Variables[string]];

/** Node would give the program U+FFFD for each raw byte, and so the name of some other file. */
export function checkPassable(text: string, what: string, at: Site): void {
  checkForNul(text, what, at);
  if (!hasRawBytes(text)) return;
  const hint = "Node passes on only UTF-8: rename the file first, or redirect from or to it";
  raise(
    `${escapeRawBytes(hideCredentialsInWords([text])[0])} is not UTF-8, so a program cannot be given it as ${what}`,
    at,
    hint,
  );
}

function checkForNul(text: string, what: string, at: Site): void {
  if (text.includes("\0")) raise(`${what} cannot hold a NUL character`, at);
}
