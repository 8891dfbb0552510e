// The failures that the assertions of `test.slosh` raise.

import type { Site } from "../../../index.ts";
import { equal } from "../values/equality.ts";
import { err } from "../values/errors.ts";
import { joinTexts, prn, textOf } from "../values/print.ts";
import { ErrorValue, keyword, Text, typeName, type Value } from "../values/value.ts";

function failAssertion(message: string, extras: Value[], at: Site): never {
  const error = new ErrorValue(keyword("assert"), new Text(message + joinTexts(extras)));
  prn([error], at);
  err(error, undefined, at);
}

function withType(value: Value): string {
  return `${textOf(value)} :${typeName(value)}`;
}

export function failNotEqual(wanted: Value, actual: Value, extras: Value[], at: Site): never {
  failAssertion(`Expected: ${withType(wanted)}, Got: ${withType(actual)}.`, extras, at);
}

export function failEqual(unwanted: Value, actual: Value, extras: Value[], at: Site): never {
  failAssertion(`Did not expect: ${withType(unwanted)}, but got a matching: ${withType(actual)}.`, extras, at);
}

export function failWithoutError(actual: Value, extras: Value[], at: Site): never {
  failAssertion(`Expected error got: ${textOf(actual)}.`, extras, at);
}

export function assertError(actual: Value, key: Value, data: Value, at: Site): boolean {
  if (!(actual instanceof ErrorValue)) failWithoutError(actual, [], at);
  if (!equal(key, actual.key)) failNotEqual(key, actual.key, [], at);
  return equal(data, actual.data) || failNotEqual(data, actual.data, [], at);
}
