// Assignments, `local` and `env`.

import { assign, ifElse, literal, logical, operate, site, withValue } from "../../../ir/builders.ts";
import type { Node } from "../../../ir/nodes.ts";
import { UNDEFINED, type Inference, type Type } from "../../../ir/types.ts";
import { visitSyntax, type Assignment, type Expr, type StatementOf } from "../syntax.ts";
import * as T from "../types.ts";
import { lowerKey } from "./calls.ts";
import { lowerCommand } from "./commands.ts";
import { joinTexts } from "./conversions.ts";
import { lowerExpr } from "./expressions.ts";
import { acting, byType } from "./library.ts";
import { accessMember } from "./members.ts";
import { calculate } from "./operators.ts";
import type { Scope } from "./scope.ts";
import { assignVariable, peekVariable, readVariable } from "./variables.ts";

/** The value for the variable `name`. */
function lowerValue(scope: Scope, name: string, value: Expr): Node {
  const { read, reflects } = scope.file.survey;
  const inner = value.kind === "group" ? value.value : value;
  return inner.kind === "command" && !read.has(name) && !reflects
    ? lowerCommand(scope, inner, "unread")
    : lowerExpr(scope, value);
}

export function lowerAssignment(scope: Scope, assignment: Assignment): Node {
  const { name, keys, operator, span } = assignment;
  const value = lowerValue(scope, name, assignment.value);
  if (keys.length > 0) return assignMember(scope, assignment, value);
  const give = (node: Node): Node => assignVariable(scope, name, node, span);
  if (operator === "=") return give(value);
  if (operator === "|=") {
    const old = peekVariable(scope, name);
    return old.kind === "read" ? give(logical("??", old, value)) : ifElse(isMissing(old), give(value));
  }
  const variable = span.source.span(span.start, span.start + name.length);
  return update(scope, assignment, () => readVariable(scope, name, variable), value, give);
}

function isMissing(value: Node): Node {
  return operate("===", logical("??", value, literal(null)), literal(null));
}

/**
 * `+=` and `-=`. Where jobs run, a value that may wait is evaluated before the old one is read; otherwise
 * `async 4 for … { $sums += run sha256sum $f }` would lose what the other passes added meanwhile.
 */
function update(scope: Scope, assignment: Assignment, old: () => Node, value: Node, give: (value: Node) => Node): Node {
  const operator = assignment.operator === "+=" ? "+" : "-";
  const combine = (operand: Node): Node =>
    give(calculate(scope.linkage, operator, old(), operand, site(assignment.span)));
  return scope.file.survey.concurrent && mayWait(assignment.value)
    ? withValue("added", value, (saved) => combine(saved()))
    : combine(value);
}

function mayWait(value: Expr): boolean {
  let found = false;
  visitSyntax(value, ({ kind }) => void (found ||= ["call", "member", "command", "job", "open", "js"].includes(kind)));
  return found;
}

function assignMember(scope: Scope, assignment: Assignment, value: Node): Node {
  const { linkage } = scope;
  const { name, keys, operator, span } = assignment;
  const at = site(span);
  const last = keys.at(-1)!;
  const variable: Expr = { kind: "variable", name, span: span.source.span(span.start, span.start + name.length) };
  const path = keys
    .slice(0, -1)
    .reduce((target: Expr, key): Expr => ({ kind: "member", target, key, args: [], span }), variable);
  const returnType = ([holder, key]: Type[], flow: Inference): Type => {
    if (holder & T.ARRAY && key & ~(T.INTEGER | T.NONE | UNDEFINED)) flow.write(linkage.arrayMutation.into, T.OBJECT);
    return UNDEFINED;
  };
  const set = (holder: Node, key: Node, item: Node): Node =>
    byType("setMember", [holder, key, linkage.keep(item)], returnType, (...typed) =>
      acting("setMember", UNDEFINED, ...typed, at),
    );
  if (operator === "=") return set(lowerExpr(scope, path), lowerKey(scope, last), value);

  // A variable can simply be read again, unless evaluating the value may change it.
  const reuse = (label: string, lower: () => Node, use: (again: () => Node) => Node): Node => {
    const first = lower();
    return first.kind === "read" && !mayWait(assignment.value) ? use(lower) : withValue(label, first, use);
  };
  return reuse(
    "holder",
    () => lowerExpr(scope, path),
    (holder) =>
      reuse(
        "key",
        () => lowerKey(scope, last),
        (key) => {
          if (operator === "|=")
            return ifElse(acting("lacksMember", T.BOOLEAN, holder(), key(), at), set(holder(), key(), value));
          const written = last.kind === "name" ? ({ text: last.name, as: "key" } as const) : undefined;
          const old = (): Node => accessMember(linkage, holder(), key(), { passed: [], at, written });
          return update(scope, assignment, old, value, (item) => set(holder(), key(), item));
        },
      ),
  );
}

export function lowerLocal(scope: Scope, { name, value, span }: StatementOf<"local">): Node {
  const initial = value ? lowerValue(scope, name, value) : literal(null);
  return assign(scope.declare(name), initial, span);
}

export function lowerEnv(scope: Scope, { name, value, fallback, span }: StatementOf<"env">): Node {
  const variable = literal(name.slice(1), span);
  const text = (expr: Expr): Node => joinTexts([lowerExpr(scope, expr)], "display", [site(expr.span)]);
  if (name === "$@") return scope.file.error("syntax", "$@ cannot stand for an environment variable", span);
  if (value) return acting("exportEnv", UNDEFINED, variable, text(value), site(span));
  return acting("linkEnv", UNDEFINED, variable, ...(fallback ? [text(fallback)] : []));
}
