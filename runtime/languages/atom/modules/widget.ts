// Boxes of text. Every code point counts as one column.

import { checkLength, raise, splitLines, textLength, type Site } from "../../../index.ts";
import { asInteger, asString, type Value } from "../values/value.ts";

export function createWidget(title: Value, text: Value, columns: Value, lines: Value, at: Site): string {
  const [heading, content] = [title, text].map((value) => asString(value, "widget@create", at));
  const [width, height] = [columns, lines].map((value) => Number(asInteger(value, "widget@create", at)));
  if (width < 5 || height < 3) raise("a widget must be at least 5 wide and 3 high", at);
  checkLength(width * height, at);
  const spare = width - 2 - textLength(heading);
  if (spare < 0) raise(`the title does not fit in a widget that is ${width} wide`, at);

  const rows: string[][] = [[]];
  for (const char of content) if (char === "\n" || rows.at(-1)!.push(char) === width - 1) rows.push([]);
  while (rows.length < height - 2) rows.push([]);
  return [
    `┌${"─".repeat(Math.floor(spare / 2))}${heading}${"─".repeat(Math.ceil(spare / 2))}┐`,
    ...rows.map((row) => ` ${row.join("")}${" ".repeat(width - 1 - row.length)}`),
    `└${"─".repeat(width - 2)}┘`,
  ].join("\n");
}

export function addHorizontal(first: Value, others: Value[], at: Site): string {
  const widgets = [first, ...others].map((widget) => splitLines(asString(widget, "widget@add-horizontal", at)));
  if (widgets.some(({ length }) => length !== widgets[0].length)) raise("the widgets differ in height", at);
  return widgets[0].map((_, row) => `${widgets.map((lines) => lines[row]).join("")}\n`).join("");
}

export function addVertical(first: Value, others: Value[], at: Site): string {
  const widgets = [first, ...others].map((widget) => asString(widget, "widget@add-vertical", at).trim());
  if (widgets.includes("")) raise("a widget cannot be empty", at);
  const widths = new Set(widgets.map((widget) => textLength(splitLines(widget)[0])));
  return widths.size === 1 ? widgets.join("\n") : raise("the widgets differ in width", at);
}
