// Prints Atom's values, and describes them for conversion to and from JavaScript.

import {
  Foreign,
  isInteger,
  isNumber,
  positional,
  printLine,
  seq,
  Seq,
  showNested,
  Sym,
  toDouble,
  type Layout,
  type Procedure,
  type ValueAdapter,
  type Site,
} from "../../../index.ts";
import { table, Table } from "./table.ts";
import { ErrorValue, Path, Size, spellingOf, type Value } from "./value.ts";

const ESCAPES: Record<string, string> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\0": "\\0",
};
const UNITS = [
  ["gb", 1e9],
  ["mb", 1e6],
  ["kb", 1e3],
] as const;

function comma(index: number): string {
  return index === 0 ? "" : ", ";
}

function layoutOf(value: Value): Layout | undefined {
  if (value instanceof Seq) return { open: "[", items: value.toArray(), before: comma, close: "]" };
  if (!(value instanceof Table)) return undefined;
  const { keys } = value;
  const items = keys.map((key) => value.get(key));
  return { open: "{ ", items, before: (index) => `${comma(index)}"${keys[index]}": `, close: " }" };
}

/** The text of a value at the top level, where a string has no quotes. */
export function textOf(value: Value): string {
  if (typeof value === "string") return value;
  if (isNumber(value)) return isInteger(value) ? String(value) : positional(toDouble(value));
  if (typeof value === "function") return (value as Procedure).text ?? "fn(...)";
  const layout = layoutOf(value);
  if (layout) return showNested(value, layout, (item) => layoutOf(item) ?? nested(item));
  if (value instanceof Size) {
    const [unit, bytes] = UNITS.find(([, least]) => value.bytes >= least) ?? [" bytes", 1];
    return positional(value.bytes / bytes) + unit;
  }
  if (value instanceof ErrorValue) return value.message;
  return spellingOf(value) ?? String(value instanceof Foreign ? value.value : (value ?? "nil"));
}

/** The text of a value inside a list, a table or a message, where a string is quoted and a float has a point. */
export function nested(value: Value): string {
  if (typeof value === "string")
    return `"${value.replace(/["\\\p{Cc}]/gu, (char) => ESCAPES[char] ?? `\\u{${char.charCodeAt(0).toString(16)}}`)}"`;
  if (typeof value === "function" && (value as Procedure).kind === "builtin") return `<${textOf(value)}>`;
  if (!isNumber(value) || isInteger(value)) return textOf(value);
  const number = toDouble(value);
  const magnitude = Math.abs(number);
  if (Number.isFinite(number) && (magnitude >= 1e16 || (magnitude > 0 && magnitude < 1e-4)))
    return number.toExponential().replace("+", "");
  return positional(number) + (Number.isInteger(number) ? ".0" : "");
}

/** Joins the values' texts with spaces. */
export function joined(values: Value[]): string {
  return values.length === 1 ? textOf(values[0]) : values.map(textOf).join(" ");
}

export function echo(values: Value[], at: Site): null {
  if (values.length > 0) printLine(joined(values), at);
  return null;
}

export function print(values: Value[], at: Site): Value {
  echo(values, at);
  return values.at(-1) ?? null;
}

export const ADAPTER: ValueAdapter = {
  items: (value) => (value instanceof Seq ? value.toArray() : undefined),
  entries: (value) => (value instanceof Table ? value.pairs : undefined),
  text: (value) => (value instanceof Sym || value instanceof Path || value instanceof Size ? textOf(value) : undefined),
  list: (items) => seq(items),
  table: (entries) => table(entries),
};
