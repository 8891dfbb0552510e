// Risp's string functions.

import { parseDouble, positional, sliceText, Sym, symbol, textLength, type Site } from "../../../index.ts";
import { wrongType } from "../values/errors.ts";
import { asNumber } from "./numbers.ts";

function asString(value: unknown, at: Site): string {
  return typeof value === "string" ? value : wrongType("a string", value, at);
}

export function isString(value: unknown): boolean {
  return typeof value === "string";
}

export function stringAppend(values: unknown[], at: Site): string {
  return values.reduce((text: string, value) => text + asString(value, at), "");
}

export function stringLength(value: unknown, at: Site): number {
  return textLength(asString(value, at));
}

export function substring(value: unknown, from: unknown, to: unknown, at: Site): string {
  const text = asString(value, at);
  const index = (given: unknown, least: number): number => {
    const [number, most] = [asNumber(given, at), textLength(text)];
    return Number.isInteger(number) && number >= least && number <= most
      ? number
      : wrongType(`an index from ${least} to ${most}`, given, at);
  };
  const start = index(from, 0);
  return sliceText(text, start, index(to, start));
}

export function numberToString(value: unknown, at: Site): string {
  return positional(asNumber(value, at));
}

export function stringToNumber(value: unknown, at: Site): number | false {
  return parseDouble(asString(value, at)) ?? false;
}

export function symbolToString(value: unknown, at: Site): string {
  return value instanceof Sym ? value.name : wrongType("a symbol", value, at);
}

export function stringToSymbol(value: unknown, at: Site): Sym {
  return symbol(asString(value, at));
}
