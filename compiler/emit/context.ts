// What emitting one module has to remember: names, imports and the lines that errors may need to show.

import type * as ES from "estree";
import type { Binding } from "../ir/nodes.ts";
import type { SourceFile, Span } from "../source/source-file.ts";
import * as es from "./javascript/estree.ts";
import { Scope, type Name } from "./javascript/names.ts";

/** A JavaScript block that is being filled. */
export interface Out {
  statements: ES.Statement[];
  scope: Scope;
}

export function inside({ scope }: Out): Out {
  return { statements: [], scope: new Scope(scope) };
}

export interface ContextOptions {
  /** The file whose sites need no name. Code that joins a running program has none. */
  entry: SourceFile | undefined;
  /** What errors at run time and the source map call a file. */
  nameOf(source: SourceFile): string;
  /** Nodes carry their places, for a source map. */
  located: boolean;
}

export class Context {
  readonly top: Out = { statements: [], scope: new Scope() };
  /** By module, and then by exported name. */
  readonly imports = new Map<string, Map<string, Name>>();
  /** The names that native JavaScript mentions. */
  readonly foreignNames = new Set<string>();
  readonly lines = new Map<string, string>();
  private readonly names = new Map<Binding, Name>();

  constructor(private readonly options: ContextOptions) {}

  declare(binding: Binding, out: Out): void {
    this.names.set(binding, out.scope.declare(binding.name, binding.generated));
  }

  use(binding: Binding, out: Out, span?: Span): ES.Identifier {
    const name = this.names.get(binding);
    if (!name) throw new Error(`${binding.name} is used outside its scope`);
    return this.locate(out.scope.use(name), span);
  }

  isUseOf(binding: Binding, node: ES.Node): boolean {
    return node.type === "Identifier" && this.names.get(binding)!.uses.lastIndexOf(node) >= 0;
  }

  isDeclared(binding: Binding): boolean {
    return this.names.has(binding);
  }

  /** Using an export of the runtime is what imports it. */
  runtime(module: string, exported: string, out: Out, span?: Span): ES.Identifier {
    if (!this.imports.has(module)) this.imports.set(module, new Map());
    const names = this.imports.get(module)!;
    if (!names.has(exported)) names.set(exported, this.top.scope.declare(exported.replace(/^\*/, ""), false));
    return this.locate(out.scope.use(names.get(exported)!), span);
  }

  locate<T extends ES.Node>(node: T, span: Span | undefined): T {
    if (!span || !this.options.located) return node;
    // astring hands only `start` to the source map, so the file has to travel in it.
    const start = { source: this.options.nameOf(span.source), ...span.source.position(span.start) };
    node.loc = { start, end: start };
    return node;
  }

  site({ source, start }: Span): string {
    const { line, column } = source.place(start);
    const key = source === this.options.entry ? String(line) : `${this.options.nameOf(source)}:${line}`;
    if (!this.lines.has(key)) this.lines.set(key, source.lineText(line));
    return `${key}:${column}`;
  }

  /** The runtime's `Listing`, once every site is known. */
  listing(): ES.Expression {
    const { entry, nameOf } = this.options;
    const lines = es.object(Array.from(this.lines, ([key, text]) => [key, es.constant(text)]));
    return es.object([
      ["file", es.constant(nameOf(entry!))],
      ["lines", lines],
    ]);
  }
}
