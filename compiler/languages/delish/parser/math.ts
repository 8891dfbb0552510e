// What stands inside parentheses.

import type { Expr, MathOperator } from "../syntax.ts";
import { parseCommand, startsCommand } from "./commands.ts";
import { eatOperator, finishComparison } from "./conditions.ts";
import { close } from "./mistakes.ts";
import { parseCall } from "./operands.ts";
import type { Scanner } from "./scanner.ts";

/** Loosest first. */
const LEVELS = [
  /n?or(?![\w-])/y,
  /xn?or(?![\w-])/y,
  /n?and(?![\w-])/y,
  "comparison",
  /sh[lr](?![\w-])/y,
  /[-+]/y,
  /[*/%]/y,
] as const;

export function parseParenthesised(p: Scanner): Expr {
  const start = p.offset++;
  const value = p.nested(() => (startsCommand(p) ? parseCommand(p, "parentheses") : parseLevel(p, 0)));
  close(p, ")", start);
  return { kind: "group", value, span: p.spanFrom(start) };
}

function parseLevel(p: Scanner, level: number): Expr {
  const operators = LEVELS[level];
  if (operators === "comparison") return parseComparison(p, level + 1);
  const start = p.start();
  const parseOperand = (): Expr => (level + 1 < LEVELS.length ? parseLevel(p, level + 1) : parsePrefixed(p));
  const first = parseOperand();
  const rest: { operator: MathOperator; operand: Expr }[] = [];
  for (let operator; (operator = eatOperator<MathOperator>(p, operators));)
    rest.push({ operator, operand: parseOperand() });
  return rest.length === 0 ? first : { kind: "math", first, rest, span: p.spanFrom(start) };
}

/** A `not` at the start negates a whole comparison, and otherwise only the first operand. */
function parseComparison(p: Scanner, level: number): Expr {
  const start = p.start();
  const negated = p.eatWord("not");
  const value = finishComparison(p, parseLevel(p, level), () => parseLevel(p, level));
  const invertFirst = (expr: Expr): Expr =>
    expr.kind === "math"
      ? { ...expr, first: invertFirst(expr.first) }
      : { kind: "invert", value: expr, span: p.spanFrom(start) };
  return negated ? invertFirst(value) : value;
}

function parsePrefixed(p: Scanner): Expr {
  const start = p.start();
  if (!p.eatWord("not")) return parseCall(p, {});
  return { kind: "invert", value: p.nested(() => parsePrefixed(p)), span: p.spanFrom(start) };
}
