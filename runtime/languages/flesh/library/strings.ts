// Flesh's string functions.

import {
  raise,
  seq,
  sliceText,
  splitLines,
  splitText,
  symbol,
  textLength,
  type Seq,
  type Site,
  type Sym,
} from "../../../index.ts";
import { asIntegerIn, asList, asString, wrongType } from "../values/errors.ts";
import { display } from "../values/print.ts";
import type { Value } from "../values/value.ts";

export function toSymbol(name: Value, at: Site): Sym {
  return symbol(asString(name, "symbol", at));
}

export function strlen(text: Value, at: Site): number {
  return textLength(asString(text, "strlen", at));
}

export function substr(value: Value, from: Value, to: Value, at: Site): string {
  const text = asString(value, "substr", at);
  const length = textLength(text);
  const start = asIntegerIn(from, 0, length, "substr", at);
  return sliceText(text, start, asIntegerIn(to ?? length, start, length, "substr", at));
}

export function hasPart(text: Value, part: Value, at: Site): boolean {
  return asString(text, "substr?", at).includes(asString(part, "substr?", at));
}

export function split(value: Value, separator: Value, at: Site): Seq {
  return seq(splitText(asString(value, "split", at), asString(separator, "split", at)));
}

export function join(list: Value, separator: Value, at: Site): string {
  const texts = asList(list, "join", at).toArray().map(display);
  return texts.join(asString(separator, "join", at));
}

export function strcons(format: Value, values: Value[], at: Site): string {
  let used = 0;
  const fill = (place: string): string => (place === "%%" ? "%" : display(values[used++] ?? ""));
  const text = asString(format, "strcons", at).replace(/%[%A-Za-z]/g, fill);
  return used === values.length ? text : raise(`strcons: the format takes ${used} values, got ${values.length}`, at);
}

export function lines(text: Value, at: Site): Seq {
  return seq(splitLines(asString(text, "lines", at)));
}

export function trim(text: Value, at: Site): string {
  return asString(text, "trim", at).trim();
}

export function upper(text: Value, at: Site): string {
  return asString(text, "upper", at).toUpperCase();
}

export function lower(text: Value, at: Site): string {
  return asString(text, "lower", at).toLowerCase();
}

export function replace(text: Value, old: Value, replacement: Value, at: Site): string {
  const [whole, from, to] = [text, old, replacement].map((each) => asString(each, "replace", at));
  return from === "" ? wrongType("replace", "some text to replace", old, at) : whole.replaceAll(from, () => to);
}

export function colorize(color: Value, value: Value): string {
  return `${display(color)}${display(value)}\x1b[0m`;
}

export function stripColor(text: Value, at: Site): string {
  // eslint-disable-next-line no-control-regex
  return asString(text, "strip-color", at).replace(/\x1b\[[\d;]*m/g, "");
}
