// The names that can be written at the cursor. The editor narrows them down by what has been typed.

import { CompletionItemKind as Kind, type CompletionItem, type MarkupKind } from "vscode-languageserver";
import type { DocEntry } from "../../../compiler/languages/shared/front-end.ts";
import type { DefinitionKind } from "../../../compiler/source/symbol-index.ts";
import type { Defined, Named } from "../analysis/analysis.ts";
import { describeBuiltins, describeOwn, headingOf, render, type Paragraph } from "./hover.ts";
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

/** `trigger` is the character whose typing has made the editor ask. */
export function completionsAt(view: View, offset: number, markup: MarkupKind, trigger?: string): CompletionItem[] {
  const { start, owners } = view.wordAt(offset);
  const { text } = view.script;
  // The characters that trigger are those of all the languages.
  if (trigger && owners.length === 0 && (start === offset || !view.frontEnd.naming.separator)) return [];
  const items = owners.length > 0 ? members(view, owners, start) : names(view, start);
  const range = text.range(start, offset);
  const distinct = new Map<string, Candidate>();
  for (const item of items) if (!distinct.has(item.label)) distinct.set(item.label, item);
  return Array.from(distinct.values(), ({ paragraphs, ...item }) => {
    const documentation = paragraphs && render(view, paragraphs, markup);
    return { ...item, documentation, textEdit: { range, newText: item.label } };
  });
}

function names(view: View, offset: number): Candidate[] {
  const own = Array.from(view.visibleAt(offset).values(), ({ named, defined }) => {
    return ownItem(named, defined.visible || defined.kind === "flag" ? defined : view.definitionsOf(named).at(-1)!);
  });
  const keywords = view.frontEnd.keywords().map((label): Candidate => {
    const entry = view.reference.get(label);
    return { ...(entry && builtinItem(label, [entry])), label, kind: Kind.Keyword };
  });
  return [...own, ...keywords, ...builtinsUnder(view, [])];
}

function members(view: View, owners: string[], offset: number): Candidate[] {
  const owner = view.resolve(owners, offset);
  const qualified = owner ? [] : builtinsUnder(view, owners);
  if (qualified.length > 0) return qualified;
  const { naming } = view.frontEnd;
  // Only the result of something can have members, and in `./x` or `a.txt` there is none.
  const beforeChain = view.script.text.content.charAt(offset - owners.join(".").length - 2);
  const follows = owners[0] === "" ? /[)\]]/.test(beforeChain) : view.resolve([owners[0]], offset);
  if (!follows) return [];
  const own = Array.from(owner?.members ?? []).flatMap(([label, member]) => {
    const defined = view.definitionsOf(member).at(-1);
    return defined ? { ...ownItem(member, defined), label } : [];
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

function ownItem(named: Named, defined: Defined): Candidate {
  const paragraphs = defined.doc ? describeOwn(named, defined) : undefined;
  return { label: defined.name, kind: KINDS[defined.kind], detail: headingOf(named, defined), paragraphs };
}

function builtinItem(label: string, entries: DocEntry[]): Candidate {
  const [{ name, usage }] = entries;
  const kind = usage === name && entries[0].returnType === "" ? Kind.Constant : Kind.Function;
  return { label, kind, detail: usage, paragraphs: describeBuiltins(entries) };
}
