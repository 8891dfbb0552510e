// Writes a Delish value as JSON.

import { nextDepth, type Site } from "../../../index.ts";
import { display } from "../conversions/display.ts";
import { withoutFinalZeros } from "../numbers/decimal.ts";
import type { Value } from "../values/value.ts";

export function writeJson(value: Value, pretty: boolean, at: Site): string {
  const enclose = (open: string, parts: string[], close: string, depth: number): string => {
    if (!pretty || parts.length === 0) return open + parts.join(",") + close;
    const newline = `\n${"  ".repeat(depth)}`;
    return `${open}${newline}  ${parts.join(`,${newline}  `)}${newline}${close}`;
  };
  const write = (value: Value, depth: number): string => {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value !== "object" || value === null) return String(value);
    const inner = (item: Value): string => write(item, nextDepth(depth, at));
    switch (value.type) {
      case "Array":
        return enclose("[", value.items.map(inner), "]", depth);
      case "Object": {
        const pair = ([key, item]: [string, Value]): string =>
          `${JSON.stringify(key)}:${pretty ? " " : ""}${inner(item)}`;
        return enclose("{", Array.from(value.fields, pair), "}", depth);
      }
      case "Integer":
        return String(value.value);
      case "String":
        // The parser accepts leading zeros, but JSON does not allow them.
        return value.text.replace(/(?<=^-?)0+(?=\d)/, "");
      case "Decimal":
        return withoutFinalZeros(value);
      case "Error":
      case "Signal":
        return String(value.number);
      default:
        return JSON.stringify(display(value, at));
    }
  };
  return write(value, 0);
}
