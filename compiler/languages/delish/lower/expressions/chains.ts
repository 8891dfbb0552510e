// Members, indexes and calls of values. A `?.` may skip all that follows it, so each link is given the rest as a function.

import { array, ifElse, literal, nothing, operate, site, withValue } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { ANY } from "../../../../ir/types.ts";
import { MemberLookup, ownerType } from "../../check/rules/members.ts";
import { indexType } from "../../check/rules/results.ts";
import type { Expr, Key, NodeOf } from "../../syntax/nodes.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import type { Use } from "../operations/arguments.ts";
import { checked, joinTexts } from "../operations/conversions.ts";
import { annotate, byType, impure, pure, typeOf } from "../operations/library.ts";
import { accessMember } from "../operations/members.ts";
import { callIndirectly, lowerArguments } from "./calls.ts";

type Link = NodeOf<"member" | "index" | "invoke">;
type Rest = (value: Node) => Node;

export function lowerKey(cx: Lowerer, key: Key): Node {
  return key.kind === "name" ? literal(key.text, key.span) : cx.expression(key);
}

/** An Object's key, which is text. */
export function lowerKeyText(cx: Lowerer, key: Key): Node {
  return key.kind === "name" ? lowerKey(cx, key) : joinTexts([lowerKey(cx, key)], "toText", [site(key.span)]);
}

export function lowerChain(cx: Lowerer, expr: Link, use: Use): Node {
  return lowerLink(cx, expr, use, undefined, (value) => value);
}

/** `next` is the name of the member that follows. */
function lowerLink(cx: Lowerer, expr: Expr, use: Use, next: string | undefined, rest: Rest): Node {
  if (expr.kind !== "member" && expr.kind !== "index" && expr.kind !== "invoke") return rest(cx.expression(expr));
  const lookup = expr.kind === "member" ? new MemberLookup(expr.key) : undefined;
  const at = site(expr.span);
  return lowerLink(cx, expr.target, {}, lookup?.text, (target) => {
    if (expr.kind === "invoke")
      return rest(callIndirectly(cx, "callValue", target, lowerArguments(cx, expr), cx.linkage.identified));
    const { key } = expr;
    if (key.kind === "slice") {
      const cut: Rest = (value) => rest(lowerSlice(cx, value, key, at));
      return expr.isOptional ? unlessNone(target, cut) : cut(target);
    }
    const access = (value: Node, keyValue: Node): Node =>
      expr.kind === "member"
        ? rest(
            accessMember(cx.linkage, value, keyValue, {
              ...lowerArguments(cx, expr),
              isStatement: use.isStatement,
              lookup: lookup!,
              next,
            }),
          )
        : rest(
            byType(
              "index",
              [value, keyValue],
              ([type], flow) => indexType(cx.linkage, type, false, flow),
              (...typed) => impure("itemAt", ANY, ...typed, at),
            ),
          );
    if (!expr.isOptional) return access(target, lowerKey(cx, key));
    const unlessLacking = (value: () => Node): Node =>
      withValue("key", lowerKey(cx, key), (saved) =>
        ifElse(lacks(value(), saved(), lookup, at), literal(null), access(withoutNone(value()), saved())),
      );
    // A key that takes work is not evaluated for None.
    const isPlain = key.kind === "name" || key.kind === "integer" || key.kind === "variable";
    return reusing(target, (value) =>
      isPlain ? unlessLacking(value) : unlessNone(value(), () => unlessLacking(value)),
    );
  });
}

function reusing(value: Node, use: (value: () => Node) => Node): Node {
  return value.kind === "read" ? use(() => ({ ...value })) : withValue("target", value, use);
}

function withoutNone(value: Node): Node {
  return annotate("present", value, (type) => type & ~T.NONE);
}

function unlessNone(target: Node, rest: Rest): Node {
  return reusing(target, (value) =>
    ifElse(operate("===", value(), literal(null)), literal(null), rest(withoutNone(value()))),
  );
}

function lacks(value: Node, key: Node, lookup: MemberLookup | undefined, at: Node): Node {
  return byType("lacks", [value, key], T.BOOLEAN, (typed, typedKey) => {
    const type = typeOf(typed) & ~T.OBJECT;
    const owners = lookup?.candidates(type).reduce((all, builtin) => all | ownerType(builtin), 0) ?? 0;
    const names = T.typeNames(owners & type).map((name) => literal(name));
    return pure("lacks", T.BOOLEAN, typed, typedKey, array(names), at);
  });
}

function lowerSlice(cx: Lowerer, value: Node, { from, to, isInclusive }: NodeOf<"slice">, at: Node): Node {
  const ends = [from, to].map((end) => (end ? checked(cx.expression(end), "range", site(end.span)) : nothing()));
  return byType(
    "slice",
    [value, ...ends],
    ([type], flow) => indexType(cx.linkage, type, true, flow),
    (...typed) => impure("slice", ANY, ...typed, literal(isInclusive), at),
  );
}
