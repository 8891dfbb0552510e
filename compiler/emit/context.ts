// The state of one module's emission: variable names, imports, and the source lines that error reports may show.

import type * as ES from "estree";
import type { Binding } from "../ir/nodes.ts";
import type { SourceFile, Span } from "../source/source-file.ts";
import * as es from "./javascript/estree.ts";
import { Scope, type Name } from "./javascript/names.ts";

/** The JavaScript block that statements are being appended to. */
export interface JsBlock {
  statements: ES.Statement[];
  scope: Scope;
}

export function nestedBlock({ scope }: JsBlock): JsBlock {
  return { statements: [], scope: new Scope(scope) };
}

/** Where a node's value goes. `early` marks a return that is not at the end of its function. */
export type Destination =
  { to: "return"; early?: boolean } | { to: "discard" } | { to: "assign"; target(out: JsBlock): ES.Identifier };

export const RETURN: Destination = { to: "return" };
export const DISCARD: Destination = { to: "discard" };

export interface ContextOptions {
  /** The main file, whose sites omit the file name. A fragment has none. */
  entry: SourceFile | undefined;
  /** A file's name in run-time errors and in the source map. */
  nameOf(source: SourceFile): string;
  /** Attach source locations to nodes, for a source map. */
  located: boolean;
}

export class Context {
  readonly top: JsBlock = { statements: [], scope: new Scope() };
  /** By module, and then by exported name. */
  readonly imports = new Map<string, Map<string, Name>>();
  /** The identifiers in embedded JavaScript, which top-level names must not shadow. */
  readonly foreignNames = new Set<string>();
  /** The text of each line that has a site, by `line` or `file:line`. */
  readonly lines = new Map<string, string>();
  private readonly names = new Map<Binding, Name>();

  constructor(private readonly options: ContextOptions) {}

  declare(binding: Binding, out: JsBlock): void {
    this.names.set(binding, out.scope.declare(binding.name, binding.generated));
  }

  /** An IR block is flattened into the enclosing JavaScript block, so its variables are declared there. */
  declareAll(bindings: Binding[], out: JsBlock): void {
    for (const binding of bindings) this.declare(binding, out);
    const uninitialised = bindings.filter(({ initializer, definition }) => !initializer && !definition);
    const ids = uninitialised.map((binding) => this.use(binding, out));
    if (ids.length > 0) out.statements.push(es.declaration("let", ids));
  }

  use(binding: Binding, out: JsBlock, span?: Span): ES.Identifier {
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

  /** Refers to an export of the runtime, and imports it on first use. */
  runtime(module: string, exported: string, out: JsBlock, span?: Span): ES.Identifier {
    if (!this.imports.has(module)) this.imports.set(module, new Map());
    const names = this.imports.get(module)!;
    if (!names.has(exported)) names.set(exported, this.top.scope.declare(exported.replace(/^\*/, ""), false));
    return this.locate(out.scope.use(names.get(exported)!), span);
  }

  /** Each name that is imported from a module, in order, with the identifier that it is bound to. */
  importsFrom(module: string): [exported: string, local: ES.Identifier][] {
    const names = this.imports.get(module)!;
    return [...names.keys()].sort().map((name) => [name, this.top.scope.use(names.get(name)!)]);
  }

  locate<T extends ES.Node>(node: T, span: Span | undefined): T {
    if (!span || !this.options.located) return node;
    // astring passes only `start` to the source map, so the file name has to be part of it.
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

  /** Builds the runtime's `Listing`. Call it after every site has been emitted. */
  listing(): ES.Expression {
    const { entry, nameOf } = this.options;
    const lines = es.object(Array.from(this.lines, ([key, text]) => [key, es.constant(text)]));
    return es.object([
      ["file", es.constant(nameOf(entry!))],
      ["lines", lines],
    ]);
  }
}
