// Run-time support for `for`, `out`, `return` and `env`.

import {
  copyStream,
  current,
  getEnv,
  linesOf,
  printTo,
  raise,
  setCompanion,
  setEnv,
  splitLines,
} from "../../../index.ts";
import type { Site, Stream } from "../../../index.ts";
import { display } from "../conversions/display.ts";
import { namesIn } from "../system/folder.ts";
import { splitFields } from "../library/string.ts";
import { intOf } from "../numbers/integer.ts";
import { aType, boxed, type Value } from "../values/value.ts";

/** A snapshot of the items that `for` visits, so the loop's body may change the collection. */
export function itemsOf(value: Value, at: Site): Value[] {
  if (typeof value === "string") return splitFields(value).items;
  const box = boxed(value);
  switch (box?.type) {
    case "Array":
      return box.items.slice();
    case "Object":
      return [...box.fields.keys()];
    case "String":
      return splitFields(box.text).items;
    case "Path":
      return namesIn(box.text, at);
    case "Result":
      return splitLines(box.out(at));
    default: {
      const hint = intOf(value) === undefined ? undefined : "to count, write `for $i in Array.seq N`";
      return raise(`\`for\` cannot go through ${aType(value)}`, at, hint);
    }
  }
}

export function itemsOrLinesOf(value: Value, at: Site): Iterable<Value> | AsyncIterable<Value> {
  const box = boxed(value);
  return box?.type === "Stream" ? linesOf(box, at) : itemsOf(value, at);
}

/** Prints an argument of `out` that may be a Stream, whose contents are then copied. */
export async function printValue(to: Stream, value: Value, at: Site): Promise<void> {
  const box = boxed(value);
  if (box?.type === "Stream") await copyStream(box, to, at);
  else printTo(to, display(value, at), at);
}

export function exitStatus(value: Value, at: Site): number {
  if (value === null || typeof value === "boolean") return value === false ? 1 : 0;
  const box = boxed(value);
  if (box?.type === "Error") return box.number;
  const int = intOf(value);
  if (int !== undefined) return Number(BigInt.asUintN(8, BigInt(int)));
  return raise(`${aType(value)} cannot be an exit status`, at, "use an Integer, a Boolean or an Error");
}

/** A global that an `env` statement declares. It is stored with the task's environment, since each task has its own. */
interface EnvGlobal {
  value: Value;
  /** Whether the `env` statement has run. */
  linked: boolean;
  /** The environment variable's text when `value` was set. If the variable changes otherwise, the global follows it. */
  text: string | undefined;
}

function envGlobal(name: string): EnvGlobal | undefined {
  return current.env.companions.get(name) as EnvGlobal | undefined;
}

export function linkEnv(name: string, fallback: string = ""): void {
  const text = getEnv(name);
  setCompanion(name, { value: text ?? fallback, linked: true, text });
}

export function exportEnv(name: string, value: Value, at: Site): void {
  const text = display(value, at);
  setEnv(name, text, at);
  setCompanion(name, { value, linked: true, text });
}

export function assignEnv(name: string, value: Value, at: Site): void {
  if (envGlobal(name)?.linked) exportEnv(name, value, at);
  else setCompanion(name, { value, linked: false, text: undefined });
}

export function peekEnv(name: string): Value | undefined {
  const global = envGlobal(name);
  if (!global?.linked) return global?.value;
  const text = getEnv(name);
  return text === global.text ? global.value : (text ?? "");
}

export function readEnv(name: string, at: Site): Value {
  const value = peekEnv(name);
  return value === undefined ? raise(`$${name} is read before \`env $${name}\` has run`, at) : value;
}
