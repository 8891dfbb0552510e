// Fills the symbol index from the regions of `storage-analysis.ts`. A name that only a caller binds has no definition.

import { definition } from "../../ir/builders.ts";
import { commentBefore, type Definition, type SymbolIndex, type ScriptSymbol } from "../../source/symbol-index.ts";
import { textOf, type SourceFile, type Span } from "../../source/source-file.ts";
import type { Unit } from "../shared/front-end.ts";
import { BUILTINS } from "./builtins/index.ts";
import { StorageAnalysis, type Region } from "./storage-analysis.ts";
import { parseProgram } from "./parser/index.ts";
import { RecoveringScanner } from "./parser/error-recovery.ts";
import { childrenOf, type Expr, type ExprOf } from "./syntax.ts";

/** A region during the traversal. */
interface IndexScope {
  region: Region;
  outer: IndexScope | undefined;
  /** Undefined for the top level. */
  span: Span | undefined;
  /** The names that it has bound so far. */
  bound: Set<string>;
  symbols: Map<string, ScriptSymbol>;
}

export function indexNames(source: SourceFile, index: SymbolIndex): Unit {
  const program = parseProgram(source, new RecoveringScanner(source));
  const storage = new StorageAnalysis(program, false);
  new Indexer(index, source, storage).visit(program, enter(storage.top));
  return { main: definition(), exports: [] };
}

class Indexer {
  constructor(
    private readonly index: SymbolIndex,
    private readonly script: SourceFile,
    private readonly storage: StorageAnalysis,
  ) {}

  visit(expr: Expr, scope: IndexScope): void {
    const region = this.storage.regions.get(expr);
    const inner = region ? enter(region, scope, expr.span) : scope;
    if (expr.kind === "function") {
      const spans = findNameSpans(expr.span, expr.parameters);
      expr.parameters.forEach((name, at) => this.bind(inner, { name, kind: "parameter", span: spans[at] }));
    }
    if (expr.kind === "for") {
      this.visit(expr.items, scope);
      this.bind(scope, { name: expr.name, kind: "variable", span: findNameSpans(expr.span, [expr.name])[0] });
      return this.visit(expr.body, scope);
    }
    for (const child of childrenOf(expr)) this.visit(child, inner);
    if (expr.kind === "assign") this.assign(expr, scope);
    const builtin = this.builtinName(expr, scope);
    if (builtin && BUILTINS.has(builtin)) this.index.builtin(builtin).uses.push(lastNameSpan(expr, builtin));
    else if (expr.kind === "name") this.find(expr.name, scope)?.uses.push(expr.span);
  }

  private assign({ name, value, span: extent }: ExprOf<"assign">, scope: IndexScope): void {
    const common = { name, span: findNameSpans(extent, [name])[0], extent, doc: commentBefore(extent, "#") };
    if (value.kind !== "function")
      return this.bind(scope, { ...common, kind: "variable", assignment: "at the top level" });
    const usage = `${name}(${value.parameters.join(", ")})`;
    this.bind(scope, { ...common, kind: value.isMacro ? "macro" : "function", usage });
  }

  private bind(scope: IndexScope, defined: Definition): void {
    const { name, span } = defined;
    const symbol = this.symbolIn(scope, name);
    scope.bound.add(name);
    symbol.definitions.push({ ...defined, visible: scope.span && span.source.span(span.end, scope.span.end) });
    if (scope.outer) return;
    symbol.script = this.script;
    this.index.exportsOf(this.script).set(name, symbol);
  }

  private symbolIn({ symbols }: IndexScope, name: string): ScriptSymbol {
    if (!symbols.has(name)) symbols.set(name, this.index.symbolFor({}));
    return symbols.get(name)!;
  }

  /** The innermost binding made so far, or else the innermost that comes later. */
  private find(name: string, start: IndexScope): ScriptSymbol | undefined {
    const scopes: IndexScope[] = [];
    for (let scope: IndexScope | undefined = start; scope; scope = scope.outer) scopes.push(scope);
    const owner = scopes.find(({ bound }) => bound.has(name)) ?? scopes.find(({ region }) => region.binds.has(name));
    return owner && this.symbolIn(owner, name);
  }

  /** The name that an expression would have in `reference()`, if it is a built-in or a module. */
  private builtinName(expr: Expr, scope: IndexScope): string | undefined {
    if (expr.kind === "name") return this.find(expr.name, scope) ? undefined : expr.name;
    if (expr.kind !== "index" || expr.right.kind !== "constant") return undefined;
    const module = this.builtinName(expr.left, scope);
    return module && `${module}@${String(expr.right.value)}`;
  }
}

function enter(region: Region, outer?: IndexScope, span?: Span): IndexScope {
  return { region, outer, span, bound: new Set(), symbols: new Map() };
}

/** Finds the spans of names that occur in this order at the start of an expression. The syntax tree lacks them. */
function findNameSpans({ source, start }: Span, names: readonly string[]): Span[] {
  const p = new RecoveringScanner(source).moveTo(start);
  return names.map((name) => {
    let token = p.take();
    while (token.kind !== "end" && (token.kind !== "name" || token.text !== name)) token = p.take();
    return source.span(token.start, token.end);
  });
}

/** The span of `red` in `fmt@red`. */
function lastNameSpan({ span }: Expr, fullName: string): Span {
  const name = fullName.split("@").at(-1)!;
  return textOf(span).endsWith(name) ? span.source.span(span.end - name.length, span.end) : span;
}
