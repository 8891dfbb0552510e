// Assignments, `local` and `env`.

import { ifElse, literal, logical, operate, site, withValue } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { UNDEFINED } from "../../../../ir/types.ts";
import { MemberLookup } from "../../check/rules/members.ts";
import { noteKeyAssignment } from "../../check/rules/results.ts";
import type { Expr, Name, NodeOf } from "../../syntax/nodes.ts";
import { holderOf, updateOperatorOf } from "../../syntax/queries.ts";
import { contains } from "../../syntax/walk.ts";
import * as T from "../../types.ts";
import { lowerKey } from "../expressions/calls.ts";
import { lowerCommand } from "../expressions/commands.ts";
import { assignVariable, peekVariable, readVariable } from "../expressions/variables.ts";
import type { Lowerer } from "../lowerer.ts";
import { joinTexts } from "../operations/conversions.ts";
import { byType, impure } from "../operations/library.ts";
import { accessMember } from "../operations/members.ts";
import { calculate } from "../operations/operators.ts";

type Assignment = NodeOf<"assignment">;

/** The value for the variable `name`. */
function lowerValue(cx: Lowerer, name: Name, value: Expr): Node {
  const { read, usesReflection } = cx.script.survey;
  const inner = value.kind === "group" ? value.value : value;
  return inner.kind === "command" && !read.has(name.text) && !usesReflection
    ? lowerCommand(cx, inner, "unread")
    : cx.expression(value);
}

export function lowerAssignment(cx: Lowerer, assignment: Assignment): Node {
  const { name, keys, operator, span } = assignment;
  if (assignment.isExported) cx.exportedVariables.push(assignment);
  const value = lowerValue(cx, name, assignment.value);
  if (keys.length > 0) return assignMember(cx, assignment, value);
  const store = (node: Node): Node => assignVariable(cx, name, node, span);
  if (operator.text === "=") return store(value);
  if (operator.text !== "|=") return update(cx, assignment, () => readVariable(cx, name, name.span), value, store);
  const old = peekVariable(cx, cx.script.variableOf(name));
  if (old.kind === "read") return store(logical("??", old, value));
  return ifElse(operate("===", logical("??", old, literal(null)), literal(null)), store(value));
}

/**
 * `+=` and `-=`. Where jobs run, a value that may wait is evaluated before the old one is read; otherwise
 * `async 4 for … { $sums += run sha256sum $f }` would lose what the other passes added meanwhile.
 */
function update(cx: Lowerer, assignment: Assignment, old: () => Node, value: Node, store: (value: Node) => Node): Node {
  const combine = (operand: Node): Node =>
    store(calculate(cx.linkage, updateOperatorOf(assignment)!, old(), operand, site(assignment.span)));
  return cx.script.survey.isConcurrent && mayWait(assignment.value)
    ? withValue("added", value, (saved) => combine(saved()))
    : combine(value);
}

function mayWait(value: Expr): boolean {
  return contains(value, ({ kind }) => ["call", "member", "command", "job", "open", "js"].includes(kind));
}

function assignMember(cx: Lowerer, assignment: Assignment, value: Node): Node {
  const { linkage } = cx;
  const at = site(assignment.span);
  const last = assignment.keys.at(-1)!;
  const lowerHolder = (): Node => cx.expression(holderOf(assignment));
  const set = (holder: Node, key: Node, item: Node): Node =>
    byType(
      "setMember",
      [holder, key, linkage.store(item)],
      ([holderType, keyType], flow) => (noteKeyAssignment(linkage, holderType, keyType, flow), UNDEFINED),
      (...typed) => impure("setMember", UNDEFINED, ...typed, at),
    );
  if (assignment.operator.text === "=") return set(lowerHolder(), lowerKey(cx, last), value);

  const modify = (holder: () => Node, key: () => Node): Node => {
    const store = (item: Node): Node => set(holder(), key(), item);
    if (assignment.operator.text === "|=")
      return ifElse(impure("lacksMember", T.BOOLEAN, holder(), key(), at), store(value));
    const old = (): Node =>
      accessMember(linkage, holder(), key(), { passed: [], at, lookup: new MemberLookup(last, true) });
    return update(cx, assignment, old, value, store);
  };
  // A variable can simply be read again, unless evaluating the value may change it.
  const reuse = (label: string, lower: () => Node, use: (again: () => Node) => Node): Node => {
    const first = lower();
    return first.kind === "read" && !mayWait(assignment.value) ? use(lower) : withValue(label, first, use);
  };
  return reuse("holder", lowerHolder, (holder) =>
    reuse(
      "key",
      () => lowerKey(cx, last),
      (key) => modify(holder, key),
    ),
  );
}

export function lowerLocal(cx: Lowerer, { name, value, span }: NodeOf<"local">): Node {
  return assignVariable(cx, name, value ? lowerValue(cx, name, value) : literal(null), span);
}

export function lowerEnv(cx: Lowerer, { name, value, fallback, span }: NodeOf<"env">): Node {
  const variable = literal(name.text.slice(1), span);
  const text = (expr: Expr): Node => joinTexts([cx.expression(expr)], "display", [site(expr.span)]);
  if (value) return impure("exportEnv", UNDEFINED, variable, text(value), site(span));
  return impure("linkEnv", UNDEFINED, variable, ...(fallback ? [text(fallback)] : []));
}
