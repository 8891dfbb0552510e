// Describes a symbol, for hovering and for the documentation of completions.

import type { Hover, MarkupContent, MarkupKind } from "vscode-languageserver";
import type { DocEntry } from "../../../compiler/languages/shared/front-end.ts";
import type { DefinitionData, SymbolData } from "../analysis/analysis.ts";
import type { View } from "./view.ts";

/** Prose, or text to be shown as it is: `code` is in the script's language. */
export type Paragraph = string | { code: string } | { output: string };

export function hoverAt(view: View, offset: number, markup: MarkupKind): Hover | undefined {
  const occurrence = view.occurrenceAt(offset);
  if (!occurrence) return undefined;
  const { symbol, start, end } = occurrence;
  const definition = view.definitionsOf(symbol, offset).at(-1);
  const entries = symbol.builtins.flatMap((name) => view.reference.get(name) ?? []);
  if (!definition && entries.length === 0) return undefined;
  const paragraphs = definition ? describeOwn(symbol, definition) : describeBuiltins(entries);
  return { contents: render(view, paragraphs, markup), range: view.script.text.range(start, end) };
}

export function signatureOf({ type }: SymbolData, { name, usage }: DefinitionData): string {
  return usage ?? (type ? `${name}: ${type}` : name);
}

export function describeOwn(symbol: SymbolData, definition: DefinitionData): Paragraph[] {
  return [{ code: signatureOf(symbol, definition) }, definition.doc ?? ""];
}

export function describeBuiltins(entries: DocEntry[]): Paragraph[] {
  return entries.flatMap(({ usage, returnType, doc, example }) => [
    { code: returnType ? `${usage}  ->  ${returnType}` : usage },
    doc,
    ...(example ? [{ code: example[0] }, "prints", { output: example[1] }] : []),
  ]);
}

export function render({ language }: View, paragraphs: Paragraph[], kind: MarkupKind): MarkupContent {
  const texts = paragraphs.map((paragraph) => {
    if (typeof paragraph === "string") return paragraph;
    const [label, text] = "code" in paragraph ? [language.name, paragraph.code] : ["text", paragraph.output];
    return kind === "markdown" ? ["```" + label, text, "```"].join("\n") : text;
  });
  return { kind, value: texts.filter(Boolean).join("\n\n") };
}
