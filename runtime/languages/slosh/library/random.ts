// slosh's random numbers and strings.

import {
  float,
  hostRandom,
  isFloat,
  isInteger,
  randomBelow,
  randomChars,
  seededWords,
  toDouble,
  type Int,
  type Num,
  type Site,
} from "../../../index.ts";
import { checkLength } from "../forms/collections.ts";
import { asString, fail } from "../values/errors.ts";
import { charsIn } from "../values/graphemes.ts";
import { brief } from "../values/print.ts";
import { Keyword, Text, type Value } from "../values/value.ts";

export const ALPHANUMERIC = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

function asIntAtLeast(least: number, value: Value, who: string, at: Site): Int {
  if (isInteger(value) && value >= least) return value;
  fail("rand", `${who}: expected an Int of at least ${least}, got ${brief(value)}`, at);
}

export function random(limit: Value, at: Site): Num {
  if (limit === undefined) return float(hostRandom().fraction());
  if (isFloat(limit) && toDouble(limit) > 0) return float(hostRandom().fraction() * toDouble(limit));
  if (isInteger(limit) && limit > 0) return randomBelow(limit);
  fail("rand", `random: expected a positive number, got ${brief(limit)}`, at);
}

export function randomSequence(limit: Value, count: Value, seed: Value, at: Site): Int[] {
  const bound = asIntAtLeast(1, limit, "random-seq", at);
  const length = checkLength(Number(asIntAtLeast(0, count, "random-seq", at)), "random-seq", at);
  const next = seed === undefined ? undefined : seededWords(asString(seed, "random-seq", at));
  return Array.from({ length }, () => randomBelow(bound, next));
}

function namedChars({ name }: Keyword): ArrayLike<string> | undefined {
  if (name === "ascii") return Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index));
  return name === "alnum" ? ALPHANUMERIC : name === "hex" ? ALPHANUMERIC.slice(0, 16) : undefined;
}

export function randomString(count: Value, set: Value, at: Site): Text {
  const length = checkLength(Number(asIntAtLeast(1, count, "random-str", at)), "random-str", at);
  const chars = set instanceof Keyword ? namedChars(set) : charsIn(set);
  if (!chars?.length) fail("rand", `random-str: expected :hex, :alnum, :ascii or some chars, got ${brief(set)}`, at);
  return new Text(randomChars(length, chars));
}

export function randomBoolean(chances: Value, outOf: Value, at: Site): boolean {
  if (chances === undefined) return hostRandom().fraction() < 0.5;
  if (outOf === undefined) fail("rand", "probool: expected no arguments or two", at);
  return randomBelow(asIntAtLeast(1, outOf, "probool", at)) < asIntAtLeast(0, chances, "probool", at);
}
