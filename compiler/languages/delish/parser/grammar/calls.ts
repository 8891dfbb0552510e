// Calls with blank-separated arguments, the blocks that follow calls, and chains that go on over lines.

import { refuseArguments } from "../../../../passes/checks/argument-limit.ts";
import { MAX_ARGUMENTS } from "../../../../source/limits.ts";
import type { Application, Argument, Expr } from "../../syntax/nodes.ts";
import { awaitsArguments, isBareName, isGreedy, isHigherOrder } from "../../syntax/queries.ts";
import { throwExpected } from "../errors.ts";
import type { Context, Parser } from "../parser.ts";
import { EQUALS, FLAG } from "../scanner.ts";
import { KEY_AND_COLON, NEGATION, RANGE, SPREAD, startsLambda, startsOperand } from "./lookahead.ts";
import { parseOperand } from "./operands.ts";
import { parseSuffixes, SUFFIX_START } from "./suffixes.ts";

const MAY_CONTINUE = /[\s\\]*[#.?]/y;
const CONTINUED_CHAIN = /(?<=\n[ \t]*)\??\.[A-Za-z]/y;
const PREFIX_KEYWORD = /(?:not|if)(?![\w-])/y;
const FLAG_WITH_MEMBER = new RegExp(String.raw`(?:${FLAG.source})(?:\??\.[A-Za-z\d]|\??\[)`, "y");

/** An operand, with the arguments and the block that follow if it is a function or a member. */
export function parseCall(p: Parser, context: Context): Expr {
  const start = p.start();
  if (p.peek() === "-" && p.match(NEGATION))
    return { kind: "negate", value: p.nested(() => parseCall(p, context)), span: p.spanFrom(start) };
  const { depth } = p;
  let expr = parseOperand(p, context);
  while (parseRestOfCall(p, expr, context) || (!context.inArgument && continuesOnNextLine(p))) {
    p.deepen();
    expr = parseSuffixes(p, expr, { ...context, inCollection: context.inCollection && "object" });
  }
  p.depth = depth;
  return expr;
}

function continuesOnNextLine(p: Parser): boolean {
  return p.sees(MAY_CONTINUE) && p.skipLinesTo(CONTINUED_CHAIN);
}

/** Adds the arguments and the block to `expr`, and returns whether a suffix follows that block. */
function parseRestOfCall(p: Parser, expr: Expr, context: Context): boolean {
  if (expr.kind !== "call" && expr.kind !== "member" && expr.kind !== "invoke") return false;
  // In `f g 1 2` the numbers go to `g`, but `f $p.x $p.y` passes two.
  const isOpen = !(context.inArgument || context.inCollection) || isGreedy(expr);
  if (isOpen && awaitsArguments(expr)) parseArguments(p, expr, context);
  const mayTakeBlock = isOpen || !context.inArgument || (isHigherOrder(expr) && !context.inHigherOrder);
  const block = mayTakeBlock ? parseTrailingBlock(p, expr, context) : undefined;
  if (block) expr.args.push(block);
  else if (!expr.isParenthesised) passFunctionByName(expr);
  if (expr.args.length > 0) expr.span = p.spanFrom(expr.span.start);
  return block !== undefined && p.sees(SUFFIX_START);
}

function parseArguments(p: Parser, callee: Application, context: Context): void {
  const { args } = callee;
  const { inHead, inSubject, inCollection } = context;
  const inner: Context = { inHead, inSubject, inCollection, inArgument: true, inHigherOrder: isHigherOrder(callee) };
  if (callee.kind === "call") parseWholeArgument(p, callee.name.text, args, context);
  while ((startsOperand(p) || p.sees(SPREAD)) && !(inCollection && p.sees(KEY_AND_COLON))) {
    if (!p.isAfterBlank && p.sees("..]")) break;
    if (!p.isAfterBlank && (args.length > 0 || !/["'(]/.test(p.peek())))
      throwExpected(p, "a blank before the next argument");
    if (args.length === MAX_ARGUMENTS) refuseArguments(p.spanFrom(p.offset));
    // `f g h 1` nests without any bracket that would count the levels.
    const parse = (): Argument => parseArgument(p, inner);
    args.push(context.inArgument ? p.nested(parse) : parse());
  }
}

/** `exit` and `cd` take an expression, where other functions take operands. */
function parseWholeArgument(p: Parser, name: string, args: Argument[], context: Context): void {
  if ((name !== "exit" && name !== "cd") || !p.isSpecial(name) || context.inArgument || context.inCollection) return;
  if (!startsOperand(p) && !p.sees(PREFIX_KEYWORD)) return;
  if (name === "exit" && !p.isStrict && p.sees(FLAG)) return;
  const inner = name === "cd" ? { inHead: true, inSubject: true } : { inHead: context.inHead };
  const loosest = loosestOperatorAfter(p, name);
  args.push(p.nested(() => p.expression(inner, loosest)));
}

/** `cd $dir or fail "…"` tests the `cd`. Without `strict`, `f or exit $a == 1` compares what `exit` gives. */
function loosestOperatorAfter(p: Parser, name: "exit" | "cd"): "??" | ".." | undefined {
  const startsStatement = p.text.slice(p.statementStart, p.offset).trim() === name;
  if (!p.isStrict) return startsStatement ? "??" : "..";
  return startsStatement && name === "exit" ? undefined : "??";
}

function parseArgument(p: Parser, context: Context): Argument {
  const start = p.offset;
  if (p.match(SPREAD)) return { kind: "spread", value: parseCall(p, context), span: p.spanFrom(start) };
  const name = p.sees(FLAG_WITH_MEMBER) ? undefined : p.name(FLAG);
  if (name) return { kind: "flagArgument", name, value: p.token(EQUALS) && parseOperand(p), span: p.spanFrom(start) };
  const from = parseCall(p, context);
  const sign = p.isAfterBlank ? undefined : p.match(RANGE);
  if (!sign) return from;
  return { kind: "range", from, to: parseCall(p, context), isInclusive: sign === "..", span: p.spanFrom(start) };
}

function parseTrailingBlock(p: Parser, callee: Application, { inHead, inSubject }: Context): Argument | undefined {
  if (inSubject || p.next() !== "{") return undefined;
  const kind = startsLambda(p) ? "lambda" : !inHead && isHigherOrder(callee) ? "blockLiteral" : undefined;
  const body = kind && p.functionBody();
  return body && { kind, body, span: body.span };
}

/** After `map` and its like, a last argument that is a bare name is the function itself. */
function passFunctionByName(callee: Application): void {
  const { args } = callee;
  const last = args.at(-1);
  if (last && isBareName(last) && isHigherOrder(callee))
    args[args.length - 1] = { kind: "functionName", name: last.name, span: last.span };
}
