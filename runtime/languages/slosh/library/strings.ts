// slosh's functions on strings and chars.

import { joinedAt, splitAtMatches, type Site } from "../../../index.ts";
import { asSequence, asText } from "../forms/collections.ts";
import { asCount, asOption, asString, wrongType } from "../values/errors.ts";
import { charsIn, isPlain } from "../values/graphemes.ts";
import { joinTexts, textOf } from "../values/print.ts";
import { asIndex } from "./sequences.ts";
import { char, Char, Keyword, stringOf, Text, type Value } from "../values/value.ts";

/** Unicode's white space, which differs from that of JavaScript's `trim` and `\s`. */
const SPACE = /^\p{White_Space}+$/u;
const WORD = /\P{White_Space}+/gu;

function asChars(value: Value, who: string, at: Site): string {
  return value instanceof Char ? value.text : (stringOf(value) ?? wrongType(who, "a string or a char", value, at));
}

function asChar(value: Value, who: string, at: Site): string {
  return value instanceof Char ? value.text : wrongType(who, "a char", value, at);
}

function toTexts(parts: string[]): Text[] {
  return parts.map((part) => new Text(part));
}

export function append(left: Value, right: Value, at: Site): Text {
  return new Text(asString(left, "str-append", at) + asString(right, "str-append", at));
}

export function join(separator: Value, sequence: Value, at: Site): Text {
  const parts = asSequence(sequence, "str-cat-list", at).map((item) => asChars(item, "str-cat-list", at));
  return new Text(parts.join(asChars(separator, "str-cat-list", at)));
}

function extend(target: Text, added: string, at: Site): Text {
  target.text = joinedAt(target.text, added, at);
  target.plain &&= isPlain(added);
  return target;
}

export function pushTexts(target: Value, values: Value[], at: Site): Text {
  return extend(asText(target, "str-push!", at), joinTexts(values), at);
}

export function pushText(target: Value, value: Value, at: Site): Text {
  return extend(asText(target, "str-push!", at), textOf(value), at);
}

export function pushMapped(target: Value, result: Value, at: Site): Text {
  return extend(target as Text, asChars(result, "str-map", at), at);
}

export function clearString(target: Value, at: Site): Value {
  asText(target, "str-clear!", at).text = "";
  return target;
}

/** Trims both ends, unless `side` names one. */
function trimText(text: string, side?: string): string {
  let [start, end] = [0, text.length];
  while (side !== "right" && start < end && SPACE.test(text[start])) start++;
  while (side !== "left" && start < end && SPACE.test(text[end - 1])) end--;
  return text.slice(start, end);
}

function asSide(side: Value, who: string, at: Site): string | undefined {
  return side === undefined ? side : asOption(side, ["left", "right"], who, at);
}

export function trim(text: Value, side: Value, at: Site): Text {
  return new Text(trimText(asString(text, "str-trim", at), asSide(side, "str-trim", at)));
}

export function trimInPlace(value: Value, side: Value, at: Site): Text {
  const target = asText(value, "str-trim!", at);
  target.text = trimText(target.text, asSide(side, "str-trim!", at));
  return target;
}

export function trimLeft(text: Value, at: Site): Text {
  return new Text(trimText(asString(text, "str-ltrim", at), "left"));
}

export function trimRight(text: Value, at: Site): Text {
  return new Text(trimText(asString(text, "str-rtrim", at), "right"));
}

export function upper(text: Value, at: Site): Text {
  return new Text(asString(text, "str-upper", at).toUpperCase());
}

export function lower(text: Value, at: Site): Text {
  return new Text(asString(text, "str-lower", at).toLowerCase());
}

export function substring(text: Value, start: Value, count: Value, at: Site): Text {
  const chars = charsIn(text) ?? wrongType("str-sub", "a string", text, at);
  const from = asIndex(start, 0, chars.length, "str-sub", at);
  const length = count === undefined ? 0 : asIndex(count, 0, chars.length - from, "str-sub", at);
  const part = chars.slice(from, length === 0 ? undefined : from + length);
  return new Text(typeof part === "string" ? part : part.join(""));
}

/** Splits from the right, rightmost part first. If matches overlap, the parts differ from those of `splitAtMatches`. */
function partsFromRight(text: string, pattern: string): string[] {
  if (pattern === "") return splitAtMatches(text, pattern).reverse();
  const parts: string[] = [];
  for (let end = text.length; ;) {
    const found = end < pattern.length ? -1 : text.lastIndexOf(pattern, end - pattern.length);
    parts.push(text.slice(found < 0 ? 0 : found + pattern.length, end));
    if (found < 0) return parts;
    end = found;
  }
}

export function replace(text: Value, old: Value, replacement: Value, at: Site): Text {
  const parts = splitAtMatches(asString(text, "str-replace", at), asChars(old, "str-replace", at));
  return new Text(parts.join(asChars(replacement, "str-replace", at)));
}

export function contains(text: Value, part: Value, at: Site): boolean {
  return asString(text, "str-contains", at).includes(textOf(part));
}

export function startsWith(text: Value, part: Value, at: Site): boolean {
  return asString(text, "str-starts-with", at).startsWith(textOf(part));
}

export function isEmptyString(text: Value, at: Site): boolean {
  return asString(text, "str-empty?", at) === "";
}

export function byteCount(text: Value, at: Site): number {
  return Buffer.byteLength(asString(text, "str-bytes", at));
}

export function split(value: Value, pattern: Value, at: Site): Text[] {
  const text = asString(value, "str-split", at);
  if (!(pattern instanceof Keyword)) return toTexts(splitAtMatches(text, asChars(pattern, "str-split", at)));
  asOption(pattern, ["whitespace"], "str-split", at);
  return toTexts(text.match(WORD) ?? []);
}

export function splitFromRight(pattern: Value, text: Value, at: Site): Text[] {
  return toTexts(partsFromRight(asString(text, "str-rsplit", at), asChars(pattern, "str-rsplit", at)));
}

function splitAtMost(count: Value, pattern: Value, text: Value, fromRight: boolean, at: Site): Text[] {
  const who = fromRight ? "str-rsplitn" : "str-splitn";
  const [most, separator] = [asCount(count, who, at), asChars(pattern, who, at)];
  const parts = (fromRight ? partsFromRight : splitAtMatches)(asString(text, who, at), separator);
  if (most === 0 || parts.length <= most) return toTexts(parts.slice(0, most));
  const remainder = parts.splice(most - 1);
  return toTexts([...parts, (fromRight ? remainder.reverse() : remainder).join(separator)]);
}

export function splitInto(count: Value, pattern: Value, text: Value, at: Site): Text[] {
  return splitAtMost(count, pattern, text, false, at);
}

export function splitFromRightInto(count: Value, pattern: Value, text: Value, at: Site): Text[] {
  return splitAtMost(count, pattern, text, true, at);
}

export function charVector(text: Value, who: string, at: Site): Char[] {
  return Array.from(charsIn(text) ?? wrongType(who, "a string", text, at), (each) => char(each));
}

export function upperChar(value: Value, at: Site): Text {
  return new Text(asChar(value, "char-upper", at).toUpperCase());
}

export function lowerChar(value: Value, at: Site): Text {
  return new Text(asChar(value, "char-lower", at).toLowerCase());
}

export function isWhitespace(value: Value, at: Site): boolean {
  return SPACE.test(asChar(value, "char-whitespace?", at));
}
