// The words of a command.

import type { Expr, Word, WordPart } from "../../syntax/nodes.ts";
import type { Parser } from "../parser.ts";
import { findAlternatives, type Mark } from "./alternatives.ts";
import { parseCollection } from "./collections.ts";
import { parseInsertion, parseString, STRING_START } from "./strings.ts";
import { parseVariable, parseWordSuffixes } from "./suffixes.ts";

const WORD_END = /[ \t\n;|]|\\\n|$/y;
const PLAIN = /[\w./=:+@%-]+/y;
const MARK = /[{,}]/y;
/** A word processor puts these where a quote or `--` was typed. Inside a word, a curly quote may be meant. */
const LOOKALIKE_AT_START = /[\u2018-\u201f]|[\u2010-\u2015\u2212]+[A-Za-z]/y;

/** With `inGroup`, a `)` ends the word. */
export function parseWord(p: Parser, { inGroup, allowsGlob }: { inGroup: boolean; allowsGlob: boolean }): Word {
  const start = p.offset;
  const isAtEnd = (): boolean => p.sees(WORD_END) || (inGroup && p.peek() === ")");
  const parts: (WordPart | Mark)[] = [];
  if (p.sees(LOOKALIKE_AT_START)) p.checkForLookalike();
  if (p.peek() === "(") parts.push(parseWordSuffixes(p, p.group()));
  else if (p.peek() === "[") parts.push(parseCollection(p));
  else if (p.eat("~")) {
    const span = p.spanFrom(start);
    parts.push(isAtEnd() || p.peek() === "/" ? { kind: "home", span } : { kind: "text", text: "~", span });
  }
  const expands = allowsGlob && p.isStrict;
  while (!isAtEnd())
    parts.push(expands && p.sees(MARK) ? { kind: "mark", ...p.token(MARK)! } : parsePart(p, allowsGlob));
  const span = p.spanFrom(start);
  return { kind: "word", parts: findAlternatives(parts, span), span };
}

function parsePart(p: Parser, allowsGlob: boolean): WordPart {
  const start = p.offset;
  if (p.sees(STRING_START)) return parseString(p);
  if (allowsGlob && p.eat("*")) return { kind: "star", span: p.spanFrom(start) };
  const value = p.peek() === "$" ? parseValue(p) : undefined;
  if (value) return value;
  if (p.peek() === "\\" && p.peek(1) !== "") p.offset++;
  else if (/[\s\u200b\u2060]/.test(p.peek())) p.checkForLookalike();
  return { kind: "text", text: p.match(PLAIN) ?? p.text[p.offset++], span: p.spanFrom(start) };
}

/** Members may follow `$name`, but not `${name}` or `$(…)`. */
function parseValue(p: Parser): Expr | undefined {
  const allowsMembers = p.peek(1) !== "{" && p.peek(1) !== "(";
  const value = p.sees("$@") ? parseVariable(p) : parseInsertion(p);
  return value && allowsMembers ? parseWordSuffixes(p, value) : value;
}
