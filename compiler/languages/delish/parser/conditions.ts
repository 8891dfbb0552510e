// Expressions outside parentheses: calls, comparisons, and the logical operators.

import type { Comparison, Connective, Expr } from "../syntax.ts";
import { parseCommand, startsCommand } from "./commands.ts";
import { parseCall, type Setting } from "./operands.ts";
import type { Scanner } from "./scanner.ts";

const COMPARISON = /==|!=|<=|>=|=~|<|>/y;
const LEVELS = [/n?or(?![\w-])/y, /n?and(?![\w-])/y];

/** Takes a binary operator, which needs a blank on each side. */
export function eatOperator<T extends string>(p: Scanner, pattern: RegExp): T | undefined {
  if (p.atStatementEnd()) return undefined;
  const start = p.offset;
  const spaced = p.afterBlank;
  const operator = p.match(pattern);
  if (operator !== undefined && !(spaced && p.sees(/[ \t\n]|\\\n|$/y))) {
    p.fail(
      `\`${operator}\` needs a blank on each side`,
      start,
      "a name may hold `-`, so operators are always set apart",
    );
  }
  return operator as T | undefined;
}

export function parseExpr(p: Scanner, setting: Setting, level: number = 0): Expr {
  if (level === LEVELS.length) return parseTest(p, setting);
  const start = p.start();
  const first = parseExpr(p, setting, level + 1);
  const rest: { operator: Connective; operand: Expr }[] = [];
  for (let operator; (operator = eatOperator<Connective>(p, LEVELS[level]));) {
    rest.push({ operator, operand: parseExpr(p, setting, level + 1) });
  }
  return rest.length === 0 ? first : { kind: "logic", first, rest, span: p.spanFrom(start) };
}

function parseTest(p: Scanner, setting: Setting): Expr {
  const start = p.start();
  const negated = p.eatWord("not");
  const command = setting.condition && startsCommand(p);
  const value = command
    ? parseCommand(p, "condition")
    : finishComparison(p, parseCall(p, setting), () => parseCall(p, setting));
  return negated ? { kind: "not", value, span: p.spanFrom(start) } : value;
}

/** `left`, or the comparison that it starts. */
export function finishComparison(p: Scanner, left: Expr, parseRight: () => Expr): Expr {
  const operator = eatOperator<Comparison>(p, COMPARISON);
  if (!operator) return left;
  return { kind: "comparison", operator, left, right: parseRight(), span: p.spanFrom(left.span.start) };
}
