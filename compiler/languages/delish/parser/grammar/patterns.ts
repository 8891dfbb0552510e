// The left side of a destructuring. It looks like a collection until its `=`, so it is parsed as one and then converted.

import { throwCompileError } from "../../../../source/diagnostics.ts";
import type { Expr, FunctionMember, Name, Pair, Pattern, Spread } from "../../syntax/nodes.ts";
import type { Parser } from "../parser.ts";
import { parseCollection } from "./collections.ts";
import { parseVariableName } from "./suffixes.ts";

export function parsePattern(p: Parser): Pattern {
  return p.next() === "[" ? patternFrom(parseCollection(p)) : parseVariableName(p);
}

export function patternFrom(node: Expr | FunctionMember | Spread): Pattern {
  const { span } = node;
  if (node.kind === "array") {
    const [items, rest] = splitRest(node.items);
    return { kind: "arrayPattern", items: items.map(patternFrom), rest, span };
  }
  if (node.kind !== "object") return nameFrom(node);
  const [pairs, rest] = splitRest(node.pairs);
  const entries = pairs.map(({ key, value }) => ({ key, pattern: patternFrom(value) }));
  return { kind: "objectPattern", entries, rest, span };
}

function nameFrom(node: Expr | FunctionMember | Spread): Name {
  if (node.kind === "variable") return node.name;
  const hint = "write `[$a, $b] = …`, or `[key: $a] = …` for an Object";
  throwCompileError("syntax", "only a variable can take a part of the value", node.span, hint);
}

function splitRest<Entry extends Expr | Pair>(entries: (Entry | Spread)[]): [Entry[], Name | undefined] {
  const index = entries.findIndex(({ kind }) => kind === "spread");
  if (index < 0) return [entries as Entry[], undefined];
  const rest = entries[index] as Spread;
  if (index < entries.length - 1)
    throwCompileError("syntax", "the variable that takes the rest must come last", rest.span);
  return [entries.slice(0, -1) as Entry[], nameFrom(rest.value)];
}
