// Operands, chains of members, calls and collections.

import { refuseArguments } from "../../../../passes/checks/argument-limit.ts";
import { MAX_ARGUMENTS } from "../../../../source/limits.ts";
import type { Argument, Expr, FunctionMember, Key, Name, NodeOf, Pair } from "../../syntax/nodes.ts";
import { expectCloser, throwExpected } from "../errors.ts";
import type { Context, Parser } from "../parser.ts";
import { canNameFunction, EQUALS, FLAG, INSERTED_NAME, isCode, isType, slotNamed, VARIABLE, WORD } from "../scanner.ts";
import { JS_START, parseJs } from "./javascript.ts";
import { INTEGER, NUMBER_START, parseIntegerLiteral, parseNumeric, parseRegex, PATH } from "./literals.ts";
import { parseString, STRING_START } from "./strings.ts";

const HIGHER_ORDER_MEMBERS = ["map", "filter", "sort", "reduce"];
const OPERAND_STARTS = [/[[(]/y, VARIABLE, STRING_START, NUMBER_START, FLAG, PATH];
const MEMBER_START = /\.(?:[A-Za-z\d"']|-\d|\$[\w@"])/y;
const MEMBER_START_IN_WORD = /\.(?:[A-Za-z\d"']|-\d|\$[A-Za-z_])/y;
const KEY_AND_COLON = /(?:[A-Za-z][\w-]*|\$\w[\w-]*|-?\d\w*|'[^']*'|"(?:\\.|[^"\\\n])*")[ \t]*:/y;

export function startsOperand(p: Parser): boolean {
  if (p.isAtStatementEnd()) return false;
  const word = p.peekWord();
  if (word === undefined) return OPERAND_STARTS.some((pattern) => p.sees(pattern));
  return canNameFunction(word) || isType(word) || isCode(word) || /^(?:in|out|err|true|false)$/.test(word);
}

/** An operand, with the blank-separated arguments that follow if it is a function or a member. */
export function parseCall(p: Parser, context: Context): Expr {
  const start = p.start();
  const startsWithWord = p.sees(WORD);
  const callee = parseOperand(p);
  if (callee.kind !== "call" && callee.kind !== "member") return callee;
  // In `f g 1 2` the numbers go to `g`, but `f $p.x $p.y` passes two.
  const isGreedy = startsWithWord && rootOf(callee).kind === "call";
  if ((context.inArgument || context.inCollection) && !isGreedy) return callee;

  const { args } = callee;
  while (startsOperand(p) && !(context.inCollection && p.sees(KEY_AND_COLON))) {
    if (!p.isAfterBlank && (args.length > 0 || !/["'(]/.test(p.peek())))
      throwExpected(p, "a blank before the next argument");
    if (args.length === MAX_ARGUMENTS) refuseArguments(p.spanFrom(p.offset));
    // `f g h 1` nests without any bracket that would count the levels.
    const parse = (): Argument => parseArgument(p, context);
    args.push(context.inArgument ? p.nested(parse) : parse());
  }
  if (isHigherOrder(callee)) parseFunctionArgument(p, args, context);
  callee.span = p.spanFrom(start);
  return callee;
}

/** Whether a chain ends in `.map` or its like. A script's own function named `map` is an ordinary one. */
function isHigherOrder(callee: NodeOf<"call" | "member">): boolean {
  if (callee.kind === "call") return HIGHER_ORDER_MEMBERS.includes(callee.name.text.split(".")[1]);
  return callee.key.kind === "name" && HIGHER_ORDER_MEMBERS.includes(callee.key.text);
}

function rootOf(expr: Expr): Expr {
  return expr.kind === "member" ? rootOf(expr.target) : expr;
}

/** The function is a block literal, or else a last argument that is a bare name. */
function parseFunctionArgument(p: Parser, args: Argument[], { inHead }: Context): void {
  const last = args.at(-1);
  if (!inHead && p.next() === "{") {
    const body = p.block();
    args.push({ kind: "blockLiteral", body, span: body.span });
  } else if (last?.kind === "call" && last.args.length === 0 && !last.name.text.includes(".")) {
    args[args.length - 1] = { kind: "functionName", name: last.name, span: last.span };
  }
}

function parseArgument(p: Parser, context: Context): Argument {
  const name = p.name(FLAG);
  if (!name) return parseCall(p, { inArgument: true, ...context });
  const value = p.token(EQUALS) && parseOperand(p);
  return { kind: "flagArgument", name, value, span: p.spanFrom(name.span.start) };
}

/**
 * Parses an operand for a rule that may yet backtrack, and memoises it for the rule that comes next. An operand can hold
 * blocks, so parsing it again would double the work at each level of nesting.
 */
export function peekOperand(p: Parser): Expr {
  const start = p.start();
  const operand = parseOperand(p);
  p.peeked.set(start, { operand, end: p.offset });
  return operand;
}

/** An operand includes its chain of members, but no arguments. */
export function parseOperand(p: Parser): Expr {
  const start = p.start();
  const peeked = p.peeked.get(start);
  if (!peeked) return parseNewOperand(p, start);
  p.peeked.delete(start);
  p.offset = peeked.end;
  return peeked.operand;
}

function parseNewOperand(p: Parser, start: number): Expr {
  if (p.peek() === "(") return parseMembers(p, p.group());
  if (p.peek() === "[") return parseCollection(p);
  if (p.sees(STRING_START)) return parseString(p);
  if (p.sees(VARIABLE)) return parseMembers(p, parseVariable(p));
  if (p.sees(NUMBER_START)) return parseNumeric(p);
  if (p.sees("r/")) return parseRegex(p);
  if (p.sees(JS_START)) return parseJs(p);
  const name = p.name(FLAG);
  if (name) return { kind: "flag", name, span: name.span };
  const text = p.match(PATH);
  if (text !== undefined) return { kind: "path", text, span: p.spanFrom(start) };
  return startsOperand(p) ? parseWordOperand(p, start) : throwExpected(p, "a value");
}

function parseWordOperand(p: Parser, start: number): Expr {
  const name = p.name(WORD)!;
  const { text, span } = name;
  const slot = slotNamed(text);
  if (slot !== undefined) return parseMembers(p, { kind: "stream", slot, span });
  if (text === "true" || text === "false") return { kind: "boolean", value: text === "true", span };
  if (isCode(text)) return { kind: "code", text, span };
  if (!isType(text)) return parseMembers(p, { kind: "call", name, args: [], span });
  if (p.next() === "(") {
    const openedAt = p.offset++;
    const value = p.nested(() => p.expression());
    expectCloser(p, ")", openedAt);
    return parseMembers(p, { kind: "cast", type: { text, span }, value, span: p.spanFrom(start) });
  }
  const member = !p.isAfterBlank && p.eat(".") && p.match(WORD);
  if (!member)
    p.fail(`\`${text}\` is a type, not a value`, start, `cast with \`${text}(…)\`, or call \`${text}.name\``);
  const qualified: Name = { kind: "name", text: `${text}.${member}`, span: p.spanFrom(start) };
  return parseMembers(p, { kind: "call", name: qualified, args: [], span: qualified.span });
}

export function parseVariableName(p: Parser): Name {
  p.next();
  return p.name(VARIABLE) ?? throwExpected(p, "a variable", "a variable's name starts with `$`");
}

export function parseVariable(p: Parser): Expr {
  const name = parseVariableName(p);
  return { kind: "variable", name, span: name.span };
}

/** With `inWord` the chain is in a command's word, where a name cannot end in `-`. */
export function parseMembers(p: Parser, target: Expr, inWord: boolean = false): Expr {
  const { depth } = p;
  const { start } = target.span;
  while (p.sees(inWord ? MEMBER_START_IN_WORD : MEMBER_START)) {
    p.offset++;
    p.deepen();
    target = { kind: "member", target, key: parseKey(p, inWord), args: [], span: p.spanFrom(start) };
  }
  p.depth = depth;
  return target;
}

function parseKey(p: Parser, inWord: boolean): Key {
  const start = p.offset;
  if (p.sees(STRING_START)) return parseString(p);
  if (p.sees(INTEGER)) return parseIntegerLiteral(p);
  if (p.peek() === "$" && !inWord) return parseVariable(p);
  const isVariable = p.eat("$");
  if (!p.match(inWord ? INSERTED_NAME : WORD)) throwExpected(p, "a key");
  const name: Name = { kind: "name", text: p.text.slice(start, p.offset), span: p.spanFrom(start) };
  return isVariable ? { kind: "variable", name, span: name.span } : name;
}

export function parseCollection(p: Parser): Expr {
  const start = p.offset++;
  if (p.match(/[ \t]*:[ \t]*\]/y)) return { kind: "object", pairs: [], span: p.spanFrom(start) };
  const items: Expr[] = [];
  const pairs: Pair[] = [];
  p.nested(() => {
    while (p.skipGap() !== "]" && !p.atEnd) {
      if (pairs.length > 0 || (items.length === 0 && p.sees(KEY_AND_COLON))) pairs.push(parsePair(p));
      else parseItem(p, items, pairs);
      p.skipGap();
      p.eat(",");
    }
  });
  expectCloser(p, "]", start);
  const span = p.spanFrom(start);
  return pairs.length > 0 ? { kind: "object", pairs, span } : { kind: "array", items, span };
}

/** `KEY_AND_COLON` misses a first key that spans lines or has quotes in its inserted values, so a `:` may yet follow. */
function parseItem(p: Parser, items: Expr[], pairs: Pair[]): void {
  const item = p.expression({ inCollection: true });
  if (items.length === 0 && item.kind === "string" && p.next() === ":") pairs.push(parsePair(p, item));
  else items.push(flagAsArg(item));
}

/** In an Array, and after `+=` or `-=`, a bare flag is the flag itself and not its value. */
export function flagAsArg(expr: Expr): Expr {
  return expr.kind === "flag" ? { ...expr, kind: "arg" } : expr;
}

function parsePair(p: Parser, key: Key = parseKey(p, false)): Pair {
  if (!p.eatSign(":")) throwExpected(p, "`:` after the key");
  const body = key.kind === "name" && p.next() === "{" ? p.block() : undefined;
  const member: FunctionMember | undefined = body && { kind: "functionMember", body, span: body.span };
  return { kind: "pair", key, value: member ?? p.expression({ inCollection: true }), span: p.spanFrom(key.span.start) };
}
