// The functions of String.

import { getEnv, raise, sliceText, splitLines, splitText, textLength, type Int, type Site } from "../../../index.ts";
import { asString, checkSize } from "../conversions/checks.ts";
import { regexFrom } from "../operators/comparison.ts";
import { List } from "../values/list.ts";
import { Regex, searching } from "../values/simple.ts";
import type { Value } from "../values/value.ts";

/** A little under what the engine can hold. */
const MAX_STRING_LENGTH = 500_000_000;

export function split(text: string, separator: string | undefined): List {
  return new List(splitText(text, separator ?? " "));
}

export function splitFields(text: string): List {
  return split(text, getEnv("IFS"));
}

export function upper(text: string): string {
  return text.toUpperCase();
}

export function lower(text: string): string {
  return text.toLowerCase();
}

export function trim(text: string): string {
  return text.trim();
}

export function lines(text: string): List {
  return new List(splitLines(text));
}

export function words(text: string): List {
  return new List(text.match(/\S+/g)?.slice() ?? []);
}

export function containsText(text: string, part: string): boolean {
  return text.includes(part);
}

export function startsWith(text: string, part: string): boolean {
  return text.startsWith(part);
}

export function endsWith(text: string, part: string): boolean {
  return text.endsWith(part);
}

export function indexOfText(text: string, part: string): number | null {
  const offset = text.indexOf(part);
  return offset < 0 ? null : textLength(text.slice(0, offset));
}

export function substring(text: string, start: Int, end: Int | undefined): string {
  return sliceText(text, Number(start), end === undefined ? end : Number(end));
}

export function replace(text: string, old: Value, replacement: string, at: Site): string {
  if (!(old instanceof Regex)) {
    const plain = asString(old, "the OLD of String.replace", at);
    return (plain === "" ? ["", ...text, ""] : text.split(plain)).join(replacement);
  }
  // JavaScript also gives meanings to `$&`, `$'` and more, which a value could hold by accident.
  return searching(() => text.replace(old.global, replacement.replace(/\$(?![1-9])/g, "$$$$")), at);
}

export function match(text: string, pattern: Value, at: Site): List | null {
  const { expression } =
    pattern instanceof Regex ? pattern : regexFrom(asString(pattern, "the REGEX of String.match", at), at);
  const found = searching(() => expression.exec(text), at);
  return found && new List(Array.from(found, (group) => group ?? null));
}

function padding(text: string, length: Int, filler: string, at: Site): string {
  if (filler === "") raise("the text to pad with is empty", at);
  const missing = length > 0 ? checkSize(length, "the length to pad to", at) - textLength(text) : 0;
  return missing > 0 ? sliceText(filler.repeat(Math.ceil(missing / textLength(filler))), 0, missing) : "";
}

export function padLeft(text: string, length: Int, filler: string | undefined, at: Site): string {
  return padding(text, length, filler ?? " ", at) + text;
}

export function padRight(text: string, length: Int, filler: string | undefined, at: Site): string {
  return text + padding(text, length, filler ?? " ", at);
}

export function repeat(text: string, times: Int, at: Site): string {
  return text.repeat(checkSize(times, "the N of String.repeat", at, Math.floor(MAX_STRING_LENGTH / text.length)));
}
