// Expands words into arguments: braces, `~`, variables, command substitutions and globs. Only unquoted characters are
// special, and the result of an expansion is never expanded again.

import { escapeGlob, hasWildcards, homeFolder, matchPattern, type Site } from "../../../index.ts";
import { fail } from "../values/errors.ts";
import { variable } from "./state.ts";
import type { Atom, List, Word } from "./syntax.ts";

/** Runs a command substitution, and returns its output. */
export type Substitute = (list: List) => Promise<string>;

/** This is more arguments than any system allows. */
const MAX_WORDS = 500_000;

export async function expandWords(words: readonly Word[], substitute: Substitute, at: Site): Promise<string[]> {
  const groups: string[][] = [];
  for (const word of words.flatMap((written) => expandBraces(written, at))) {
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

function expandBraces(written: Word, at: Site): Word[] {
  const words: Word[] = [];
  const pending = [written];
  for (let word = pending.pop(); word; word = pending.pop()) {
    const marks = firstBraces(word);
    if (!marks && words.push(word) > MAX_WORDS) fail("shell", `braces make more than ${MAX_WORDS} words`, at);
    if (!marks) continue;
    const [before, after] = [word.slice(0, marks[0]), word.slice(marks.at(-1)! + 1)];
    for (let index = marks.length - 1; index > 0; index--) {
      pending.push([...before, ...word.slice(marks[index - 1] + 1, marks[index]), ...after]);
    }
  }
  return words;
}

/** The indexes of the `{`, the commas and the `}` of the leftmost pair of braces that has a comma. */
function firstBraces(word: Word): number[] | undefined {
  const open: number[][] = [];
  let first: number[] | undefined;
  for (const [index, atom] of word.entries()) {
    if (atom === "{") open.push([index]);
    if (atom === ",") open.at(-1)?.push(index);
    const marks = atom === "}" ? open.pop() : undefined;
    if (marks && marks.length > 1 && (!first || marks[0] < first[0])) first = [...marks, index];
  }
  return first;
}
