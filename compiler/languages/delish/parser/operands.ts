// Operands, chains of members, and calls.

import { MAX_ARGUMENTS } from "../../../source/limits.ts";
import { refuseArguments } from "../../../passes/checks/argument-limit.ts";
import type { Argument, Expr, ExprOf, FunctionMember, Key } from "../syntax.ts";
import { parseExpr } from "./conditions.ts";
import { JS_START, parseJs } from "./javascript.ts";
import { INTEGER, NUMBER_START, parseIntegerLiteral, parseNumeric, parseRegex, PATH } from "./literals.ts";
import { parseParenthesised } from "./math.ts";
import { close, expected } from "./mistakes.ts";
import { FLAG, INSERTED_NAME, isCode, isName, isType, slotNamed, VARIABLE, WORD, type Scanner } from "./scanner.ts";
import { parseBlock } from "./statements.ts";
import { parseString, STRING_START } from "./strings.ts";

/** Where an expression stands, as far as that changes how it is read. */
export interface Setting {
  /** A `{` starts the body of the statement. */
  head?: boolean;
  /** A command may stand for whether it succeeds. */
  condition?: boolean;
  /** Directly inside `[ ]`. */
  item?: boolean;
  argument?: boolean;
}

const TAKING_FUNCTIONS = ["map", "filter", "sort", "reduce"];
const MEMBER_START = /\.(?:[A-Za-z\d"']|-\d|\$[\w@"])/y;
const MEMBER_START_IN_WORD = /\.(?:[A-Za-z\d"']|-\d|\$[A-Za-z_])/y;
const KEY = /(?:[A-Za-z][\w-]*|\$\w[\w-]*|-?\d\w*|'[^']*'|"(?:\\.|[^"\\\n])*")[ \t]*:/y;

export function startsOperand(p: Scanner): boolean {
  const word = p.word();
  if (word === undefined)
    return /[[(]/.test(p.peek()) || [VARIABLE, STRING_START, NUMBER_START, FLAG, PATH].some((token) => p.sees(token));
  return (
    isName(word) || isType(word) || isCode(word) || slotNamed(word) !== undefined || word === "true" || word === "false"
  );
}

export function parseCall(p: Scanner, setting: Setting): Expr {
  const start = p.start();
  const startsWithWord = p.sees(WORD);
  const callee = parseOperand(p);
  if (callee.kind !== "call" && callee.kind !== "member") return callee;
  // In `f g 1 2` the numbers go to `g`, but `f $p.x $p.y` passes two.
  const greedy = startsWithWord && rootOf(callee).kind === "call";
  if ((setting.argument || setting.item) && !greedy) return callee;

  const { args } = callee;
  while (startsOperand(p) && !(setting.item && p.sees(KEY))) {
    if (!p.afterBlank && (args.length > 0 || !/["'(]/.test(p.peek()))) expected(p, "a blank before the next argument");
    if (args.length === MAX_ARGUMENTS) refuseArguments(p.spanFrom(p.offset));
    // In `f g 1`, nothing but its being an argument counts the inner call as a level.
    const parse = (): Argument => parseArgument(p, setting);
    args.push(setting.argument ? p.nested(parse) : parse());
  }
  if (takesFunction(callee)) takeFunction(p, args, setting);
  callee.span = p.spanFrom(start);
  return callee;
}

/** Whether a chain ends in `.map` or its like. A script's own function named `map` is an ordinary one. */
function takesFunction(callee: ExprOf<"call" | "member">): boolean {
  if (callee.kind === "call") return TAKING_FUNCTIONS.includes(callee.name.split(".")[1]);
  return callee.key.kind === "name" && TAKING_FUNCTIONS.includes(callee.key.name);
}

function rootOf(expr: Expr): Expr {
  return expr.kind === "member" ? rootOf(expr.target) : expr;
}

function takeFunction(p: Scanner, args: Argument[], { head }: Setting): void {
  const last = args.at(-1);
  if (!head && p.next() === "{") {
    const start = p.offset;
    args.push({ kind: "blockLiteral", body: parseBlock(p), span: p.spanFrom(start) });
  } else if (last?.kind === "call" && last.args.length === 0 && !last.name.includes(".")) {
    args[args.length - 1] = { kind: "functionName", name: last.name, span: last.span };
  }
}

function parseArgument(p: Scanner, setting: Setting): Argument {
  const start = p.offset;
  const spelling = p.match(FLAG);
  if (spelling === undefined) return parseCall(p, { argument: true, ...setting });
  const value = p.token(/=(?![=~])/y) ? parseOperand(p) : undefined;
  return { kind: "flagArgument", spelling, value, span: p.spanFrom(start) };
}

/**
 * Takes an operand for a rule that may yet go back, and keeps it for the rule that comes next. An operand can hold
 * blocks, so parsing it again would double the work at each level of nesting.
 */
export function peekOperand(p: Scanner): Expr {
  const start = p.start();
  const operand = parseOperand(p);
  p.peeked.set(start, { operand, end: p.offset });
  return operand;
}

/** A chain is an operand too, but then it has no arguments. */
export function parseOperand(p: Scanner): Expr {
  const start = p.start();
  const peeked = p.peeked.get(start);
  if (!peeked) return parseNewOperand(p, start);
  p.peeked.delete(start);
  p.offset = peeked.end;
  return peeked.operand;
}

function parseNewOperand(p: Scanner, start: number): Expr {
  if (p.peek() === "(") return parseMembers(p, parseParenthesised(p));
  if (p.peek() === "[") return parseCollection(p);
  if (p.sees(STRING_START)) return parseString(p);
  if (p.sees(VARIABLE)) return parseMembers(p, parseVariable(p));
  if (p.sees(NUMBER_START)) return parseNumeric(p);
  if (p.sees("r/")) return parseRegex(p);
  if (p.sees(JS_START)) return parseJs(p);
  const spelling = p.match(FLAG);
  if (spelling !== undefined) return { kind: "flag", spelling, span: p.spanFrom(start) };
  const text = p.match(PATH);
  if (text !== undefined) return { kind: "path", text, span: p.spanFrom(start) };
  return startsOperand(p) ? parseWordOperand(p, start) : expected(p, "a value");
}

function parseWordOperand(p: Scanner, start: number): Expr {
  const word = p.match(WORD)!;
  const span = p.spanFrom(start);
  const slot = slotNamed(word);
  if (slot !== undefined) return parseMembers(p, { kind: "stream", slot, span });
  if (word === "true" || word === "false") return { kind: "boolean", value: word === "true", span };
  if (isCode(word)) return { kind: "code", text: word, span };
  if (!isType(word)) return parseMembers(p, { kind: "call", name: word, args: [], span });
  if (p.next() === "(") {
    const opened = p.offset++;
    const value = p.nested(() => parseExpr(p, {}));
    close(p, ")", opened);
    return parseMembers(p, { kind: "cast", type: word, value, span: p.spanFrom(start) });
  }
  const name = !p.afterBlank && p.eat(".") ? p.match(WORD) : undefined;
  if (name === undefined)
    p.fail(`\`${word}\` is a type, not a value`, start, `cast with \`${word}(…)\`, or call \`${word}.name\``);
  return parseMembers(p, { kind: "call", name: `${word}.${name}`, args: [], span: p.spanFrom(start) });
}

export function parseVariable(p: Scanner): ExprOf<"variable"> {
  const start = p.start();
  const name = p.match(VARIABLE) ?? expected(p, "a variable", "a variable's name starts with `$`");
  return { kind: "variable", name, span: p.spanFrom(start) };
}

/** In a command's word, a name does not end in `-`. */
export function parseMembers(p: Scanner, target: Expr, inWord: boolean = false): Expr {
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

function parseKey(p: Scanner, inWord: boolean): Key {
  const start = p.offset;
  if (p.sees(STRING_START)) return parseString(p);
  if (p.sees(INTEGER)) return parseIntegerLiteral(p);
  if (p.peek() === "$" && !inWord) return parseVariable(p);
  const kind = p.eat("$") ? "variable" : "name";
  if (!p.match(inWord ? INSERTED_NAME : WORD)) expected(p, "a key");
  return { kind, name: p.text.slice(start, p.offset), span: p.spanFrom(start) };
}

export function parseCollection(p: Scanner): Expr {
  const start = p.offset++;
  if (p.match(/[ \t]*:[ \t]*\]/y)) return { kind: "object", pairs: [], span: p.spanFrom(start) };
  const items: Expr[] = [];
  const pairs: ExprOf<"object">["pairs"] = [];
  p.nested(() => {
    while (p.skipGap() !== "]" && !p.atEnd) {
      if (pairs.length > 0 || (items.length === 0 && p.sees(KEY))) pairs.push(parsePair(p));
      else parseItem(p, items, pairs);
      p.skipGap();
      p.eat(",");
    }
  });
  close(p, "]", start);
  const span = p.spanFrom(start);
  return pairs.length > 0 ? { kind: "object", pairs, span } : { kind: "array", items, span };
}

/** A first key that has quotes inside its inserted values, or spans lines, shows itself only by the `:` after it. */
function parseItem(p: Scanner, items: Expr[], pairs: ExprOf<"object">["pairs"]): void {
  const item = parseExpr(p, { item: true });
  if (items.length === 0 && item.kind === "string" && p.next() === ":") pairs.push(parsePair(p, item));
  else items.push(item.kind === "flag" ? { ...item, kind: "arg" } : item);
}

function parsePair(p: Scanner, key: Key = parseKey(p, false)): ExprOf<"object">["pairs"][number] {
  if (!p.eatSign(":")) expected(p, "`:` after the key");
  const start = p.start();
  if (key.kind !== "name" || p.peek() !== "{") return { key, value: parseExpr(p, { item: true }) };
  const value: FunctionMember = { kind: "functionMember", body: parseBlock(p), span: p.spanFrom(start) };
  return { key, value };
}
