// How findings name types.

import { isSubtype, NEVER, type Type } from "../../../../ir/types.ts";
import type { Node } from "../../syntax/nodes.ts";
import { withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Types } from "../inference/index.ts";

/**
 * NEVER, about which nothing is reported, for a variable or a member that is only ever None: it is waiting for a value
 * that its uses may test for in ways that inference does not follow.
 */
export function operandType(types: Types, node: Node): Type {
  const [bare, type] = [node.kind === "group" ? withoutParentheses(node) : node, types.of(node)];
  return type !== T.NONE || (bare.kind === "call" && bare.name.text === "none") ? type : NEVER;
}

export function isOnly(type: Type, allowed: Type): boolean {
  return type !== NEVER && isSubtype(type, allowed);
}

export function excludes(type: Type, allowed: Type): boolean {
  return type !== NEVER && !(type & allowed);
}

/** "an Integer or a Decimal", for a message. */
export function aType(type: Type): string {
  const names = T.typeNames(type & ~T.NONE);
  if (names.length === 0) return "None";
  const withArticle = (name: string): string => `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
  return names.length > 3 ? "this value" : names.map(withArticle).join(" or ");
}
