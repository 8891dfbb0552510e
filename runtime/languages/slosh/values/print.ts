// Prints slosh's values.

import {
  Foreign,
  isInteger,
  isNumber,
  itemsAndTail,
  Pair,
  positional,
  printLine,
  showNested,
  spaced,
  stderr,
  stdout,
  Sym,
  toDouble,
  write,
  type Layout,
  type Site,
} from "../../../index.ts";
import { Char, ErrorValue, isCompound, Keyword, stringOf, Text, typeName, type Value } from "./value.ts";

const ABBREVIATIONS: Record<string, string> = { quote: "'", "back-quote": "`", unquote: "~", "unquote-splice": "~@" };

const OPAQUE: Record<string, string> = { Builtin: "Function", Io: "IO" };

type SloshLayout = Layout & { abbreviates?: boolean };

function displayFloat(value: number): string {
  return positional(value === 0 ? value : Number(value.toPrecision(12)));
}

/** With `abbreviates`, `(quote x)` prints as `'x`, and likewise for the other reader shorthands. */
export function display(value: Value, abbreviates: boolean = false): string {
  const layout = layOut(value, abbreviates);
  return typeof layout === "string"
    ? layout
    : showNested(value, layout, (item, list) => layOut(item, list.abbreviates));
}

function layOut(value: Value, abbreviates: boolean = false): string | SloshLayout {
  if (isNumber(value)) return isInteger(value) ? String(value) : displayFloat(toDouble(value));
  if (value === null || typeof value === "boolean") return String(value ?? "nil");
  if (stringOf(value) !== undefined) return `"${stringOf(value)}"`;
  if (value instanceof Pair) return layOutList(value, abbreviates);
  if (value instanceof Sym) return value.name;
  if (value instanceof Keyword) return `:${value.name}`;
  if (value instanceof Char) return `\\${value.text}`;
  if (Array.isArray(value)) return { open: "[", items: value, before: spaced, close: "]" };
  if (value instanceof Map) {
    const before = (index: number): string => (index % 2 === 1 ? " " : index === 0 ? "" : "\n");
    return { open: "{", items: [...value].flat(), before, close: value.size === 0 ? "}" : "\n}" };
  }
  if (value instanceof ErrorValue)
    return { open: `error [${value.key.name}]: `, items: [value.data], before: spaced, close: "" };
  if (value instanceof Foreign) return `#<${String(value.value)}>`;
  const type = typeName(value);
  return type === "Special" ? `#<SpecialFn(${(value as { label?: string }).label})>` : `#<${OPAQUE[type] ?? type}>`;
}

function layOutList(list: Pair, abbreviates: boolean): SloshLayout {
  const { items, tail } = itemsAndTail(list);
  const head = abbreviates && items.length === 2 && tail === null && list.car instanceof Sym ? list.car.name : "";
  if (Object.hasOwn(ABBREVIATIONS, head))
    return { open: ABBREVIATIONS[head], items: [items[1]], before: spaced, close: "", abbreviates };
  if (tail === null || tail instanceof Pair)
    return { open: "(", items, before: spaced, close: tail ? " ...)" : ")", abbreviates };
  const before = (index: number): string => (index === items.length ? " . " : spaced(index));
  return { open: "(", items: [...items, tail], before, close: ")", abbreviates };
}

/** The bare contents of a string or a char, and otherwise the display form. */
export function textOf(value: Value, abbreviates: boolean = false): string {
  if (typeof value === "string") return value;
  return value instanceof Text || value instanceof Char ? value.text : display(value, abbreviates);
}

/** Concatenates values as `str` does, or with `abbreviates` as `pr` does. */
export function joinTexts(values: readonly Value[], abbreviates: boolean = false): string {
  let text = "";
  for (const value of values) text += textOf(value, abbreviates);
  return text;
}

/** A value as an error message shows it. */
export function brief(value: Value): string {
  const shown = isCompound(value) ? "" : display(value);
  const type = typeName(value);
  return shown === "" || shown.length > 60 ? `${/^[AEIOU]/.test(type) ? "an" : "a"} ${type}` : shown;
}

export function str(values: Value[]): Text {
  return new Text(joinTexts(values));
}

export function pr(values: Value[], at: Site): null {
  write(stdout(), joinTexts(values, true), at);
  return null;
}

export function prn(values: Value[], at: Site): null {
  printLine(joinTexts(values, true), at);
  return null;
}

export function epr(values: Value[], at: Site): null {
  write(stderr(), joinTexts(values, true), at);
  return null;
}

export function eprn(values: Value[], at: Site): null {
  return epr([...values, "\n"], at);
}
