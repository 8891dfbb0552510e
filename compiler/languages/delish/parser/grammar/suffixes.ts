// What may touch the end of an operand: members, indexes, and arguments in parentheses.

import type { Expr, Key, Name, Slice } from "../../syntax/nodes.ts";
import { awaitsArguments, withoutParentheses } from "../../syntax/queries.ts";
import { expectCloser, throwExpected } from "../errors.ts";
import type { Context, Parser } from "../parser.ts";
import { INSERTED_NAME, VARIABLE, WORD } from "../scanner.ts";
import { parseArgumentList, type ArgumentList } from "./argument-lists.ts";
import { INTEGER, parseIntegerLiteral } from "./literals.ts";
import { MEMBER } from "./lookahead.ts";
import { endsItem, isGroup } from "./old-readings.ts";
import { parseString, STRING_START } from "./strings.ts";

const MEMBER_IN_WORD = /\.(?=[A-Za-z\d"']|-\d|\$[A-Za-z_])/y;
const OPTIONAL = new RegExp(String.raw`\?(?:\.?(?=\[)|(?=${MEMBER.source}))`, "y");
export const SUFFIX_START = new RegExp(`[[(]|${MEMBER.source}|${OPTIONAL.source}`, "y");

export function parseVariableName(p: Parser): Name {
  p.next();
  return p.name(VARIABLE) ?? throwExpected(p, "a variable", "a variable's name starts with `$`");
}

export function parseVariable(p: Parser): Expr {
  const name = parseVariableName(p);
  return { kind: "variable", name, span: name.span };
}

export function parseSuffixes(p: Parser, target: Expr, context: Context): Expr {
  if (!".?[(".includes(p.peek())) return target;
  return parseChain(p, target, (expr) => {
    const isOptional = p.match(OPTIONAL) !== undefined;
    if (p.match(MEMBER)) return parseMember(p, expr, isOptional, false);
    if (p.peek() === "[")
      return !isOptional && endsItem(p, expr, context) ? undefined : parseIndex(p, expr, isOptional);
    if (p.peek() !== "(") return undefined;
    const list = parseArgumentList(p);
    if (!isGroup(p, expr, list, context)) return applied(p, expr, list);
    p.offset = list.group!.span.start;
    return void p.peekedGroups.set(p.offset, list.group!);
  });
}

/** In a command's word a name cannot end in `-`, and brackets are text unless the file is `strict`. */
export function parseWordSuffixes(p: Parser, target: Expr): Expr {
  return parseChain(p, target, (expr) => {
    if (p.match(MEMBER_IN_WORD)) return parseMember(p, expr, false, true);
    if (p.isStrict && p.peek() === "[") return parseIndex(p, expr, false);
    return p.isStrict && p.peek() === "(" ? applied(p, expr, parseArgumentList(p)) : undefined;
  });
}

/** Each suffix is a level of the tree, and so counts as one of nesting. */
function parseChain(p: Parser, target: Expr, extend: (expr: Expr) => Expr | undefined): Expr {
  const { depth } = p;
  for (let longer; (longer = extend(target)); p.deepen()) target = longer;
  p.depth = depth;
  return target;
}

function applied(p: Parser, target: Expr, { args }: ArgumentList): Expr {
  const call = { args, isParenthesised: true, span: p.spanFrom(target.span.start) };
  return awaitsArguments(target) ? Object.assign(target, call) : { kind: "invoke", target, ...call };
}

function parseMember(p: Parser, target: Expr, isOptional: boolean, inWord: boolean): Expr {
  return {
    kind: "member",
    target,
    key: parseKey(p, inWord),
    args: [],
    isOptional,
    span: p.spanFrom(target.span.start),
  };
}

function parseIndex(p: Parser, target: Expr, isOptional: boolean): Expr {
  const openedAt = p.offset++;
  const key = p.enclosedBy(false, () => p.nested(() => parseSubscript(p)));
  expectCloser(p, "]", openedAt, p.next() === ":" ? "a slice is written with a range: `$a[1..<3]`" : undefined);
  return { kind: "index", target, key, isOptional, span: p.spanFrom(target.span.start) };
}

function parseSubscript(p: Parser): Expr | Slice {
  const start = p.start();
  const opener = p.match(/\.\.<?(?![./\]])/y);
  const value = p.expression();
  const bare = withoutParentheses(value);
  if (bare.kind === "range" && !opener) return { ...bare, kind: "slice", span: value.span };
  if (opener) return { kind: "slice", to: value, isInclusive: opener === "..", span: p.spanFrom(start) };
  return p.eatSign("..") ? { kind: "slice", from: value, isInclusive: true, span: p.spanFrom(start) } : value;
}

export function parseKey(p: Parser, inWord: boolean): Key {
  const start = p.offset;
  if (p.sees(STRING_START)) return parseString(p);
  if (p.sees(INTEGER)) return parseIntegerLiteral(p);
  if (p.peek() === "$" && !inWord) return parseVariable(p);
  const isVariable = p.eat("$");
  if (!p.match(inWord ? INSERTED_NAME : WORD)) throwExpected(p, "a key");
  const name: Name = { kind: "name", text: p.text.slice(start, p.offset), span: p.spanFrom(start) };
  return isVariable ? { kind: "variable", name, span: name.span } : name;
}
