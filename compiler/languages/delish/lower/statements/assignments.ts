// Assignments, `local` and `env`.

import { array, block, ifElse, literal, logical, nothing, operate, site, withValue } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { ANY, UNDEFINED } from "../../../../ir/types.ts";
import { MemberLookup } from "../../check/rules/members.ts";
import { environmentType, noteKeyAssignment } from "../../check/rules/results.ts";
import type { Expr, Key, Name, NodeOf, Pattern } from "../../syntax/nodes.ts";
import { updateOperatorOf } from "../../syntax/queries.ts";
import { contains } from "../../syntax/walk.ts";
import * as T from "../../types.ts";
import { lowerKey, lowerKeyText } from "../expressions/chains.ts";
import { lowerCommand } from "../expressions/commands.ts";
import { assignVariable, peekVariable, readVariable } from "../expressions/variables.ts";
import type { Lowerer } from "../lowerer.ts";
import { withoutTrailingUndefined } from "../operations/arguments.ts";
import { joinTexts, nameOf } from "../operations/conversions.ts";
import { annotate, byType, impure, pure } from "../operations/library.ts";
import { accessMember } from "../operations/members.ts";
import { calculate } from "../operations/operators.ts";
import { wordParser } from "./script-arguments.ts";

type Assignment = NodeOf<"assignment">;

/** The value for the variable `name`. */
function lowerValue(cx: Lowerer, name: Name, value: Expr): Node {
  const { read, usesReflection } = cx.script.survey;
  const inner = value.kind === "group" ? value.value : value;
  if (read.has(name.text) || usesReflection) return cx.expression(value);
  return inner.kind === "command" ? lowerCommand(cx, inner, "unread") : cx.drop(cx.expression(value), value.span);
}

export function lowerAssignment(cx: Lowerer, assignment: Assignment): Node {
  const { name, place, operator, span } = assignment;
  if (assignment.isExported) cx.exportedVariables.push(assignment);
  const value = lowerValue(cx, name, assignment.value);
  if (place) return assignPlace(cx, assignment, place, value);
  const store = (node: Node): Node => assignVariable(cx, name, node, span);
  if (operator.text === "=") return store(value);
  if (operator.text !== "|=") return update(cx, assignment, () => readVariable(cx, name, name.span), value, store);
  const old = peekVariable(cx, cx.script.variableOf(name));
  if (old.kind === "read") return store(logical("??", old, value));
  return ifElse(operate("===", logical("??", old, literal(null)), literal(null)), store(value));
}

/**
 * `+=` and its like. Where jobs run, a value that may wait is evaluated before the old one is read; otherwise
 * `async 4 for … { $sums += run sha256sum $f }` would lose what the other passes added meanwhile.
 */
function update(cx: Lowerer, assignment: Assignment, old: () => Node, value: Node, store: (value: Node) => Node): Node {
  const combine = (operand: Node): Node => store(combined(cx, assignment, old(), operand));
  return cx.script.survey.isConcurrent && mayWait(assignment.value)
    ? withValue("added", value, (saved) => combine(saved()))
    : combine(value);
}

function combined({ script, linkage }: Lowerer, assignment: Assignment, old: Node, operand: Node): Node {
  const { name, place, value, span } = assignment;
  const names: [string, string] | undefined = script.isStrict(assignment)
    ? [place ? nameOf(place) : name.text, nameOf(value)]
    : undefined;
  return calculate(linkage, updateOperatorOf(assignment)!, old, operand, site(span), names);
}

function mayWait(value: Expr): boolean {
  return contains(value, ({ kind }) =>
    ["call", "member", "invoke", "choice", "command", "job", "open", "js"].includes(kind),
  );
}

function assignPlace(cx: Lowerer, assignment: Assignment, place: NonNullable<Assignment["place"]>, value: Node): Node {
  const { linkage } = cx;
  const at = site(assignment.span);
  // The parser refuses a slice here.
  const last = place.key as Key;
  const lowerHolder = (): Node => cx.expression(place.target);
  const set = (holder: Node, key: Node, item: Node): Node =>
    byType(
      "setMember",
      [holder, key, linkage.store(item)],
      ([holderType, keyType], flow) => (noteKeyAssignment(linkage, holderType, keyType, flow), UNDEFINED),
      (...typed) => impure(place.kind === "index" ? "setItem" : "setMember", UNDEFINED, ...typed, at),
    );
  if (assignment.operator.text === "=") return set(lowerHolder(), lowerKey(cx, last), value);

  const modify = (holder: () => Node, key: () => Node): Node => {
    const store = (item: Node): Node => set(holder(), key(), item);
    if (assignment.operator.text === "|=")
      return ifElse(
        impure(place.kind === "index" ? "lacksItem" : "lacksMember", T.BOOLEAN, holder(), key(), at),
        store(value),
      );
    if (place.kind === "index") {
      return withValue("added", value, (added) => {
        const old = linkage.anyStored(impure("itemToUpdate", ANY, holder(), key(), added(), at));
        return store(combined(cx, assignment, old, added()));
      });
    }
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

/** Assigns the parts of `value` to a pattern's variables. */
export function destructure(cx: Lowerer, pattern: Pattern, value: Node): Node {
  const { span } = pattern;
  if (pattern.kind === "name") return assignVariable(cx, pattern, value, span);
  const part = (whole: Node, key: Node): Node => cx.linkage.anyStored(impure("itemAt", ANY, whole, key, site(span)));
  if (pattern.kind === "arrayPattern") {
    const { items, rest } = pattern;
    return withValue("parts", impure("arrayToTakeApart", T.ARRAY, value, site(span)), (parts) => {
      const code = items.map((item, index) => destructure(cx, item, part(parts(), literal(index))));
      if (rest) code.push(destructure(cx, rest, pure("sliceList", T.ARRAY, parts(), literal(items.length))));
      return block(code);
    });
  }
  const { entries, rest } = pattern;
  const take = (parts: () => Node, keys: (() => Node)[]): Node[] => {
    const entry = entries[keys.length];
    const others = (): Node => impure("withoutKeys", T.OBJECT, parts(), array(keys.map((key) => key())), site(span));
    if (!entry) return rest ? [destructure(cx, rest, others())] : [];
    const assignAndGoOn = (key: () => Node): Node =>
      block([destructure(cx, entry.pattern, part(parts(), key())), ...take(parts, [...keys, key])]);
    return [withValue("key", lowerKeyText(cx, entry.key), assignAndGoOn)];
  };
  return withValue("parts", impure("objectToTakeApart", T.OBJECT | T.ARRAY, value, site(span)), (parts) =>
    block(take(parts, [])),
  );
}

export function lowerEnv(cx: Lowerer, statement: NodeOf<"env">): Node {
  const { name, value, fallback, span } = statement;
  const variable = literal(cx.environmentKey(name.text), span);
  const text = (expr: Expr): Node => joinTexts([cx.expression(expr)], "display", [site(expr.span)]);
  if (value) return impure("exportEnv", UNDEFINED, variable, text(value), site(span));
  if (!cx.script.isStrict(statement))
    return impure("linkEnv", UNDEFINED, variable, ...(fallback ? [text(fallback)] : []));
  const type = environmentType(fallback);
  const binding = cx.bindingOf(cx.script.variableOf(name));
  const args = [fallback ? cx.expression(fallback) : nothing(), type ? wordParser(type, span) : nothing()];
  const link = impure("linkEnvStrictly", UNDEFINED, variable, site(span), ...withoutTrailingUndefined(args));
  const given = type ? T.TYPES[type] : fallback?.kind === "string" ? T.STRING : fallback ? T.ARRAY | T.OBJECT : T.NONE;
  return annotate("linkEnv", link, (_, flow) => (flow.write(binding, given), UNDEFINED));
}
