// Converts between code and data. The reader and the compiler represent a list as pairs, but a script sees a `Seq`.

import {
  EMPTY,
  itemsAndTail,
  listOf,
  Pair,
  raise,
  ReadError,
  Seq,
  seq,
  SourcePair,
  wrongCount,
} from "../../../index.ts";
import type { Site } from "../../../index.ts";
import { asList, asString, wrongType } from "../values/errors.ts";
import { brief } from "../values/print.ts";
import { FleshReader } from "../reader.ts";
import type { Value } from "../values/value.ts";

/** The source form of each list, so that a list that passes through a macro unchanged keeps its source locations. */
const origins = /* @__PURE__ */ new WeakMap<Seq, Pair>();

export function toData(code: unknown): Value {
  if (!(code instanceof Pair)) return code ?? EMPTY;
  const list = seq(itemsAndTail(code).items.map(toData));
  if (code instanceof SourcePair) origins.set(list, code);
  return list;
}

export function toCode(value: Value): unknown {
  return value instanceof Seq ? (origins.get(value) ?? listOf(value.toArray().map(toCode))) : value;
}

function readAll(text: Value, who: string, at: Site): Value[] {
  try {
    return new FleshReader(asString(text, who, at)).all().map(({ value }) => toData(value));
  } catch (error) {
    if (error instanceof ReadError) raise(`${who}: cannot read ${brief(text)}: ${error.message}`, at);
    throw error;
  }
}

export function lex(text: Value, at: Site): Value {
  const forms = readAll(text, "lex", at);
  return forms.length === 1 ? forms[0] : wrongType("lex", "the text of exactly one form", text, at);
}

export function lexAll(text: Value, at: Site): Seq {
  return seq(readAll(text, "lex-all", at));
}

export function spliced(list: Value, at: Site): Value[] {
  return asList(list, "splice", at).toArray();
}

/** The expander wraps a macro's operands in this, so that the macro can tell an expansion from an ordinary call. */
export class MacroOperands {
  constructor(readonly list: Seq) {}
}

export function operandsOf([given]: Value[], macro: string, least: number, most: number, at: Site): Seq {
  if (!(given instanceof MacroOperands))
    raise(`${macro} is a macro, not a function`, at, "a macro applies only to the forms after its `defmacro`");
  const { list } = given;
  return list.length >= least && list.length <= most ? list : wrongCount(macro, least, most, list.length, at);
}

/** Checks that a value is a list of the length that a `let` pattern needs. */
export function asListOfLength(value: Value, count: number, orMore: boolean, at: Site): Seq {
  const fits = value instanceof Seq && (orMore ? value.length >= count : value.length === count);
  return fits ? value : wrongType("let", `a list of length ${count}${orMore ? " or more" : ""}`, value, at);
}

/** The getter and setter through which code passed to `eval` reaches a local variable of its caller. */
export type Accessor = [get: () => Value, set: (value: Value) => unknown];

export function readOuter(accessors: Accessor[], index: number): Value {
  return accessors[index][0]();
}

export function writeOuter(accessors: Accessor[], index: number, value: Value): void {
  accessors[index][1](value);
}
