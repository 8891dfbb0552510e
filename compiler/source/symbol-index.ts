// Where a program defines and uses its names, for an editor. A front end fills the index as it resolves them, and knows
// each thing by an object of its own, such as a binding. An ordinary compilation has no index.

import type { SourceFile, Span } from "./source-file.ts";

export type DefinitionKind = "function" | "macro" | "variable" | "parameter" | "flag" | "member" | "module";

export interface Definition {
  name: string;
  kind: DefinitionKind;
  /** The name itself. */
  span: Span;
  /** The whole of the definition. */
  extent?: Span;
  /** Where a local can be named. */
  visible?: Span;
  usage?: string;
  doc?: string;
  /** An assignment counts as the definition only for want of a declaration, and the first at the top level is best. */
  assignment?: "at the top level" | "in a function";
}

/** What is known of one variable, function or the like. */
export class ScriptSymbol {
  readonly definitions: Definition[] = [];
  readonly uses: Span[] = [];
  /** The things that can be named after it and its language's separator. */
  readonly members = new Map<string, ScriptSymbol>();
  /** For a global: the script, with all that it includes, that can name it. */
  script: SourceFile | undefined;
  /** The entries of `reference()` that it may be. */
  builtins: string[] = [];
  /** The entries of `reference()` that can be its members, if its type is known. */
  builtinMembers: string[] | undefined;
  type: string | undefined;
  /** It is the name of this file. */
  file: SourceFile | undefined;
}

export class SymbolIndex {
  /** Where each block of statements is, for a syntax tree that does not keep that. Inner ones come first. */
  readonly blocks = new Map<readonly object[], Span>();
  /** What has to wait until the whole program has been lowered and its types inferred. */
  readonly pending: (() => void)[] = [];
  /** What each script gives to one that imports it. */
  private readonly exports = new Map<SourceFile, Map<string, ScriptSymbol>>();
  private readonly symbols = new Map<object | string, ScriptSymbol>();
  /** What each thing that has been united with another is now a part of. */
  private readonly wholes = new Map<ScriptSymbol, ScriptSymbol>();

  all(): Set<ScriptSymbol> {
    return new Set([...this.symbols.values()].filter((symbolFor) => !this.wholes.has(symbolFor)));
  }

  symbolFor(identity: object | string): ScriptSymbol {
    if (!this.symbols.has(identity)) this.symbols.set(identity, new ScriptSymbol());
    let symbolFor = this.symbols.get(identity)!;
    while (this.wholes.has(symbolFor)) symbolFor = this.wholes.get(symbolFor)!;
    return symbolFor;
  }

  builtin(...names: string[]): ScriptSymbol {
    return Object.assign(this.symbolFor(names.join(" ")), { builtins: names });
  }

  member(owner: ScriptSymbol, name: string): ScriptSymbol {
    if (!owner.members.has(name)) owner.members.set(name, this.symbolFor({}));
    return owner.members.get(name)!;
  }

  exportsOf(script: SourceFile): Map<string, ScriptSymbol> {
    if (!this.exports.has(script)) this.exports.set(script, new Map());
    return this.exports.get(script)!;
  }

  /** Notes that `span` names a file. */
  link(span: Span, file: SourceFile): void {
    Object.assign(this.symbolFor(file), { file }).uses.push(span);
  }

  /** Notes that what the compiler keeps apart is one thing to the script. */
  unite(identity: object, original: object): void {
    const [part, whole] = [this.symbolFor(identity), this.symbolFor(original)];
    if (part === whole) return;
    for (const definition of part.definitions) whole.definitions.push(definition);
    for (const use of part.uses) whole.uses.push(use);
    this.wholes.set(part, whole);
  }
}

/** The lines directly above a definition that hold only a comment, if the definition starts its line. */
export function commentBefore({ source, start }: Span, marker: "#" | ";"): string | undefined {
  const { line, column } = source.position(start);
  if (source.lineText(line).slice(0, column).trim() !== "") return undefined;
  const comment = new RegExp(`^\\s*${marker}+(?!!) ?(.*)`);
  const lines: string[] = [];
  for (let above = line - 1, found; above > 0 && (found = comment.exec(source.lineText(above))); above--)
    lines.push(found[1]);
  return lines.reverse().join("\n").trim() || undefined;
}
