// Operators, by Pratt parsing: `parseExpression` reads an operand, and then every operator that binds at least as
// tightly as its caller asks. A right operand is parsed by asking for more than the operator's own binding power.

import type { Span } from "../../../../source/source-file.ts";
import type { Comparison, Expr, MathOperator, Token } from "../../syntax/nodes.ts";
import { expectCloser } from "../errors.ts";
import type { Context, Parser } from "../parser.ts";
import { parseCommand, startsCommand } from "./commands.ts";
import { parseCall } from "./operands.ts";

type Operator = MathOperator | Comparison;

interface Level {
  operators: Operator[];
  /** The node that it makes inside parentheses, and outside them if it exists there. */
  inside: "math" | "comparison";
  outside?: "logic" | "comparison";
}

/** Loosest first. An operator's binding power is the index of its level. */
const LEVELS: Level[] = [
  { operators: ["or", "nor"], inside: "math", outside: "logic" },
  { operators: ["xor", "xnor"], inside: "math" },
  { operators: ["and", "nand"], inside: "math", outside: "logic" },
  { operators: ["==", "!=", "<", "<=", ">", ">=", "=~"], inside: "comparison", outside: "comparison" },
  { operators: ["shl", "shr"], inside: "math" },
  { operators: ["+", "-"], inside: "math" },
  { operators: ["*", "/", "%"], inside: "math" },
];

const POWERS = new Map(LEVELS.flatMap(({ operators }, power) => operators.map((each) => [each as string, power])));
const COMPARISON_POWER = POWERS.get("==")!;
/** Whatever may be an operator. `POWERS` says whether it is one. */
const OPERATOR = /[=!<>]=|=~|[-+*/%<>]|[a-z][\w-]*/y;
const NOT = /not(?![\w-])/y;

export function parseGroup(p: Parser): Expr {
  const start = p.offset++;
  const value = p.nested(() => (startsCommand(p) ? parseCommand(p, "group") : parseExpression(p, { inGroup: true })));
  expectCloser(p, ")", start);
  return { kind: "group", value, span: p.spanFrom(start) };
}

export function parseExpression(p: Parser, context: Context, minPower: number = 0): Expr {
  const operator = minPower <= COMPARISON_POWER ? p.token<"not">(NOT) : undefined;
  if (!operator) return parseOperation(p, context, minPower);
  // A leading `not` covers a whole comparison: `not $a == $b`.
  const value = parseOperation(p, context, COMPARISON_POWER);
  const span = p.spanFrom(operator.span.start);
  const negation: Expr = context.inGroup ? invert(operator, value, span) : { kind: "not", operator, value, span };
  return parseInfix(p, context, negation, minPower, COMPARISON_POWER);
}

/** Before arithmetic, `not` takes only the first operand: `(not 1 + 2)` means `((not 1) + 2)`. */
function invert(operator: Token<"not">, value: Expr, span: Span): Expr {
  if (value.kind !== "math") return { kind: "invert", operator, value, span };
  return { ...value, first: invert(operator, value.first, span) };
}

function parseOperation(p: Parser, context: Context, minPower: number): Expr {
  // A command cannot be compared, nor be an operand of anything tighter.
  if (context.inCondition && minPower <= COMPARISON_POWER && startsCommand(p))
    return parseInfix(p, context, parseCommand(p, "condition"), minPower, COMPARISON_POWER);
  return parseInfix(p, context, parsePrefix(p, context), minPower, LEVELS.length);
}

/** Inside parentheses, `not` may also stand before any single operand: `(1 + not 2)`. */
function parsePrefix(p: Parser, context: Context): Expr {
  const operator = context.inGroup && p.token<"not">(NOT);
  if (!operator) return parseCall(p, context);
  const value = p.nested(() => parsePrefix(p, context));
  return { kind: "invert", operator, value, span: p.spanFrom(operator.span.start) };
}

/** Extends `left` by the operators whose binding power is at least `minPower` and below `limit`. */
function parseInfix(p: Parser, context: Context, left: Expr, minPower: number, limit: number): Expr {
  for (let power = peekPower(p, context); power >= minPower && power < limit; power = peekPower(p, context)) {
    const kind = kindAt(power, context);
    const rest: { operator: Token<Operator>; operand: Expr }[] = [];
    do rest.push({ operator: parseOperator(p), operand: parseExpression(p, context, power + 1) });
    while (kind !== "comparison" && peekPower(p, context) === power);
    const [{ operator, operand: right }] = rest;
    const span = p.spanFrom(left.span.start);
    left = (kind === "comparison" ? { kind, operator, left, right, span } : { kind, first: left, rest, span }) as Expr;
    // Comparisons do not chain, so the second `<` of `1 < 2 < 3` is left for the caller to report.
    limit = power;
  }
  return left;
}

function kindAt(power: number, { inGroup }: Context): Expr["kind"] | undefined {
  return inGroup ? LEVELS[power].inside : LEVELS[power].outside;
}

/** The binding power of the operator that comes next, or -1 if none does. */
function peekPower(p: Parser, context: Context): number {
  if (p.isAtStatementEnd() || !p.sees(OPERATOR)) return -1;
  const power = POWERS.get(p.text.slice(p.offset, OPERATOR.lastIndex));
  return power !== undefined && kindAt(power, context) ? power : -1;
}

function parseOperator(p: Parser): Token<Operator> {
  const { isAfterBlank } = p;
  const operator = p.token<Operator>(OPERATOR)!;
  if (isAfterBlank && p.sees(/[ \t\n]|\\\n|$/y)) return operator;
  const hint = "a name may hold `-`, so operators are always set apart";
  p.fail(`\`${operator.text}\` needs a blank on each side`, operator.span.start, hint);
}
