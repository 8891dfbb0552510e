// The casts, `Type(x)`. `String(x)` is in `display.ts`, and `Boolean(x)` in `truth.ts`.

import { descriptorStream, escapeRegExp, fitsInt64, narrow, raise, splitLines, textStream } from "../../../index.ts";
import type { Site, Stream } from "../../../index.ts";
import type { Callable } from "../values/callable.ts";
import { flagValue } from "../command-line/flags.ts";
import { regexFrom } from "../operators/comparison.ts";
import { display, toText, unwrapText } from "./display.ts";
import { parseJson } from "../json/parse.ts";
import { splitFields } from "../library/string.ts";
import { dateTimeAt, parseDateTime, type DateTime } from "../values/datetime.ts";
import { Decimal, decimalOf, parseDecimal } from "../numbers/decimal.ts";
import { Dict, dict } from "../values/dict.ts";
import { intOf, parseInteger, parseWrittenInteger } from "../numbers/integer.ts";
import { List } from "../values/list.ts";
import { Arg, findCode, Identifier, Path, Regex, Variable, type Code } from "../values/simple.ts";
import { aType, boxed, quoted, type Value } from "../values/value.ts";

function throwCannotCast(value: Value, type: string, at: Site): never {
  if (typeof value !== "string") raise(`${aType(value)} cannot be cast to ${type}`, at);
  const hint = value !== value.trim() ? "it has white space at an end, which `.trim` removes" : undefined;
  raise(`${quoted(value)} cannot be cast to ${type}`, at, hint);
}

export function toInteger(given: Value, at: Site): Value {
  const value = unwrapText(given, at);
  if (typeof value === "string") return parseInteger(value) ?? throwNotInteger(value, at);
  if (intOf(value) !== undefined) return value;
  if (typeof value === "boolean") return Number(value);
  const box = boxed(value);
  switch (box?.type) {
    case "Decimal":
      return fitsInt64(box.unitsAt(0)) ? narrow(box.unitsAt(0)) : raise(`${box} overflows a 64-bit Integer`, at);
    case "Array":
      return box.items.length;
    case "Object":
      return box.fields.size;
    case "Stream":
    case "Error":
    case "Signal":
      return box.number;
    default:
      return throwCannotCast(value, "Integer", at);
  }
}

/** Under `strict`, text is decimal unless it says otherwise, and may have white space around it. */
export function toIntegerStrictly(given: Value, at: Site): Value {
  const value = unwrapText(given, at);
  if (typeof value !== "string") return toInteger(value, at);
  return parseWrittenInteger(value.trim()) ?? raise(`${quoted(value)} cannot be cast to Integer`, at);
}

const LEADING_ZERO_HINT = "a leading 0 means octal; `Integer(Decimal($x))` reads the digits as decimal";

function throwNotInteger(text: string, at: Site): never {
  if (/^[-+]?0\d*[89]\d*$/.test(text)) raise(`${quoted(text)} cannot be cast to Integer`, at, LEADING_ZERO_HINT);
  throwCannotCast(text, "Integer", at);
}

export function toDecimal(given: Value, at: Site): Decimal {
  const value = unwrapText(given, at);
  const box = boxed(value);
  if (box?.type === "DateTime") return new Decimal(box.nanos, 9);
  return (typeof value === "string" ? parseDecimal(value) : decimalOf(value)) ?? throwCannotCast(value, "Decimal", at);
}

export function toDateTime(given: Value, at: Site): DateTime {
  const value = unwrapText(given, at);
  const box = boxed(value);
  if (box?.type === "DateTime") return box;
  if (typeof value === "string") return parseDateTime(value, at) ?? throwCannotCast(value, "DateTime", at);
  return dateTimeAt((decimalOf(value) ?? throwCannotCast(value, "DateTime", at)).unitsAt(9), at);
}

export function toPath(given: Value, at: Site): Path {
  const value = unwrapText(given, at);
  if (typeof value === "string") return new Path(value);
  if (typeof value === "boolean") return new Path(`/bin/${value}`);
  const box = boxed(value);
  if (box?.type === "Path") return box;
  if (box?.type === "Array") return new Path(box.items.map((item) => toText(item, at)).join("/"));
  if (box?.type === "Stream" && box.path !== "") return new Path(box.path);
  const named = box?.type === "Identifier" || box?.type === "Arg" || intOf(value) !== undefined;
  return named ? new Path(`./${toText(value, at)}`) : throwCannotCast(value, "Path", at);
}

function nameOf(given: Value, type: string, at: Site): string {
  const value = unwrapText(given, at);
  const box = boxed(value);
  if (box?.type === "Identifier" || box?.type === "Variable" || box?.type === "Arg") return box.name;
  return typeof value === "string" && value !== "" ? value : throwCannotCast(value, type, at);
}

/** Functions or globals by name. Generated code passes these in, since the runtime does not know the script's names. */
type Table<T> = readonly (readonly [name: string, entry: T])[];

export function toIdentifier(value: Value, functions: Table<Callable>, at: Site): Identifier {
  if (value instanceof Identifier) return value;
  const name = nameOf(value, "Identifier", at);
  return new Identifier(name, functions.find(([key]) => key === name)?.[1]);
}

export function toVariable(value: Value, globals: Table<() => Value | undefined>, at: Site): Variable {
  if (value instanceof Variable) return value;
  const name = nameOf(value, "Variable", at);
  return new Variable(name, globals.find(([key]) => key === name)?.[1]);
}

export function toArg(value: Value, at: Site): Arg {
  if (value instanceof Arg) return value;
  const name = nameOf(value, "Arg", at);
  return new Arg(name, Array.from(name).length === 1);
}

export function toArray(given: Value, at: Site): List {
  const value = unwrapText(given, at);
  if (typeof value === "string") return value.includes("\n") ? new List(splitLines(value)) : splitFields(value);
  if (typeof value === "boolean") return new List(value ? [true] : []);
  if (intOf(value) !== undefined) return new List([value]);
  const box = boxed(value);
  switch (box?.type) {
    case "Array":
      return new List(box.items.slice());
    case "Path":
      return new List(box.text.split("/"));
    case "Object":
      return new List(Array.from(box.fields, (pair) => new List(pair)));
    case "Regex":
      return new List(alternativesOf(box.source));
    case "Identifier":
    case "Variable":
    case "Arg":
      return new List([value]);
    default:
      return throwCannotCast(value, "Array", at);
  }
}

/** Splits a pattern at each `|` that is outside groups and classes. */
function alternativesOf(pattern: string): string[] {
  const alternatives = [""];
  let depth = 0;
  for (const [token] of pattern.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|./gs)) {
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    if (token === "|" && depth === 0) alternatives.push("");
    else alternatives[alternatives.length - 1] += token;
  }
  return alternatives;
}

export function toObject(given: Value, at: Site): Dict {
  const value = unwrapText(given, at);
  if (typeof value === "boolean") return dict([["bool", value]]);
  if (typeof value === "string") {
    const parsed = parseJson(value, at);
    return parsed instanceof Dict ? parsed : raise(`the JSON holds ${aType(parsed)}, not an Object`, at);
  }
  const int = intOf(value);
  if (int !== undefined) return dict([["int", int]]);
  const box = boxed(value);
  switch (box?.type) {
    case "Object":
      return box.copy();
    case "Array":
      return dict(box.items.map((item, index) => [String(index), item]));
    case "Variable":
      return dict([[box.name, box.read?.() ?? null]]);
    case "Arg":
      return dict([[box.name, flagValue(box)]]);
    case "Identifier":
      return dict([[box.name, box]]);
    case "Stream":
      return dict([[String(box), toPath(box, at)]]);
    default:
      return throwCannotCast(value, "Object", at);
  }
}

export function toRegex(given: Value, at: Site): Regex {
  const value = unwrapText(given, at);
  if (typeof value === "string") return regexFrom(value, at);
  const box = boxed(value);
  if (box?.type === "Regex") return box;
  if (box?.type !== "Array") return throwCannotCast(value, "Regex", at);
  const pattern = (item: Value): string =>
    boxed(item)?.type === "Regex" ? String(item) : escapeRegExp(toText(item, at));
  const [flags, ...others] = new Set(box.items.map((item) => (item instanceof Regex ? item.flags : "")));
  if (others.length > 0) raise("the items of one Regex must all have the same flags", at);
  // With no items there is nothing to match, where an empty pattern would match everything.
  return regexFrom(box.items.map((item) => `(${pattern(item)})`).join("|") || "(?!)", at, flags);
}

export function toStream(given: Value, at: Site): Stream {
  const value = unwrapText(given, at);
  if (typeof value === "string") return textStream(value);
  const box = boxed(value);
  if (box?.type === "Stream") return box;
  if (box?.type === "Array") return textStream(box.items.map((item) => `${display(item, at)}\n`).join(""));
  return descriptorStream(Number(intOf(value) ?? throwCannotCast(value, "Stream", at)), at);
}

function toCode(type: Code["type"], given: Value, at: Site): Code {
  const value = unwrapText(given, at);
  if (boxed(value)?.type === type) return value as Code;
  const key = typeof value === "string" ? value : Number(intOf(value) ?? throwCannotCast(value, type, at));
  return (
    findCode(type, key) ??
    raise(`no ${type} is ${typeof key === "string" ? `named ${quoted(key)}` : `number ${key}`}`, at)
  );
}

export function toError(value: Value, at: Site): Code {
  return toCode("Error", value, at);
}

export function toSignal(value: Value, at: Site): Code {
  return toCode("Signal", value, at);
}
