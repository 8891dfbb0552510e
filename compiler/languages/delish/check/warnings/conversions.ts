// Values that a cast or a built-in function does not take.

import { parseDecimal } from "../../../../../runtime/languages/delish/numbers/decimal.ts";
import { parseWrittenInteger } from "../../../../../runtime/languages/delish/numbers/integer.ts";
import type { Type } from "../../../../ir/types.ts";
import type { Span } from "../../../../source/source-file.ts";
import type { Kind } from "../../builtins/builtin.ts";
import type { CastType } from "../../syntax/keywords.ts";
import type { Argument } from "../../syntax/nodes.ts";
import { constantText } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import { aType, excludes } from "./wording.ts";

const TEXT = T.STRING | T.NUMERAL | T.RESULT;
const NAME = T.IDENTIFIER | T.VARIABLE | T.ARG;

/** What each type can be cast from, besides text. Anything can be cast to String, and all but a Regex to Boolean. */
const CAST_SOURCES: Record<Exclude<CastType, "String" | "Boolean">, Type> = {
  Identifier: NAME,
  Variable: NAME,
  Arg: NAME,
  Path: T.PATH | T.IDENTIFIER | T.ARG | T.INTEGER | T.BOOLEAN | T.ARRAY | T.STREAM,
  Integer: T.NUMERIC | T.BOOLEAN | T.ARRAY | T.OBJECT | T.STREAM | T.ERROR | T.SIGNAL,
  Decimal: T.NUMERIC | T.DATETIME,
  DateTime: T.NUMERIC | T.DATETIME,
  Array: T.ARRAY | T.PATH | T.OBJECT | T.BOOLEAN | T.REGEX | NAME | T.INTEGER,
  Object: T.OBJECT | T.ARRAY | T.INTEGER | T.BOOLEAN | NAME | T.STREAM,
  Regex: T.REGEX | T.ARRAY,
  Stream: T.STREAM | T.INTEGER | T.ARRAY,
  Error: T.ERROR | T.INTEGER,
  Signal: T.SIGNAL | T.INTEGER,
};

/** The parameters that take more than their own type. */
const ACCEPTED: Partial<Record<Kind, Type>> = {
  String: TEXT,
  Path: T.TEXT,
  Number: T.NUMERIC,
  Bits: T.INTEGER,
  Function: T.CALLABLE,
  Boolean: ~T.REGEX,
  Any: T.ANY_VALUE,
};

export function acceptedBy(kind: Kind): Type {
  return ACCEPTED[kind] ?? T.TYPES[kind as CastType];
}

/** `value` is the expression of that `type`. */
export function checkCast(
  findings: Findings,
  target: CastType,
  value: Argument | undefined,
  type: Type,
  span: Span,
): void {
  if (target === "Boolean" && type === T.REGEX)
    findings.warning(
      "impossible-operation",
      "a Regex is neither true nor false",
      value?.span ?? span,
      "match it with `$text =~ r/…/`",
    );
  if (target === "String" || target === "Boolean") return;
  const text = value && constantText(value)?.trim();
  const parse = target === "Integer" ? parseWrittenInteger : target === "Decimal" ? parseDecimal : undefined;
  // Without `strict`, hex and octal may use all 64 bits.
  if (type && parse && text !== undefined && parse(text) === undefined && !/^[-+]?0(?:x[\da-fA-F]+|\d+)$/.test(text)) {
    const hint =
      target === "Integer" && parseDecimal(text)
        ? "write `Integer(Decimal(…))` to drop the fraction"
        : "only a number's digits can be";
    return findings.warning("impossible-cast", `this text cannot be cast to ${target}`, span, hint);
  }
  if (!excludes(type, CAST_SOURCES[target] | TEXT)) return;
  const hint = `${target} takes ${T.typeNames(CAST_SOURCES[target] | T.STRING).join(", ")}`;
  findings.warning("impossible-cast", `${aType(type)} cannot be cast to ${target}`, span, hint);
}

/** `allowed` replaces what the kind accepts. */
export function checkArgument(
  findings: Findings,
  type: Type,
  kind: Kind,
  what: string,
  span: Span,
  allowed: Type = acceptedBy(kind),
): void {
  if (excludes(type, allowed))
    findings.warning("wrong-arguments", `${what} cannot be ${aType(type)}`, span, hintFor(type, kind, allowed));
}

function hintFor(type: Type, kind: Kind, allowed: Type): string {
  if (type === T.ARG) return "a flag is passed as itself; for its value, put it in parentheses of its own: `(--name)`";
  if (kind === "Function") return "write a block, `{ $item => … }`, or a function's name";
  if (kind === "Any" || kind === "Boolean") return `it takes ${T.typeNames(allowed).join(", ")}`;
  return `cast it with \`${kind === "Number" ? "Decimal" : kind === "Bits" ? "Integer" : kind}(…)\``;
}
