// Finds the `{a,b}` among the parts of a word. As in bash, a brace without a partner, or a pair without a comma, is text.

import { throwCompileError } from "../../../../source/diagnostics.ts";
import { MAX_NESTING } from "../../../../source/limits.ts";
import type { Span } from "../../../../source/source-file.ts";
import type { WordPart } from "../../syntax/nodes.ts";

/** Each of the words is compiled, and their number multiplies. */
const MAX_WORDS = 1000;

/** A bare `{`, `,` or `}`. */
export type Mark = { kind: "mark"; text: string; span: Span };

export function findAlternatives(parts: (WordPart | Mark)[], span: Span): WordPart[] {
  if (!parts.some(({ kind }) => kind === "mark")) return joinTexts(parts);
  const found: (WordPart | Mark)[] = [];
  const open: { index: number; commas: number[] }[] = [];
  for (const part of parts) {
    const mark = part.kind === "mark" && part.text;
    if (mark === "{" && open.push({ index: found.length, commas: [] }) > MAX_NESTING)
      throwCompileError("too-deep", `this is nested more than ${MAX_NESTING} levels deep`, part.span);
    if (mark === ",") open.at(-1)?.commas.push(found.length);
    const pair = mark === "}" ? open.pop() : undefined;
    if (!pair?.commas.length) {
      found.push(part);
      continue;
    }
    const options = [pair.index, ...pair.commas].map((after, n) => joinTexts(found.slice(after + 1, pair.commas[n])));
    const [opener] = found.splice(pair.index);
    found.push({ kind: "alternatives", options, span: span.source.span(opener.span.start, part.span.end) });
  }
  const joined = joinTexts(found);
  if (countWords(joined) <= MAX_WORDS) return joined;
  throwCompileError("too-large", `these braces make more than ${MAX_WORDS} words`, span, "build an Array in a loop");
}

function countWords(parts: WordPart[]): number {
  const count = (part: WordPart): number =>
    part.kind === "alternatives" ? part.options.reduce((sum, option) => sum + countWords(option), 0) : 1;
  return parts.reduce((product, part) => product * count(part), 1);
}

/** Makes the remaining marks text, and joins texts that touch. */
function joinTexts(parts: (WordPart | Mark)[]): WordPart[] {
  const joined: WordPart[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (part.kind !== "text" && part.kind !== "mark") joined.push(part);
    else if (last?.kind !== "text") joined.push({ kind: "text", text: part.text, span: part.span });
    else [last.text, last.span.end] = [last.text + part.text, part.span.end];
  }
  return joined;
}
