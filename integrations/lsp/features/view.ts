// Asking the index about one open script, as its text is now.

import type { Location, Range } from "vscode-languageserver";
import { loadFrontEnd } from "../../../compiler/languages/index.ts";
import { languageOf, type Language } from "../../../compiler/source/languages.ts";
import type { DocEntry, FrontEnd } from "../../../compiler/languages/shared/front-end.ts";
import type { Defined, Named, Place, Source } from "../analysis/analysis.ts";
import { shifting, Text } from "../workspace/text.ts";
import type { Script, Workspace } from "../workspace/workspace.ts";

/** A name in the script, and what it means. */
export interface Mention {
  named: Named;
  start: number;
  end: number;
}

/** A name that is being written, with what stands before its separator: `$a.b.c` has the owners `$a` and `b`. */
export interface Word {
  start: number;
  end: number;
  /** The first is empty if the chain starts with something other than a name. */
  owners: string[];
}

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
    this.scripts = [...workspace.wholesOf(script), script];
  }

  static async of(workspace: Workspace, script: Script): Promise<View> {
    const language = script.language ?? languageOf(script.path, script.text.content);
    return new View(workspace, script, language, await loadFrontEnd(language));
  }

  private versionOf(source: Source): { text: Text; shift: (offset: number) => number } {
    if (!this.versions.has(source)) {
      const text = this.workspace.openAt(source.path)?.text ?? new Text(source.text);
      this.versions.set(source, { text, shift: shifting(source.text, text.content) });
    }
    return this.versions.get(source)!;
  }

  rangeOf({ source, start, end }: Place): Range {
    const { text, shift } = this.versionOf(source);
    return text.range(shift(start), shift(end));
  }

  locationOf(place: Place): Location {
    return { uri: this.workspace.uriOf(place.source.path), range: this.rangeOf(place) };
  }

  /** The cursor also counts as in a name when it is just after it. */
  private holds(place: Place | undefined, offset: number): boolean {
    if (place?.source.path !== this.script.path) return false;
    const { shift } = this.versionOf(place.source);
    return shift(place.start) <= offset && offset <= shift(place.end);
  }

  mentionAt(offset: number): Mention | undefined {
    for (const { names = [] } of this.scripts) {
      const found = names.flatMap((named) =>
        placesOf(named).flatMap((place) => (this.holds(place, offset) ? { named, place } : [])),
      );
      // Of `$a$b` or `import "x" as $x`, the one that starts last.
      const { named, place } = found.sort((one, other) => other.place.start - one.place.start)[0] ?? {};
      if (!place) continue;
      const { shift } = this.versionOf(place.source);
      return { named, start: shift(place.start), end: shift(place.end) };
    }
    const isBroken = this.script.analysis?.diagnostics.some(({ severity }) => severity === "error");
    return isBroken ? this.guessAt(offset) : undefined;
  }

  /** The index has nothing of a statement that cannot be parsed, so there a name means what it would in its place. */
  private guessAt(offset: number): Mention | undefined {
    const { start, end, owners } = this.wordAt(offset);
    const chain = [...owners, this.script.text.content.slice(start, end)];
    const builtin = chain.join(this.frontEnd.naming.separator);
    const named = this.resolve(chain, offset) ?? (this.reference.has(builtin) ? builtinNamed(builtin) : undefined);
    return named && { named, start, end };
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

  /** What a name and its members mean at an offset. */
  resolve([first, ...keys]: string[], offset: number): Named | undefined {
    return keys.reduce((owner, key) => owner?.members.get(key), this.visibleAt(offset).get(first)?.named);
  }

  /** The script's own names that can be used at an offset. */
  visibleAt(offset: number): Map<string, { named: Named; defined: Defined }> {
    const all = this.scripts.toReversed().flatMap(({ names = [], path }) => {
      // A file that is imported does not see the importer's names, though one that is included does.
      const isIncluded = names.some(({ script, definitions }) => {
        return script === path && definitions.some(({ place }) => place.source.path === this.script.path);
      });
      const isApart = !isIncluded && names.some(({ script }) => script === this.script.path);
      if (isApart && path !== this.script.path) return [];
      return names.flatMap((named) =>
        named.definitions.flatMap((defined) =>
          (defined.visible ? this.holds(defined.visible, offset) : named.script === path) ? { named, defined } : [],
        ),
      );
    });
    const depth = ({ defined }: (typeof all)[number]): number => defined.visible?.start ?? -1;
    return new Map(all.sort((one, other) => depth(one) - depth(other)).map((each) => [each.defined.name, each]));
  }

  /** The definitions to show for a mention at an offset. */
  definitionsOf({ definitions }: Named, offset: number = -1): Defined[] {
    const near = definitions.filter(
      ({ visible, place }) => visible && (this.holds(visible, offset) || this.holds(place, offset)),
    );
    const candidates = near.length > 0 ? near : definitions;
    const best = RANKS.find((rank) => candidates.some(({ assignment }) => assignment === rank));
    const found = candidates.filter(({ assignment }) => assignment === best);
    // The spellings of a flag have one declaration.
    return best || found[0]?.kind === "flag" ? found.slice(0, 1) : found;
  }
}

export function placesOf({ definitions, uses }: Named): Place[] {
  return [...definitions.map(({ place }) => place), ...uses];
}

function builtinNamed(name: string): Named {
  const unknown = { script: undefined, file: undefined, type: undefined, builtinMembers: undefined };
  return { ...unknown, builtins: [name], definitions: [], uses: [], members: new Map() };
}
