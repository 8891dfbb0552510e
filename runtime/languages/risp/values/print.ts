// Prints Risp's values, and describes them for conversion to and from JavaScript.

import {
  Foreign,
  listOf,
  Pair,
  positional,
  printLine,
  properItems,
  Sym,
  type Procedure,
  type ValueAdapter,
  type Site,
} from "../../../index.ts";

const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t" };

function showAtom(value: unknown): string {
  if (typeof value === "number") return positional(value);
  if (typeof value === "string") return `"${value.replace(/["\\\n\t]/g, (char) => ESCAPES[char])}"`;
  if (typeof value === "function") return (value as Procedure).kind ? "Function {}" : "Lambda {}";
  if (value instanceof Sym) return value.name;
  return value === null ? "()" : String(value instanceof Foreign ? value.value : value);
}

/** Uses an explicit stack, so a list may have any depth. A cycle through a car or a cdr prints as `...`. */
export function show(value: unknown): string {
  /** The pairs that are being printed. */
  const open = new Set<Pair>();
  const lists: Pair[][] = [];
  let text = "";
  for (let next = value; ;) {
    if (next instanceof Pair && !open.has(next)) {
      lists.push([next]);
      open.add(next);
      text += "(";
      next = next.car;
      continue;
    }
    text += next instanceof Pair ? "..." : showAtom(next);
    for (;;) {
      const list = lists.at(-1);
      if (!list) return text;
      const { cdr } = list.at(-1)!;
      if (cdr instanceof Pair && !open.has(cdr)) {
        list.push(cdr);
        open.add(cdr);
        text += " ";
        next = cdr.car;
        break;
      }
      text += cdr === null ? ")" : cdr instanceof Pair ? " ...)" : ` . ${showAtom(cdr)})`;
      for (const pair of lists.pop()!) open.delete(pair);
    }
  }
}

export function printValue(value: unknown, at: Site): void {
  printLine(show(value), at);
}

export const ADAPTER: ValueAdapter = {
  onlyDoubles: true,
  items: (value) => (value instanceof Pair ? (properItems(value) ?? [value.car, value.cdr]) : undefined),
  text: (value) => (value instanceof Sym ? value.name : undefined),
  list: (items) => listOf(items),
  table: (entries) => listOf(entries.map((entry) => listOf(entry))),
};
