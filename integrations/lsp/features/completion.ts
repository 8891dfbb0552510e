// The names that can be written at the cursor. The editor narrows them down by what has been typed.

import { CompletionItemKind as Kind, type CompletionItem, type MarkupKind } from "vscode-languageserver";
import type { DocEntry } from "../../../compiler/languages/shared/front-end.ts";
import type { DefinitionKind } from "../../../compiler/source/symbol-index.ts";
import type { DefinitionData, SymbolData } from "../analysis/analysis.ts";
import { describeBuiltins, describeOwn, signatureOf, render, type Paragraph } from "./hover.ts";
import type { View } from "./view.ts";

interface Candidate extends Pick<CompletionItem, "label" | "kind" | "detail"> {
  paragraphs?: Paragraph[];
}

const KINDS: Record<DefinitionKind, Kind> = {
  function: Kind.Function,
  macro: Kind.Function,
  variable: Kind.Variable,
  parameter: Kind.Variable,
  flag: Kind.Variable,
  member: Kind.Field,
  module: Kind.Module,
};

/** `trigger` is the character that made the editor ask, if any. */
export function completionsAt(view: View, offset: number, markup: MarkupKind, trigger?: string): CompletionItem[] {
  const { start, owners } = view.wordAt(offset);
  const { text } = view.script;
  // The trigger characters are those of all languages, so this one may mean nothing here.
  if (trigger && owners.length === 0 && (start === offset || !view.frontEnd.naming.separator)) return [];
  const items = owners.length > 0 ? completeMember(view, owners, start) : completeName(view, start);
  const range = text.range(start, offset);
  const distinct = new Map<string, Candidate>();
  for (const item of items) if (!distinct.has(item.label)) distinct.set(item.label, item);
  return Array.from(distinct.values(), ({ paragraphs, ...item }) => {
    const documentation = paragraphs && render(view, paragraphs, markup);
    return { ...item, documentation, textEdit: { range, newText: item.label } };
  });
}

function completeName(view: View, offset: number): Candidate[] {
  const own = Array.from(view.visibleAt(offset).values(), ({ symbol, definition }) => {
    return ownItem(
      symbol,
      definition.visible || definition.kind === "flag" ? definition : view.definitionsOf(symbol).at(-1)!,
    );
  });
  const keywords = view.frontEnd.keywords().map((label): Candidate => {
    const entry = view.reference.get(label);
    return { ...(entry && builtinItem(label, [entry])), label, kind: Kind.Keyword };
  });
  return [...own, ...keywords, ...builtinsUnder(view, [])];
}

function completeMember(view: View, owners: string[], offset: number): Candidate[] {
  const owner = view.resolve(owners, offset);
  const qualified = owner ? [] : builtinsUnder(view, owners);
  if (qualified.length > 0) return qualified;
  const { naming } = view.frontEnd;
  // Only a variable or a bracketed expression has members. `./x` and `a.txt` are file names.
  const beforeChain = view.script.text.content.charAt(offset - owners.join(".").length - 2);
  const follows = owners[0] === "" ? /[)\]]/.test(beforeChain) : view.resolve([owners[0]], offset);
  if (!follows) return [];
  const own = Array.from(owner?.members ?? []).flatMap(([label, member]) => {
    const definition = view.definitionsOf(member).at(-1);
    return definition ? { ...ownItem(member, definition), label } : [];
  });
  if (own.length > 0 && owner!.definitions[0].kind === "module") return own;
  const byMember = new Map<string, DocEntry[]>();
  for (const name of owner?.builtinMembers ?? naming.members?.map(({ name }) => name) ?? []) {
    const label = name.split(naming.separator!).at(-1)!;
    byMember.set(label, [...(byMember.get(label) ?? []), view.reference.get(name)!]);
  }
  return [...own, ...Array.from(byMember, ([label, entries]) => builtinItem(label, entries))];
}

/** The built-ins, and the modules or types of built-ins, whose names start with `owners`. */
function builtinsUnder(view: View, owners: string[]): Candidate[] {
  const { separator } = view.frontEnd.naming;
  return [...view.reference.values()].flatMap((entry) => {
    const parts = separator ? entry.name.split(separator) : [entry.name];
    const label = parts[owners.length];
    if (!label || owners.some((owner, index) => owner !== parts[index])) return [];
    return parts.length > owners.length + 1 ? { label, kind: Kind.Module } : builtinItem(label, [entry]);
  });
}

function ownItem(symbol: SymbolData, definition: DefinitionData): Candidate {
  const paragraphs = definition.doc ? describeOwn(symbol, definition) : undefined;
  return { label: definition.name, kind: KINDS[definition.kind], detail: signatureOf(symbol, definition), paragraphs };
}

function builtinItem(label: string, entries: DocEntry[]): Candidate {
  const [{ name, usage }] = entries;
  const kind = usage === name && entries[0].returnType === "" ? Kind.Constant : Kind.Function;
  return { label, kind, detail: usage, paragraphs: describeBuiltins(entries) };
}
