// From a value whose type is known, as far as it can be, to the form that something needs. Each leaves out the call of
// the runtime where the type makes it needless.

import type { TypeName } from "../../../../../runtime/languages/delish/values/value.ts";
import { apply, generic, literal, not, site, template } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { ANY, isSubtype, NEVER } from "../../../../ir/types.ts";
import { textOf as sourceOf } from "../../../../source/source-file.ts";
import type { Kind } from "../../builtins/builtin.ts";
import { KEYWORD_OPERANDS } from "../../check/rules/arguments.ts";
import { castType, type Heap } from "../../check/rules/results.ts";
import type { CastType } from "../../syntax/keywords.ts";
import type { Expr } from "../../syntax/nodes.ts";
import { withoutParentheses } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { byType, impure, library, operandsOf, pure, typeOf } from "./library.ts";

/** What JavaScript's own conversion to text gets right. */
const PLAIN_TEXT = T.STRING | T.NUMERAL | T.BOOLEAN | T.INTEGER | T.DECIMAL | T.PATH | T.FAILURE;

/** `toText` is `String(x)`, and `pieceOf` is the display form within a command's word. */
export type TextForm = "display" | "toText" | "pieceOf";

export function textOf(value: Node, form: TextForm, at: Node): Node {
  const type = typeOf(value);
  if (isSubtype(type, T.STRING)) return value;
  if (isSubtype(type, PLAIN_TEXT)) return operandsOf(value, "path")?.[0] ?? template([value]);
  const fails = type & (T.RESULT | T.DATETIME) || (form === "pieceOf" && type & T.ARRAY);
  return apply(library(form, fails ? "impure" : "pure", { returnType: T.STRING }), [value, at]);
}

/** Joins texts and the texts of values. `sites` has the place of each part, and under `strict`, `written` its source. */
export function joinTexts(parts: Node[], form: TextForm, sites: Node[], written?: readonly (Expr | undefined)[]): Node {
  const textAt = (part: Node, index: number): Node =>
    textOf(strictly("insertable", part, written?.[index]), form, sites[index]);
  // There may be more parts than a call can spread.
  return generic(
    { name: "join", returnType: () => T.STRING, specialise: (typed) => template(typed.map(textAt)) },
    parts,
  );
}

/** Something that JavaScript takes as true if Delish does. Unless `isExact`, it need not be a Boolean. */
function truthOf(value: Node, isExact: boolean, at: Node): Node {
  if (isSubtype(typeOf(value), T.BOOLEAN)) return value;
  if (isSubtype(typeOf(value), T.PRIMITIVE)) return isExact ? not(not(value)) : value;
  return apply(library("isTrue", typeOf(value) & T.REGEX ? "impure" : "pure", { returnType: T.BOOLEAN }), [value, at]);
}

export function truth(value: Node, isExact: boolean, at: Node): Node {
  return byType("truth", [value], T.BOOLEAN, (typed) => truthOf(typed, isExact, at));
}

/** The argument of a built-in function, as its implementation takes it. `what` names it in an error. */
export function argumentOf(value: Node, kind: Kind, what: string, at: Node): Node {
  const type = typeOf(value);
  const check = (name: "asString" | "asPath" | "asInteger" | "asNumber" | "asFunction"): Node => {
    return impure(name, ANY, value, literal(what), at);
  };
  switch (kind) {
    case "Any":
      return value;
    case "Boolean":
      return truthOf(value, true, at);
    case "String":
      return isSubtype(type, T.STRING | T.NUMERAL) ? textOf(value, "display", at) : check("asString");
    case "Path":
      return isSubtype(type, T.STRING | T.PATH) ? textOf(value, "display", at) : check("asPath");
    case "Integer":
      return isSubtype(type, T.INT) ? value : (operandsOf(value, "octal")?.[0] ?? check("asInteger"));
    case "Number":
      return isSubtype(type, T.DECIMAL) ? value : check("asNumber");
    case "Function":
      return operandsOf(value, "identifier")?.[1] ?? operandsOf(value, "closure")?.[0] ?? check("asFunction");
    case "Bits":
      return argumentOfType(value, "Integer", what, at);
    default:
      return argumentOfType(value, kind, what, at);
  }
}

function argumentOfType(value: Node, kind: TypeName, what: string, at: Node): Node {
  return isSubtype(typeOf(value), T.TYPES[kind])
    ? value
    : impure("asType", T.TYPES[kind], value, literal(kind), literal(what), at);
}

/** The operand of a keyword, as its implementation takes it. */
export function checked(value: Node, keyword: keyof typeof KEYWORD_OPERANDS, at: Node): Node {
  const { kind, what } = KEYWORD_OPERANDS[keyword];
  return byType("check", [value], ANY, (typed) => argumentOf(typed, kind, what, at));
}

export function convert(
  heap: Heap,
  type: Exclude<CastType, "Identifier" | "Variable" | "Arg">,
  value: Node,
  at: Node,
  isStrict: boolean,
): Node {
  if (type === "String") return joinTexts([value], "toText", [at]);
  if (type === "Boolean") return truth(value, true, at);
  if (type === "Path" && value.kind === "literal" && typeof value.value === "string")
    return pure("path", T.PATH, value);
  const name = type === "Integer" && isStrict ? "toIntegerStrictly" : (`to${type}` as const);
  const isCopied = type === "Array" || type === "Object";
  return byType(
    type,
    [value],
    ([from], flow) => castType(heap, type, from, flow),
    (typed) => (!isCopied && isSubtype(typeOf(typed), T.TYPES[type]) ? typed : impure(name, NEVER, typed, at)),
  );
}

/** How an error names an operand. */
export function nameOf(expr: Expr): string {
  const bare = withoutParentheses(expr);
  const text = bare.kind === "variable" ? bare.name.text : sourceOf(bare.span);
  return /^.{0,60}$/.test(text) ? text : "this value";
}

/**
 * Under `strict`, some values cannot be inserted in text (`insertable`), or be a command's word (`passable`). `value` has
 * its type, and `written` is its source if it is under `strict`.
 */
export function strictly(check: "insertable" | "passable", value: Node, written: Expr | undefined): Node {
  const refused = T.NONE | T.OBJECT | T.FUNCTION;
  if (!written || !(typeOf(value) & (refused | T.ARRAY))) return value;
  return impure(check, typeOf(value) & ~refused, value, literal(nameOf(written)), site(written.span));
}

export function argValue(spelling: string): Node {
  return pure("arg", T.ARG, literal(spelling));
}
