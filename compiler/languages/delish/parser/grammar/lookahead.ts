// Tests for what comes next, which consume nothing but blanks.

import type { Parser } from "../parser.ts";
import { canNameFunction, FLAG, isCode, isType, VARIABLE } from "../scanner.ts";
import { NUMBER_START, PATH } from "./literals.ts";
import { STRING_START } from "./strings.ts";

export const MEMBER = /\.(?=[A-Za-z\d"']|-\d|\$[\w@"])/y;
export const NEGATION = /-(?=\$[\w@]|\()/y;
/** `.../a` is a Path. */
export const SPREAD = /\.\.\.(?=[$[("'\w-])/y;
/** A range's sign that touches its end. `..` alone and `../a` are Paths. */
export const RANGE = /\.\.(?:<|(?![./\s;,)\]}]|$))/y;
export const KEY_AND_COLON = /(?:[A-Za-z][\w-]*|\$\w[\w-]*|-?\d\w*|'[^']*'|"(?:\\.|[^"\\\n])*")[ \t]*:/y;

const OPERAND_STARTS = [/[[(]/y, VARIABLE, STRING_START, NUMBER_START, FLAG, PATH, NEGATION];
/** Only defaults that cannot hold a `=>`, so that no assignment is taken for a parameter. */
const SIMPLE_DEFAULT = /-?\d[\w.]*|true|false|"(?:\\.|[^"$\\\n])*"|'[^'\n]*'|\[:?\]|[./~][^\s,;]*/;
const PARAMETER = new RegExp(
  String.raw`(?:\$\w[\w-]*|(?:-\w[ \t]+)?--?\w[\w-]*)(?:[ \t]*:[ \t]*\w+)?(?:[ \t]*\|?=[ \t]*(?:${SIMPLE_DEFAULT.source}))?`,
  "y",
);

/** That leaves out `if` and a block with parameters, which cannot be blank-separated arguments like any other. */
export function startsOperand(p: Parser): boolean {
  if (p.isAtStatementEnd()) return false;
  const word = p.peekWord();
  if (word === undefined) return OPERAND_STARTS.some((pattern) => p.sees(pattern));
  return canNameFunction(word) || isType(word) || isCode(word) || /^(?:in|out|err|true|false)$/.test(word);
}

/** Whether a `{` comes next whose block starts with parameters and `=>`. */
export function startsLambda(p: Parser): boolean {
  if (p.next() !== "{") return false;
  return p.lookAhead(() => {
    do {
      p.offset++;
      p.skipLines();
    } while (p.match(PARAMETER) && p.skipLines() === ",");
    return p.sees("=>");
  });
}
