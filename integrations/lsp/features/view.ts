// Queries the symbol index for one open script, adjusting offsets for the edits made since its analysis.

import type { Location, Range } from "vscode-languageserver";
import { loadFrontEnd } from "../../../compiler/languages/index.ts";
import { languageOf, type Language } from "../../../compiler/source/languages.ts";
import type { DocEntry, FrontEnd } from "../../../compiler/languages/shared/front-end.ts";
import type { DefinitionData, SymbolData, SpanData, Source } from "../analysis/analysis.ts";
import { offsetMapper, Text } from "../workspace/text.ts";
import type { Script, Workspace } from "../workspace/workspace.ts";

/** One occurrence of a symbol in the script. */
interface Occurrence {
  symbol: SymbolData;
  start: number;
  end: number;
}

/** A name that is being written, with its qualifiers: `$a.b.c` has the owners `$a` and `b`. */
interface Word {
  start: number;
  end: number;
  /** The first is empty if the chain starts with something other than a name. */
  owners: string[];
}

/** The values of a definition's `assignment`, best first: a real declaration has none. */
const RANKS = [undefined, "at the top level", "in a function"];

export class View {
  /** The built-ins by name. */
  readonly reference: Map<string, DocEntry>;
  /** The scripts whose analyses cover this one, its own last. */
  private readonly scripts: Script[];
  private readonly versions = new Map<Source, { text: Text; shift: (offset: number) => number }>();

  private constructor(
    readonly workspace: Workspace,
    readonly script: Script,
    readonly language: Language,
    readonly frontEnd: FrontEnd,
  ) {
    this.reference = new Map(frontEnd.reference().map((entry) => [entry.name, entry]));
    this.scripts = [...workspace.includersOf(script), script];
  }

  static async of(workspace: Workspace, script: Script): Promise<View> {
    const language = script.language ?? languageOf(script.path, script.text.content);
    return new View(workspace, script, language, await loadFrontEnd(language));
  }

  private versionOf(source: Source): { text: Text; shift: (offset: number) => number } {
    if (!this.versions.has(source)) {
      const text = this.workspace.openAt(source.path)?.text ?? new Text(source.text);
      this.versions.set(source, { text, shift: offsetMapper(source.text, text.content) });
    }
    return this.versions.get(source)!;
  }

  rangeOf({ source, start, end }: SpanData): Range {
    const { text, shift } = this.versionOf(source);
    return text.range(shift(start), shift(end));
  }

  locationOf(span: SpanData): Location {
    return { uri: this.workspace.uriOf(span.source.path), range: this.rangeOf(span) };
  }

  /** The end is included, so that a cursor just after a name is in it. */
  private contains(span: SpanData | undefined, offset: number): boolean {
    if (span?.source.path !== this.script.path) return false;
    const { shift } = this.versionOf(span.source);
    return shift(span.start) <= offset && offset <= shift(span.end);
  }

  occurrenceAt(offset: number): Occurrence | undefined {
    for (const { symbols = [] } of this.scripts) {
      const found = symbols.flatMap((symbol) =>
        spansOf(symbol).flatMap((span) => (this.contains(span, offset) ? { symbol, span } : [])),
      );
      // Of `$a$b` or `import "x" as $x`, the one that starts last.
      const { symbol, span } = found.sort((one, other) => other.span.start - one.span.start)[0] ?? {};
      if (!span) continue;
      const { shift } = this.versionOf(span.source);
      return { symbol, start: shift(span.start), end: shift(span.end) };
    }
    const isBroken = this.script.analysis?.diagnostics.some(({ severity }) => severity === "error");
    return isBroken ? this.guessAt(offset) : undefined;
  }

  /** A statement with a syntax error is not indexed, so a name in it is resolved by what is in scope there. */
  private guessAt(offset: number): Occurrence | undefined {
    const { start, end, owners } = this.wordAt(offset);
    const chain = [...owners, this.script.text.content.slice(start, end)];
    const builtin = chain.join(this.frontEnd.naming.separator);
    const symbol = this.resolve(chain, offset) ?? (this.reference.has(builtin) ? builtinSymbol(builtin) : undefined);
    return symbol && { symbol, start, end };
  }

  wordAt(offset: number): Word {
    const { content } = this.script.text;
    const { character, separator } = this.frontEnd.naming;
    const startOf = (from: number): number => {
      while (character.test(content.charAt(from - 1))) from--;
      return from;
    };
    const word: Word = { start: startOf(offset), end: offset, owners: [] };
    while (character.test(content.charAt(word.end))) word.end++;
    for (let at = word.start; separator && word.owners[0] !== "" && content[at - 1] === separator;) {
      const end = at - 1;
      word.owners.unshift(content.slice((at = startOf(end)), end));
    }
    return word;
  }

  /** Resolves a name and its chain of members in the scope at an offset. */
  resolve([first, ...keys]: string[], offset: number): SymbolData | undefined {
    return keys.reduce((owner, key) => owner?.members.get(key), this.visibleAt(offset).get(first)?.symbol);
  }

  /** The script's own names that can be used at an offset. */
  visibleAt(offset: number): Map<string, { symbol: SymbolData; definition: DefinitionData }> {
    const all = this.scripts.toReversed().flatMap(({ symbols = [], path }) => {
      // A file that is imported does not see the importer's names, though one that is included does.
      const isIncluded = symbols.some(({ script, definitions }) => {
        return script === path && definitions.some(({ span }) => span.source.path === this.script.path);
      });
      const isImported = !isIncluded && symbols.some(({ script }) => script === this.script.path);
      if (isImported && path !== this.script.path) return [];
      return symbols.flatMap((symbol) =>
        symbol.definitions.flatMap((definition) =>
          (definition.visible ? this.contains(definition.visible, offset) : symbol.script === path)
            ? { symbol, definition }
            : [],
        ),
      );
    });
    const depth = ({ definition }: (typeof all)[number]): number => definition.visible?.start ?? -1;
    return new Map(all.sort((one, other) => depth(one) - depth(other)).map((each) => [each.definition.name, each]));
  }

  /** The definitions to show for an occurrence at an offset. */
  definitionsOf({ definitions }: SymbolData, offset: number = -1): DefinitionData[] {
    const near = definitions.filter(
      ({ visible, span }) => visible && (this.contains(visible, offset) || this.contains(span, offset)),
    );
    const candidates = near.length > 0 ? near : definitions;
    const best = RANKS.find((rank) => candidates.some(({ assignment }) => assignment === rank));
    const found = candidates.filter(({ assignment }) => assignment === best);
    // The spellings of a flag have one declaration.
    return best || found[0]?.kind === "flag" ? found.slice(0, 1) : found;
  }
}

export function spansOf({ definitions, uses }: SymbolData): SpanData[] {
  return [...definitions.map(({ span }) => span), ...uses];
}

function builtinSymbol(name: string): SymbolData {
  const unknown = { script: undefined, file: undefined, type: undefined, builtinMembers: undefined };
  return { ...unknown, builtins: [name], definitions: [], uses: [], members: new Map() };
}
