// Prints Flesh's values. `written` quotes strings, and `display` leaves a top-level string bare.

import { Foreign, isInteger, isNumber, positional, Seq, Sym, toDouble, type Procedure } from "../../../index.ts";
import type { Value } from "./value.ts";

const ESCAPES: Record<string, string> = {
  "\\": "\\\\",
  '"': '\\"',
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  "\x1b": "\\e",
};

function writtenFloat(value: number): string {
  return Number.isFinite(value) ? String(value).replace(/^-?\d+$/, "$&.0") : positional(value);
}

function writtenAtom(value: Value): string {
  if (isNumber(value)) return isInteger(value) ? String(value) : writtenFloat(toDouble(value));
  if (typeof value === "string") return `"${value.replace(/["\\\p{Cc}]/gu, (char) => ESCAPES[char] ?? char)}"`;
  if (typeof value === "boolean") return String(value);
  if (typeof value === "function") return (value as Procedure).text ?? "<builtin>";
  return value instanceof Sym ? value.name : value instanceof Foreign ? "<javascript>" : "<socket>";
}

/** Uses an explicit stack, so a list may have any depth. It may stop once the text is longer than `enough`. */
function writtenUpTo(value: Value, enough: number): string {
  if (!(value instanceof Seq)) return writtenAtom(value);
  const open = [{ list: value, index: 0 }];
  let text = "(";
  while (open.length > 0 && text.length <= enough) {
    const innermost = open[open.length - 1];
    if (innermost.index === innermost.list.length) {
      open.pop();
      text += ")";
      continue;
    }
    if (innermost.index > 0) text += " ";
    const item = innermost.list.at(innermost.index++);
    if (item instanceof Seq) open.push({ list: item, index: 0 });
    text += item instanceof Seq ? "(" : writtenAtom(item);
  }
  return text;
}

export function written(value: Value): string {
  return writtenUpTo(value, Infinity);
}

export function display(value: Value): string {
  return typeof value === "string" ? value : written(value);
}

export function displayAll(values: readonly Value[]): string {
  let text = "";
  for (const value of values) text += display(value);
  return text;
}

const MAX_BRIEF_LENGTH = 60;

/** A value as an error message shows it. */
export function brief(value: Value): string {
  const text = writtenUpTo(value, MAX_BRIEF_LENGTH);
  return text.length > MAX_BRIEF_LENGTH ? `${text.slice(0, MAX_BRIEF_LENGTH)}…` : text;
}
