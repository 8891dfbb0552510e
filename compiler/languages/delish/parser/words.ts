// The words of a command.

import type { Expr, Piece, Word } from "../syntax.ts";
import { parseParenthesised } from "./math.ts";
import { parseCollection, parseMembers } from "./operands.ts";
import type { Scanner } from "./scanner.ts";
import { parseInsertion, parseString, STRING_START } from "./strings.ts";

const WORD_END = /[ \t\n;|]|\\\n|$/y;
const PLAIN = /[\w./=:,+@%-]+/y;
/** A word processor puts these where a quote, a space or `--` was typed. Inside a word, a curly quote may be meant. */
const LOOKALIKE_AT_START = /[\u2018-\u201f]|[\u2010-\u2015\u2212]+[A-Za-z]/y;

/** `enclosed` says that a `)` ends the word, and `globs` that a `*` is special. */
export function parseWord(p: Scanner, enclosed: boolean, globs: boolean): Word {
  const start = p.offset;
  const atEnd = (): boolean => p.sees(WORD_END) || (enclosed && p.peek() === ")");
  const pieces: Piece[] = [];
  if (p.sees(LOOKALIKE_AT_START)) p.checkForLookalike();
  if (p.peek() === "(") pieces.push({ kind: "value", value: parseMembers(p, parseParenthesised(p), true) });
  else if (p.peek() === "[") pieces.push({ kind: "value", value: parseCollection(p) });
  else if (p.eat("~")) pieces.push(atEnd() || p.peek() === "/" ? { kind: "home" } : { kind: "text", text: "~" });
  while (!atEnd()) {
    const piece = parsePiece(p, globs);
    const last = pieces.at(-1);
    if (piece.kind === "text" && last?.kind === "text") last.text += piece.text;
    else pieces.push(piece);
  }
  return { pieces, span: p.spanFrom(start) };
}

function parsePiece(p: Scanner, globs: boolean): Piece {
  if (p.sees(STRING_START)) return { kind: "quoted", value: parseString(p) };
  if (globs && p.eat("*")) return { kind: "star" };
  const value = p.peek() === "$" ? parseValue(p) : undefined;
  if (value) return { kind: "value", value };
  if (p.peek() === "\\" && p.peek(1) !== "") p.offset++;
  else if (/[\s\u200b\u2060]/.test(p.peek())) p.checkForLookalike();
  return { kind: "text", text: p.match(PLAIN) ?? p.text[p.offset++] };
}

function parseValue(p: Scanner): Expr | undefined {
  const start = p.offset;
  const plain = p.peek(1) !== "{" && p.peek(1) !== "(";
  const value: Expr | undefined = p.eat("$@")
    ? { kind: "variable", name: "$@", span: p.spanFrom(start) }
    : parseInsertion(p);
  return value && plain ? parseMembers(p, value, true) : value;
}
