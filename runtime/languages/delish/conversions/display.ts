// The two conversions to text: `display`, which `out` prints, and `toText`, which is `String(x)`.

import { nextDepth, printLine, type Site } from "../../../index.ts";
import { typeOf, type Value } from "../values/value.ts";

export function display(value: Value, at: Site, depth: number = 0): string {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null) return `${value ?? ""}`;
  switch (value.type) {
    case "Array": {
      const items = value.items.map((item) => display(item, at, nextDepth(depth, at)));
      return items.length === 0 ? "[]" : `[ ${items.join(", ")} ]`;
    }
    case "Object":
      return `[${Array.from(value.fields, ([key, item]) => `${key}: ${display(item, at, nextDepth(depth, at))}; `).join("")}]`;
    case "Result":
      return value.text(at);
    default:
      return value.toString(at);
  }
}

export function toText(value: Value, at: Site, depth: number = 0): string {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null) return `${value ?? ""}`;
  switch (value.type) {
    case "Arg":
      return value.name;
    case "Array":
      return value.items.map((item) => toText(item, at, nextDepth(depth, at))).join(" ");
    case "Object":
      return `[${Array.from(value.fields, ([key, item]) => `${key}: "${toText(item, at, nextDepth(depth, at))}"`).join(", ")}]`;
    default:
      return display(value, at);
  }
}

/** Prints the value of a bare expression in the interactive shell. */
export function echoValue(value: Value | undefined, hidesNone: boolean, at: Site): void {
  const shown = value ?? null;
  if (shown !== null || !hidesNone) printLine(`${typeOf(shown)}:${display(shown, at)}`, at);
}

/** Converts a Result or a Numeral to its text, and returns any other value unchanged. */
export function unwrapText(value: Value, at: Site): Value {
  if (typeof value !== "object" || value === null) return value;
  return value.type === "Result" ? value.text(at) : value.type === "String" ? value.text : value;
}

/** The text of a String or Path; undefined for other types. */
export function textOf(value: Value): string | undefined {
  if (typeof value === "string") return value;
  return typeof value === "object" && value?.type === "Path" ? value.text : undefined;
}
