// `Boolean(x)`, which is also how a condition tests its value.

import { probe, raise, type Site } from "../../../index.ts";
import { flagValue } from "../command-line/flags.ts";
import type { Value } from "../values/value.ts";

export function isTrue(value: Value, at: Site): boolean {
  if (typeof value !== "object" || value === null) return Boolean(value);
  switch (value.type) {
    case "Integer":
      return value.value !== 0;
    case "Decimal":
      return value.units !== 0n;
    case "Array":
      return value.items.length > 0;
    case "Object":
      return value.fields.size > 0;
    case "Error":
    case "Signal":
      return value.number !== 0;
    case "Path":
      return probe(value.text) !== undefined;
    case "Identifier":
      return value.target !== undefined;
    case "Variable":
      return (value.read?.() ?? null) !== null;
    case "Arg":
      return flagValue(value) !== null;
    case "Stream":
      return value.open;
    case "Result":
      return value.checkStatus().status === 0;
    case "Regex":
      return raise("a Regex is neither true nor false", at, "to match it against text, write `$text =~ r/…/`");
    default:
      return true;
  }
}
