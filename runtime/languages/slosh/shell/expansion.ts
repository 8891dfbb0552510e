// Expands words into arguments: braces, `~`, variables, command substitutions and globs. Only unquoted characters are
// special, and the result of an expansion is never expanded again.

import { escapeGlob, expandBraces, hasWildcards, homeFolder, matchPattern, MAX_WORDS } from "../../../index.ts";
import type { Site } from "../../../index.ts";
import { fail } from "../values/errors.ts";
import { variable } from "./state.ts";
import type { Atom, List, Word } from "./syntax.ts";

/** Runs a command substitution, and returns its output. */
export type Substitute = (list: List) => Promise<string>;

export async function expandWords(words: readonly Word[], substitute: Substitute, at: Site): Promise<string[]> {
  const groups: string[][] = [];
  for (const word of words.flatMap(
    (written) => expandBraces(written) ?? fail("shell", `braces make more than ${MAX_WORDS} words`, at),
  )) {
    const texts = await expandAtoms(word, substitute);
    const text = texts.join("");
    if (text === "" && !word.some((atom) => typeof atom !== "string" && atom.kind === "quoted")) continue;
    const pattern = word.map((atom, index) => (atom === texts[index] ? atom : escapeGlob(texts[index]))).join("");
    groups.push(hasWildcards(pattern) ? matchesOr(pattern, text) : [text]);
  }
  return groups.flat();
}

/** Expands a word without braces or globs, as for the value of an assignment. */
export async function expandText(word: Word, substitute: Substitute): Promise<string> {
  return (await expandAtoms(word, substitute)).join("");
}

export function matchesOr(pattern: string, otherwise: string): string[] {
  const matches = matchPattern(pattern, { dots: true });
  return matches.length > 0 ? matches : [otherwise];
}

async function expandAtoms(word: Word, substitute: Substitute): Promise<string[]> {
  const texts: string[] = [];
  for (const [index, atom] of word.entries()) {
    if (typeof atom === "string") texts.push(atom === "~" && startsPath(word[index - 1]) ? homeFolder() : atom);
    else if (atom.kind === "output") texts.push(await substitute(atom.list));
    else texts.push(atom.kind === "quoted" ? atom.text : (variable(atom.name) ?? ""));
  }
  return texts;
}

function startsPath(before: Atom | undefined): boolean {
  return before === undefined || before === "=" || before === ":";
}
