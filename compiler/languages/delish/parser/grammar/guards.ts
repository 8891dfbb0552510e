// A statement that starts with an expression or a command, and may go on with `and` or `or`: `run make or fail "no"`.

import { throwCompileError } from "../../../../source/diagnostics.ts";
import type { Connective, Expr, Guard, Statement } from "../../syntax/nodes.ts";
import { operandsOf, settingsOf } from "../../syntax/queries.ts";
import type { Parser } from "../parser.ts";

const CONNECTIVE = /n?(?:and|or)(?![\w-])/y;

export function parseGuarded(p: Parser): Statement {
  const start = p.start();
  const value = p.expression({ inStatement: true, inCondition: true });
  // The expression has stopped before any `and` or `or` that a statement follows.
  const operator = p.token<Connective>(CONNECTIVE);
  // Without `strict`, a chain of plain values stays an expression, whose last operand is a value too.
  if (!operator && (value.kind !== "logic" || !(p.isStrict || commandsIn(value).length > 0))) return statementOf(value);
  const { guards, last } = operator?.text.endsWith("or") ? { guards: [], last: value } : splitLast(value);
  if (operator) guards.push({ test: last, operator });
  for (const command of guards.flatMap(({ test }) => commandsIn(test)))
    if (settingsOf(command).async)
      throwCompileError("syntax", "`async` cannot be used in a condition's command", command.span);
  const body = operator ? (p.skipLines(), p.nested(() => p.statement())) : statementOf(last);
  return { kind: "guarded", guards, body, span: p.spanFrom(start) };
}

function statementOf(value: Expr): Statement {
  return { kind: "expression", value, span: value.span };
}

function commandsIn(test: Expr): Extract<Expr, { kind: "command" }>[] {
  if (test.kind === "logic") return operandsOf(test).flatMap(commandsIn);
  return test.kind === "not" ? commandsIn(test.value) : test.kind === "command" ? [test] : [];
}

/** Takes the last operand off `a and b or c and d`, which leaves the guards `a and b or` and `c and`. */
function splitLast(chain: Expr): { guards: Guard[]; last: Expr } {
  if (chain.kind !== "logic") return { guards: [], last: chain };
  const { first, span } = chain;
  const [rest, { operator, operand }] = [chain.rest.slice(0, -1), chain.rest.at(-1)!];
  const end = rest.at(-1)?.operand.span.end;
  const test: Expr = end ? { kind: "logic", first, rest, span: span.source.span(span.start, end) } : first;
  const { guards, last } = splitLast(operand);
  return { guards: [{ test, operator }, ...guards], last };
}
