// Where a program defines and uses its names, for the language server. A front end fills the index as it resolves
// names, and identifies each symbol by an object of its own, such as a binding. An ordinary compilation has no index.
//
// This index is all that the front ends share for editors. Each fills it in its own way, since their scoping has nothing
// in common: Delish's is static, Atom's falls back on the caller, and a Lisp's is known only after macro expansion.
// Error recovery differs likewise: Delish resumes at a statement, Atom at a token and a Lisp at a top-level form.

import type { SourceFile, Span } from "./source-file.ts";

export type DefinitionKind = "function" | "macro" | "variable" | "parameter" | "flag" | "member" | "module";

export interface Definition {
  name: string;
  kind: DefinitionKind;
  /** The name itself. */
  span: Span;
  /** The whole of the definition. */
  extent?: Span;
  /** The scope of a local. */
  visible?: Span;
  usage?: string;
  doc?: string;
  /**
   * An assignment serves as the definition only if there is no declaration. The first at the top level is preferred.
   */
  assignment?: "at the top level" | "in a function";
}

/** A variable, function, macro, module or member. */
export class ScriptSymbol {
  readonly definitions: Definition[] = [];
  readonly uses: Span[] = [];
  /** The symbols that can follow it and its language's member separator. */
  readonly members = new Map<string, ScriptSymbol>();
  /** For a global: the script in which it is visible, together with that script's includes. */
  script: SourceFile | undefined;
  /** The entries of `reference()` that it may be. */
  builtins: string[] = [];
  /** The entries of `reference()` that can be its members, if its type is known. */
  builtinMembers: string[] | undefined;
  type: string | undefined;
  /** For the path in an include or import: the file that it resolves to. */
  file: SourceFile | undefined;
}

export class SymbolIndex {
  /** Callbacks to run once the whole program has been read. */
  readonly pending: (() => void)[] = [];
  /** The symbols that each script exports. */
  private readonly exports = new Map<SourceFile, Map<string, ScriptSymbol>>();
  private readonly symbols = new Map<object | string, ScriptSymbol>();

  all(): Set<ScriptSymbol> {
    return new Set(this.symbols.values());
  }

  symbolFor(identity: object | string): ScriptSymbol {
    if (!this.symbols.has(identity)) this.symbols.set(identity, new ScriptSymbol());
    return this.symbols.get(identity)!;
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

  /** Records that `span` is a path to `file`. */
  link(span: Span, file: SourceFile): void {
    Object.assign(this.symbolFor(file), { file }).uses.push(span);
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
