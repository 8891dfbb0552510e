// The arguments of a call in parentheses: `f($a + 1, --loud, ...$rest)`.

import { refuseArguments } from "../../../../passes/checks/argument-limit.ts";
import { MAX_ARGUMENTS } from "../../../../source/limits.ts";
import type { Argument, Expr, Spread } from "../../syntax/nodes.ts";
import { expectCloser } from "../errors.ts";
import type { Context, Parser } from "../parser.ts";
import { EQUALS, FLAG } from "../scanner.ts";
import { SPREAD } from "./lookahead.ts";

export interface ArgumentList {
  args: Argument[];
  /** The same text as an expression in parentheses, if it can be read as one. */
  group?: Expr;
}

export function parseArgumentList(p: Parser): ArgumentList {
  const start = p.offset++;
  const args: Argument[] = [];
  let hasComma = false;
  p.enclosedBy(true, () => {
    while (p.next() !== ")" && !p.atEnd) {
      if (args.length === MAX_ARGUMENTS) refuseArguments(p.spanFrom(p.offset));
      args.push(p.nested(() => parseArgument(p)));
      if (!p.eatSign(",")) break;
      hasComma = true;
    }
    const hint =
      p.next() === ":"
        ? "a named argument is a flag: `f(--name=value)`"
        : "arguments in parentheses are separated by commas";
    expectCloser(p, ")", start, hint);
  });
  const [value] = args;
  if (!value || hasComma || ["spread", "flagArgument", "lambda", "blockLiteral"].includes(value.kind)) return { args };
  return { args, group: { kind: "group", value: value as Expr, span: p.spanFrom(start) } };
}

/** A flag without a value is left as an expression: `resolve/arguments.ts` decides what it means. */
function parseArgument(p: Parser): Argument {
  if (p.sees(SPREAD)) return parseSpread(p, { inGroup: true });
  if (!p.lookAhead(() => p.match(FLAG) && p.token(EQUALS))) return p.enclosed({ inGroup: true });
  const name = p.name(FLAG)!;
  p.token(EQUALS);
  return { kind: "flagArgument", name, value: p.expression({ inGroup: true }), span: p.spanFrom(name.span.start) };
}

export function parseSpread(p: Parser, context: Context): Spread {
  const start = p.offset;
  p.match(SPREAD);
  return { kind: "spread", value: p.expression(context), span: p.spanFrom(start) };
}
