// Definitions, references, and the outline of a script.

import { basename } from "node:path";
import { Range, SymbolKind, type DocumentSymbol, type Location } from "vscode-languageserver";
import { readSourceFile } from "../../../compiler/driver/system/files.ts";
import { findScripts } from "../../../compiler/driver/system/find-scripts.ts";
import { decodeSource } from "../../../compiler/source/decode.ts";
import type { DefinitionKind } from "../../../compiler/source/symbol-index.ts";
import type { SymbolData, SpanData } from "../analysis/analysis.ts";
import { spansOf, type View } from "./view.ts";
import type { Script } from "../workspace/workspace.ts";

/** How much of a folder is searched for references: it may be the home folder. */
const MAX_ENTRIES = 20_000;

const KINDS: Record<DefinitionKind, SymbolKind> = {
  function: SymbolKind.Function,
  macro: SymbolKind.Function,
  variable: SymbolKind.Variable,
  parameter: SymbolKind.Variable,
  flag: SymbolKind.Property,
  member: SymbolKind.Field,
  module: SymbolKind.Module,
};

export function definitionsAt(view: View, offset: number): Location[] {
  const symbol = view.occurrenceAt(offset)?.symbol;
  if (symbol?.file) return [{ uri: view.workspace.uriOf(symbol.file), range: Range.create(0, 0, 0, 0) }];
  return symbol ? distinct(view.definitionsOf(symbol, offset).map(({ span }) => view.locationOf(span))) : [];
}

export async function referencesAt(view: View, offset: number, withDefinitions: boolean): Promise<Location[]> {
  const symbol = view.occurrenceAt(offset)?.symbol;
  if (!symbol) return [];
  const keyOf = (span: SpanData): string => JSON.stringify(view.locationOf(span));
  const keys = new Set(symbol.definitions.map(({ span }) => keyOf(span)));
  const definingFiles = new Set(symbol.definitions.map(({ span }) => span.source.path));
  // Each analysis has its own object for a symbol, so symbols are matched by where they are defined.
  const isSame = ({ definitions }: SymbolData): boolean =>
    definitions.some(({ span }) => definingFiles.has(span.source.path) && keys.has(keyOf(span)));
  const isLocal = symbol.definitions.every(({ visible, kind }) => visible && kind !== "flag");
  const closed = isLocal ? [] : await analyseClosedDependents(view, definingFiles);
  const scripts = [...view.workspace.scripts.values(), ...closed];
  const same = new Set([symbol, ...scripts.flatMap(({ symbols = [] }) => symbols.filter(isSame))]);
  const omitted = new Set(withDefinitions ? [] : view.definitionsOf(symbol, offset).map(({ span }) => keyOf(span)));
  const found = [...same].flatMap(spansOf).map((span) => view.locationOf(span));
  return distinct(found.filter((location) => !omitted.has(JSON.stringify(location))));
}

/** Analyses the scripts of the workspace that are not open, and that may include or import one of `paths`. */
function analyseClosedDependents({ workspace, script }: View, paths: Set<string>): Promise<Script[]> {
  const folders = new Set([...workspace.folders, workspace.folderOf(script.path)]);
  const others = [...folders]
    .flatMap((folder) => findScripts(folder, () => {}, MAX_ENTRIES))
    .flatMap((path) => unlessUnreadable(() => [decodeSource(path, path, readSourceFile(path)!.content)]));
  const dependents = new Set(paths);
  for (const used of dependents)
    for (const { path, text } of others) if (text.includes(basename(used))) dependents.add(path);
  return workspace.analyseClosed(others.filter(({ path }) => dependents.has(path) && !workspace.openAt(path)));
}

function unlessUnreadable<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function distinct(locations: Location[]): Location[] {
  return [...new Map(locations.map((location) => [JSON.stringify(location), location])).values()].sort(
    (one, other) =>
      one.uri.localeCompare(other.uri) ||
      one.range.start.line - other.range.start.line ||
      one.range.start.character - other.range.start.character,
  );
}

/** The script's globals and functions, each inside the function that defines it. */
export function symbolsOf(view: View): DocumentSymbol[] {
  const { symbols = [], path } = view.script;
  const definitions = symbols
    .flatMap((symbol) =>
      symbol.script === path
        ? view.definitionsOf(symbol)
        : symbol.definitions.filter(({ kind }) => kind === "function"),
    )
    .filter(({ span }) => span.source.path === path)
    .sort((one, other) => one.span.start - other.span.start);
  const outermost: DocumentSymbol[] = [];
  const open: { end: number; symbol: DocumentSymbol }[] = [];
  for (const { name, kind, usage, span, extent = span } of definitions) {
    const whole = { ...span, start: Math.min(extent.start, span.start), end: Math.max(extent.end, span.end) };
    const [range, selectionRange] = [view.rangeOf(whole), view.rangeOf(span)];
    const symbol: DocumentSymbol = { name, kind: KINDS[kind], detail: usage, range, selectionRange };
    while (open.length > 0 && open.at(-1)!.end < whole.end) open.pop();
    (open.length > 0 ? (open.at(-1)!.symbol.children ??= []) : outermost).push(symbol);
    if (KINDS[kind] === SymbolKind.Function) open.push({ end: whole.end, symbol });
  }
  return outermost;
}
