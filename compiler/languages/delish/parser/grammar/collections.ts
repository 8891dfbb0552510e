// Array and Object literals.

import type { Expr, Key, Pair, Spread } from "../../syntax/nodes.ts";
import { expectCloser, throwExpected } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { parseSpread } from "./argument-lists.ts";
import { KEY_AND_COLON, SPREAD, startsLambda } from "./lookahead.ts";
import { parseKey } from "./suffixes.ts";

/** The first entry that is not a spread decides which of the two it is. */
export function parseCollection(p: Parser): Expr {
  const start = p.offset++;
  if (p.match(/[ \t]*:[ \t]*\]/y)) return { kind: "object", pairs: [], span: p.spanFrom(start) };
  const entries: (Expr | Pair | Spread)[] = [];
  let kind: "array" | "object" | undefined;
  const parseEntries = (): void => {
    while (p.skipGap() !== "]" && !p.atEnd) {
      const entry = parseEntry(p, kind);
      if (entry.kind !== "spread") kind = entry.kind === "pair" ? "object" : "array";
      entries.push(entry);
      p.skipGap();
      p.eat(",");
    }
  };
  p.enclosedBy(false, () => p.nested(parseEntries));
  expectCloser(p, "]", start);
  const span = p.spanFrom(start);
  return kind === "object"
    ? { kind, pairs: entries as (Pair | Spread)[], span }
    : { kind: "array", items: entries as (Expr | Spread)[], span };
}

function parseEntry(p: Parser, kind: "array" | "object" | undefined): Expr | Pair | Spread {
  // No older reading of what follows a spread has to be kept, as it has among an Array's items.
  if (p.sees(SPREAD)) return parseSpread(p, { inCollection: "object" });
  if (kind === "object" || (!kind && p.sees(KEY_AND_COLON))) return parsePair(p, parseKey(p, false));
  const item = p.expression({ inCollection: "array" });
  // `KEY_AND_COLON` misses a key that spans lines or has quotes in its inserted values.
  return !kind && item.kind === "string" && p.next() === ":" ? parsePair(p, item) : flagAsArg(item);
}

/** In an Array, and after `+=` or `-=`, a bare flag is the flag itself and not its value. */
export function flagAsArg(expr: Expr): Expr {
  return expr.kind === "flag" ? { ...expr, kind: "arg" } : expr;
}

function parsePair(p: Parser, key: Key): Pair {
  if (!p.eatSign(":")) throwExpected(p, "`:` after the key");
  const body = key.kind === "name" && p.next() === "{" && !startsLambda(p) ? p.block() : undefined;
  const value: Pair["value"] = body
    ? { kind: "functionMember", body, span: body.span }
    : p.expression({ inCollection: "object" });
  return { kind: "pair", key, value, span: p.spanFrom(key.span.start) };
}
