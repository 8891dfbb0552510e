// Definitions, references, and the outline of a script.

import { basename } from "node:path";
import { Range, SymbolKind, type DocumentSymbol, type Location } from "vscode-languageserver";
import { readSourceFile } from "../../../compiler/driver/system/files.ts";
import { findScripts } from "../../../compiler/driver/system/find-scripts.ts";
import { decodeSource } from "../../../compiler/source/decode.ts";
import type { DefinitionKind } from "../../../compiler/source/symbol-index.ts";
import type { Named, Place } from "../analysis/analysis.ts";
import { placesOf, type View } from "./view.ts";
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
  const named = view.mentionAt(offset)?.named;
  if (named?.file) return [{ uri: view.workspace.uriOf(named.file), range: Range.create(0, 0, 0, 0) }];
  return named ? distinct(view.definitionsOf(named, offset).map(({ place }) => view.locationOf(place))) : [];
}

export async function referencesAt(view: View, offset: number, withDefinitions: boolean): Promise<Location[]> {
  const named = view.mentionAt(offset)?.named;
  if (!named) return [];
  const keyOf = (place: Place): string => JSON.stringify(view.locationOf(place));
  const keys = new Set(named.definitions.map(({ place }) => keyOf(place)));
  const homes = new Set(named.definitions.map(({ place }) => place.source.path));
  // Each analysis has its own object for a thing, so they are matched by where it is defined.
  const isSame = ({ definitions }: Named): boolean =>
    definitions.some(({ place }) => homes.has(place.source.path) && keys.has(keyOf(place)));
  const isLocal = named.definitions.every(({ visible, kind }) => visible && kind !== "flag");
  const scripts = [...view.workspace.scripts.values(), ...(isLocal ? [] : await closedUsers(view, homes))];
  const same = new Set([named, ...scripts.flatMap(({ names = [] }) => names.filter(isSame))]);
  const omitted = new Set(withDefinitions ? [] : view.definitionsOf(named, offset).map(({ place }) => keyOf(place)));
  const found = [...same].flatMap(placesOf).map((place) => view.locationOf(place));
  return distinct(found.filter((location) => !omitted.has(JSON.stringify(location))));
}

/** Analyses the scripts of the workspace that are not open, and that may include or import one of `paths`. */
function closedUsers({ workspace, script }: View, paths: Set<string>): Promise<Script[]> {
  const folders = new Set([...workspace.folders, workspace.folderOf(script.path)]);
  const others = [...folders]
    .flatMap((folder) => findScripts(folder, () => {}, MAX_ENTRIES))
    .flatMap((path) => unlessUnreadable(() => [decodeSource(path, path, readSourceFile(path)!.content)]));
  const users = new Set(paths);
  for (const used of users) for (const { path, text } of others) if (text.includes(basename(used))) users.add(path);
  return workspace.visit(others.filter(({ path }) => users.has(path) && !workspace.openAt(path)));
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
  const { names = [], path } = view.script;
  const definitions = names
    .flatMap((named) =>
      named.script === path ? view.definitionsOf(named) : named.definitions.filter(({ kind }) => kind === "function"),
    )
    .filter(({ place }) => place.source.path === path)
    .sort((one, other) => one.place.start - other.place.start);
  const outermost: DocumentSymbol[] = [];
  const open: { end: number; symbol: DocumentSymbol }[] = [];
  for (const { name, kind, usage, place, extent = place } of definitions) {
    const whole = { ...place, start: Math.min(extent.start, place.start), end: Math.max(extent.end, place.end) };
    const [range, selectionRange] = [view.rangeOf(whole), view.rangeOf(place)];
    const symbol: DocumentSymbol = { name, kind: KINDS[kind], detail: usage, range, selectionRange };
    while (open.length > 0 && open.at(-1)!.end < whole.end) open.pop();
    (open.length > 0 ? (open.at(-1)!.symbol.children ??= []) : outermost).push(symbol);
    if (KINDS[kind] === SymbolKind.Function) open.push({ end: whole.end, symbol });
  }
  return outermost;
}
