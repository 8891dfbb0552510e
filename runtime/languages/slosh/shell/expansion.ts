// From words as they are written to arguments: braces, `~`, variables and substitutions, globs. Only characters that
// were written unquoted have a meaning; what an expansion gives is plain text.

import { escapeGlob, hasWildcards, homeFolder, matchPattern, type Site } from "../../../index.ts";
import { fail } from "../values/errors.ts";
import { variable } from "./state.ts";
import type { Atom, List, Word } from "./syntax.ts";

/** Gives the output of a list. */
export type Substitute = (list: List) => Promise<string>;

/** More than any system lets a program have. */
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

/** For a word that stays one, such as the value of an assignment. */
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
    if (typeof atom === "string") texts.push(atom === "~" && leadsPath(word[index - 1]) ? homeFolder() : atom);
    else if (atom.kind === "output") texts.push(await substitute(atom.list));
    else texts.push(atom.kind === "quoted" ? atom.text : (variable(atom.name) ?? ""));
  }
  return texts;
}

function leadsPath(before: Atom | undefined): boolean {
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

/** Where the leftmost pair of braces with a comma has its `{`, its commas and its `}`. */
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
