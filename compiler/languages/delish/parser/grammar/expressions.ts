// Operators, by Pratt parsing: `parseExpression` reads an operand, and then every operator that binds at least as
// tightly as its caller asks. A right operand is parsed by asking for more than the operator's own binding power.

import { throwCompileError } from "../../../../source/diagnostics.ts";
import { textOf, type Span } from "../../../../source/source-file.ts";
import type { Comparison, Expr, MathOperator, Token } from "../../syntax/nodes.ts";
import { expectCloser } from "../errors.ts";
import type { Context, Parser } from "../parser.ts";
import { parseCall } from "./calls.ts";
import { parseCommand, startsCommand } from "./commands.ts";
import { RANGE } from "./lookahead.ts";

type Operator = MathOperator | Comparison | "??" | ".." | "..<";

interface Level {
  operators: Operator[];
  kind: "logic" | "math" | "coalesce" | "comparison" | "range";
}

/** Loosest first. An operator's binding power is the index of its level. */
const LEVELS: Level[] = [
  { operators: ["or", "nor"], kind: "logic" },
  { operators: ["xor", "xnor"], kind: "math" },
  { operators: ["and", "nand"], kind: "logic" },
  { operators: ["??"], kind: "coalesce" },
  { operators: ["==", "!=", "<", "<=", ">", ">=", "=~", "!~"], kind: "comparison" },
  { operators: ["..", "..<"], kind: "range" },
  { operators: ["shl", "shr"], kind: "math" },
  { operators: ["+", "-"], kind: "math" },
  { operators: ["*", "/", "%"], kind: "math" },
  { operators: ["**"], kind: "math" },
];

const POWERS = new Map(LEVELS.flatMap(({ operators }, power) => operators.map((each) => [each as string, power])));
/** Whatever may be an operator. `POWERS` says whether it is one. */
const OPERATOR = /[=!<>]=|[=!]~|\?\?=?|\.\.[.<]?|\*\*|\+\+|--|->|\/\/|[-+*/%]=?|[<>]|[a-z][\w-]*/y;
const BLANK = /[ \t\n]|\\\n|$/y;
const NOT = /not(?![\w-])/y;

export function powerOf(operator: Operator): number {
  return POWERS.get(operator)!;
}

export function parseGroup(p: Parser): Expr {
  const start = p.offset++;
  const peeked = p.peekedGroups.get(start);
  if (peeked) return ((p.offset = peeked.span.end), peeked);
  return p.enclosedBy(true, () => {
    const value = p.nested(() => parseEnclosed(p, { inGroup: true }));
    const hint = p.next() === "," ? "the parentheses of a call touch its name, and `out` needs none" : undefined;
    expectCloser(p, ")", start, hint);
    return { kind: "group", value, span: p.spanFrom(start) };
  });
}

export function parseEnclosed(p: Parser, context: Context): Expr {
  if (p.isStrict) return parseExpression(p, { ...context, inGroup: true, inCondition: true });
  return startsCommand(p) ? parseCommand(p, "group") : parseExpression(p, context);
}

export function parseExpression(p: Parser, context: Context, minPower: number = 0): Expr {
  const operator = minPower <= powerOf("==") ? p.token<"not">(NOT) : undefined;
  if (!operator) return parseOperation(p, context, minPower);
  // A leading `not` covers a whole comparison: `not $a == $b`.
  const value = parseOperation(p, context, powerOf("??"));
  const span = p.spanFrom(operator.span.start);
  const negation: Expr = isBitwise(p, context) ? invert(operator, value, span) : { kind: "not", operator, value, span };
  return parseInfix(p, context, negation, minPower, powerOf("??"));
}

function isBitwise(p: Parser, { inGroup }: Context): boolean {
  return inGroup === true && !p.isStrict;
}

/** Before arithmetic, a bitwise `not` takes only the first operand: `(not 1 + 2)` means `((not 1) + 2)`. */
function invert(operator: Token<"not">, value: Expr, span: Span): Expr {
  if (value.kind !== "math") return { kind: "invert", operator, value, span };
  return { ...value, first: invert(operator, value.first, span) };
}

function parseOperation(p: Parser, context: Context, minPower: number): Expr {
  // A command cannot be compared, nor be an operand of anything tighter.
  if (context.inCondition && minPower <= powerOf("??") && startsCommand(p)) {
    const command = parseCommand(p, context.inGroup ? "group" : context.inStatement ? "statement" : "condition");
    return parseInfix(p, context, command, minPower, powerOf("??"));
  }
  const operand = parsePrefix(p, context);
  if (!p.inParentheses) checkForLooseArithmetic(p, operand, context);
  return parseInfix(p, context, operand, minPower, LEVELS.length);
}

/** `not` may also stand before any single operand: `$a == not $b`. */
function parsePrefix(p: Parser, context: Context): Expr {
  const operator = p.token<"not">(NOT);
  if (!operator) return parseCall(p, context);
  const value = p.nested(() => parsePrefix(p, context));
  return { kind: isBitwise(p, context) ? "invert" : "not", operator, value, span: p.spanFrom(operator.span.start) };
}

/** `sleep $n * 2` could multiply the argument or the result, and either guess would be silently wrong for someone. */
function checkForLooseArithmetic(p: Parser, operand: Expr, context: Context): void {
  const call = operand.kind === "negate" ? operand.value : operand;
  const last = (call.kind === "call" || call.kind === "member") && !call.isParenthesised && call.args.at(-1);
  if (!last || last.kind === "lambda" || last.kind === "blockLiteral" || peekPower(p, context) <= powerOf("..")) return;
  const { span } = parseOperator(p);
  parseExpression(p, context, powerOf("shl"));
  const rest = textOf(p.spanFrom(span.start));
  const argument = (last.kind === "flagArgument" && last.value?.span) || last.span;
  const before = p.text.slice(call.span.start, argument.start);
  const hint = `write \`${before}(${textOf(argument)} ${rest})\` for the argument, or \`(${textOf(call.span)}) ${rest}\` for the result`;
  throwCompileError("syntax", "arithmetic after a call's arguments needs parentheses", span, hint);
}

/** Extends `left` by the operators whose binding power is at least `minPower` and below `limit`. */
function parseInfix(p: Parser, context: Context, left: Expr, minPower: number, limit: number): Expr {
  for (let power = peekPower(p, context); power >= minPower && power < limit; power = peekPower(p, context)) {
    left = power === powerOf("**") ? parseExponent(p, context, left) : parseLevel(p, context, left, power);
    // Comparisons and ranges do not chain, so the second `<` of `1 < 2 < 3` is left for the caller to report.
    limit = power;
  }
  return left;
}

function parseLevel(p: Parser, context: Context, left: Expr, power: number): Expr {
  const { kind } = LEVELS[power];
  const rest: { operator: Token<Operator>; operand: Expr }[] = [];
  do rest.push({ operator: parseOperator(p), operand: parseExpression(p, context, power + 1) });
  while (kind !== "comparison" && kind !== "range" && peekPower(p, context) === power);
  const [{ operator, operand: right }] = rest;
  const span = p.spanFrom(left.span.start);
  if (kind === "range") return { kind, from: left, to: right, isInclusive: operator.text === "..", span };
  if (kind === "comparison") return { kind, operator: operator as Token<Comparison>, left, right, span };
  return { kind: kind === "logic" && isBitwise(p, context) ? "math" : kind, first: left, rest, span } as Expr;
}

/** `**` groups to the right. */
function parseExponent(p: Parser, context: Context, base: Expr): Expr {
  const operator = parseOperator(p) as Token<"**">;
  const operand = p.nested(() => parseExpression(p, context, powerOf("**")));
  const span = p.spanFrom(base.span.start);
  if (/^-[\d$(]/.test(textOf(base.span))) {
    const hint = `write \`(${textOf(base.span)}) ** ${textOf(operand.span)}\`, or \`-(${textOf(span).slice(1)})\``;
    throwCompileError("syntax", "a `-` before a power needs parentheses", span, hint);
  }
  return { kind: "math", first: base, rest: [{ operator, operand }], span };
}

/** The binding power of the operator that comes next, or -1 if none does. */
function peekPower(p: Parser, { inCollection, inStatement }: Context): number {
  if (p.isAtStatementEnd() || !p.sees(OPERATOR)) return -1;
  const end = OPERATOR.lastIndex;
  const power = POWERS.get(p.text.slice(p.offset, end)) ?? -1;
  const kind = LEVELS[power]?.kind;
  if (kind !== "range" && !inCollection && !(kind === "logic" && inStatement)) return power;
  const isFollowedBy = (test: () => boolean): boolean => p.lookAhead(() => ((p.offset = end), test()));
  // `[$a -1]`, `[$a /etc]` and `[$a .. $b]` have an item for each word.
  if (kind === "range")
    return p.sees(RANGE) || (!inCollection && isFollowedBy(() => p.sees(/[ \t]+[^\s\]]/y))) ? power : -1;
  if (kind === "math" && inCollection && !isFollowedBy(() => p.sees(BLANK))) return -1;
  return kind === "logic" && inStatement && isFollowedBy(() => (p.skipLines(), p.startsSimpleStatement())) ? -1 : power;
}

function parseOperator(p: Parser): Token<Operator> {
  const { isAfterBlank } = p;
  const operator = p.token<Operator>(OPERATOR)!;
  if (!operator.text.startsWith("..") && !(isAfterBlank && p.sees(BLANK))) {
    const hint =
      operator.text === "/" && p.sees(/[A-Za-z_.$*]/y)
        ? 'to join a Path and a name, write `$folder / "name"`; for text, `"$folder/name"`'
        : "a name may hold `-`, so operators are always set apart";
    p.fail(`\`${operator.text}\` needs a blank on each side`, operator.span.start, hint);
  }
  p.skipLines();
  return operator;
}
