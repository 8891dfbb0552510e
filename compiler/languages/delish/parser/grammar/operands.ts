// Operands: literals, variables and names, with their suffixes.

import type { Expr, Name, Token } from "../../syntax/nodes.ts";
import type { CastType } from "../../syntax/keywords.ts";
import { expectCloser, throwExpected } from "../errors.ts";
import type { Context, Parser } from "../parser.ts";
import { FLAG, isCode, isType, slotNamed, VARIABLE, WORD } from "../scanner.ts";
import { parseCollection } from "./collections.ts";
import { JS_START, parseJs } from "./javascript.ts";
import { NUMBER_START, parseNumeric, parseRegex, PATH } from "./literals.ts";
import { NEGATION, startsLambda, startsOperand } from "./lookahead.ts";
import { parseString, STRING_START } from "./strings.ts";
import { parseSuffixes, parseVariable } from "./suffixes.ts";

/** What takes no blank-separated arguments. */
const ALONE: Context = { inArgument: true };

/**
 * Parses an operand for a rule that may yet backtrack, and memoises it for the rule that comes next. An operand can hold
 * blocks, so parsing it again would double the work at each level of nesting.
 */
export function peekOperand(p: Parser, context: Context = ALONE): Expr {
  const start = p.start();
  const operand = parseOperand(p, context);
  p.peeked.set(start, { operand, end: p.offset });
  return operand;
}

/** An operand includes its suffixes, but no blank-separated arguments. */
export function parseOperand(p: Parser, context: Context = ALONE): Expr {
  const start = p.start();
  const peeked = p.peeked.get(start);
  if (peeked) {
    p.peeked.delete(start);
    p.offset = peeked.end;
    return peeked.operand;
  }
  if (p.peek() === "-" && p.match(NEGATION))
    return { kind: "negate", value: p.nested(() => parseOperand(p)), span: p.spanFrom(start) };
  const primary = parsePrimary(p, start);
  const takesSuffixes = primary.kind !== "integer" && primary.kind !== "decimal" && primary.kind !== "path";
  return takesSuffixes ? parseSuffixes(p, primary, context) : primary;
}

function parsePrimary(p: Parser, start: number): Expr {
  if (p.peek() === "(") return p.group();
  if (p.peek() === "[") return parseCollection(p);
  if (p.sees(STRING_START)) return parseString(p);
  if (p.sees(VARIABLE)) return parseVariable(p);
  if (p.sees(NUMBER_START)) return parseNumeric(p);
  if (p.sees("r/")) return parseRegex(p);
  if (p.sees(JS_START)) return parseJs(p);
  if (startsLambda(p)) return { kind: "lambda", body: p.functionBody(), span: p.spanFrom(start) };
  const name = p.name(FLAG);
  if (name) return { kind: "flag", name, span: name.span };
  const text = p.match(PATH);
  if (text !== undefined) return { kind: "path", text, span: p.spanFrom(start) };
  const word = p.peekWord();
  if (word === "if" || (word === "match" && p.isSpecial(word))) return p.choice();
  return startsOperand(p) ? parseWordOperand(p, start) : throwExpected(p, "a value");
}

function parseWordOperand(p: Parser, start: number): Expr {
  const name = p.name(WORD)!;
  const { text, span } = name;
  const slot = slotNamed(text);
  if (slot !== undefined) return { kind: "stream", slot, span };
  if (text === "true" || text === "false") return { kind: "boolean", value: text === "true", span };
  if (isCode(text)) return { kind: "code", text, span };
  if (!isType(text)) return { kind: "call", name, args: [], span };
  if (p.next() === "(") return parseCast(p, { text, span });
  const member = !p.isAfterBlank && p.eat(".") && p.match(WORD);
  if (!member)
    p.fail(`\`${text}\` is a type, not a value`, start, `cast with \`${text}(…)\`, or call \`${text}.name\``);
  const qualified: Name = { kind: "name", text: `${text}.${member}`, span: p.spanFrom(start) };
  return { kind: "call", name: qualified, args: [], span: qualified.span };
}

function parseCast(p: Parser, type: Token<CastType>): Expr {
  const openedAt = p.offset++;
  return p.enclosedBy(true, () => {
    const value = p.nested(() => p.enclosed({}));
    expectCloser(p, ")", openedAt, p.next() === "," ? "a cast takes one value" : undefined);
    return { kind: "cast", type, value, span: p.spanFrom(type.span.start) };
  });
}
