// Where a bracket that touches an operand is no suffix, because a script without `strict` gives it another meaning.

import { takesFlag } from "../../builtins/builtin.ts";
import { membersNamed } from "../../builtins/index.ts";
import type { Expr } from "../../syntax/nodes.ts";
import { awaitsArguments, isGreedy } from "../../syntax/queries.ts";
import type { Context, Parser } from "../parser.ts";
import type { ArgumentList } from "./argument-lists.ts";
import { KEY_AND_COLON, MEMBER, startsOperand } from "./lookahead.ts";

/** `[$a[0]]` and `[$a(1)]` have two items. */
export function endsItem(p: Parser, expr: Expr, { inCollection, inArgument }: Context): boolean {
  return !p.isStrict && inCollection === "array" && !inArgument && !isGreedy(expr) && isOriginalItem(expr);
}

/** Whether the parentheses after `callee` start another operand, and are not its list of arguments. */
export function isGroup(p: Parser, callee: Expr, list: ArgumentList, context: Context): boolean {
  if (p.isStrict || !list.group) return false;
  return endsItem(p, callee, context) || (continuesArgument(p, callee, context) && !passesFlag(p, callee, list));
}

/** The `(x)` of `f(x).y` and of `f(x) y` only starts the blank-separated arguments. */
function continuesArgument(p: Parser, callee: Expr, { inArgument, inCollection }: Context): boolean {
  if (!awaitsArguments(callee) || !isOriginalChain(callee) || ((inArgument || inCollection) && !isGreedy(callee)))
    return false;
  return (
    p.sees(MEMBER) || p.lookAhead(() => startsOperand(p) && p.isAfterBlank && !(inCollection && p.sees(KEY_AND_COLON)))
  );
}

/** Whether the original's grammar has this chain. Any other has no older reading to keep. */
function isOriginalChain(expr: Expr): boolean {
  if (expr.kind === "call") return awaitsArguments(expr);
  if (expr.kind === "member") return !expr.isOptional && awaitsArguments(expr) && isOriginalChain(expr.target);
  return ["variable", "group", "cast", "stream"].includes(expr.kind);
}

function isOriginalItem(expr: Expr): boolean {
  return expr.kind === "call" || expr.kind === "member"
    ? isOriginalChain(expr)
    : !["index", "invoke", "lambda", "choice"].includes(expr.kind);
}

/** `$p.list(-l)`, unless the script has a flag `-l` whose value may be meant. */
function passesFlag(p: Parser, callee: Expr, { args: [flag] }: ArgumentList): boolean {
  if (flag.kind !== "flag" || callee.kind !== "member" || callee.key.kind !== "name") return false;
  const { text } = flag.name;
  const isDeclared = (): boolean => new RegExp(`\\barg(?:[ \\t]+-[\\w-]+)*[ \\t]+${text}(?![\\w-])`).test(p.text);
  return membersNamed(callee.key.text).some((builtin) => takesFlag(builtin, text)) && !isDeclared();
}
