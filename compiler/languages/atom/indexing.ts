// Filling the index for Atom, from the regions of `names.ts`. A name that only a caller binds has no definition here.

import { definition } from "../../ir/builders.ts";
import { commentBefore, type Definition, type SymbolIndex, type ScriptSymbol } from "../../source/symbol-index.ts";
import { textOf, type SourceFile, type Span } from "../../source/source-file.ts";
import type { Unit } from "../shared/front-end.ts";
import { BUILTINS } from "./builtins/index.ts";
import { Names, type Region } from "./storage-analysis.ts";
import { parseProgram } from "./parser/index.ts";
import { Salvager } from "./parser/error-recovery.ts";
import { childrenOf, type Expr, type ExprOf } from "./syntax.ts";

/** A region, while it is being gone through. */
interface Place {
  region: Region;
  outer: Place | undefined;
  /** Undefined for the top level. */
  span: Span | undefined;
  /** The names that it has bound so far. */
  bound: Set<string>;
  things: Map<string, ScriptSymbol>;
}

export function indexNames(source: SourceFile, index: SymbolIndex): Unit {
  const program = parseProgram(source, new Salvager(source));
  const names = new Names(program, false);
  new Indexer(index, source, names).visit(program, enter(names.top));
  return { main: definition(), exports: [] };
}

class Indexer {
  constructor(
    private readonly index: SymbolIndex,
    private readonly script: SourceFile,
    private readonly names: Names,
  ) {}

  visit(expr: Expr, place: Place): void {
    const region = this.names.regions.get(expr);
    const inner = region ? enter(region, place, expr.span) : place;
    if (expr.kind === "function") {
      const spans = namesAt(expr.span, expr.parameters);
      expr.parameters.forEach((name, at) => this.bind(inner, { name, kind: "parameter", span: spans[at] }));
    }
    if (expr.kind === "for") {
      this.visit(expr.items, place);
      this.bind(place, { name: expr.name, kind: "variable", span: namesAt(expr.span, [expr.name])[0] });
      return this.visit(expr.body, place);
    }
    for (const child of childrenOf(expr)) this.visit(child, inner);
    if (expr.kind === "assign") this.assign(expr, place);
    const builtin = this.builtinName(expr, place);
    if (builtin && BUILTINS.has(builtin)) this.index.builtin(builtin).uses.push(lastName(expr, builtin));
    else if (expr.kind === "name") this.find(expr.name, place)?.uses.push(expr.span);
  }

  private assign({ name, value, span: extent }: ExprOf<"assign">, place: Place): void {
    const common = { name, span: namesAt(extent, [name])[0], extent, doc: commentBefore(extent, "#") };
    if (value.kind !== "function")
      return this.bind(place, { ...common, kind: "variable", assignment: "at the top level" });
    const usage = `${name}(${value.parameters.join(", ")})`;
    this.bind(place, { ...common, kind: value.isMacro ? "macro" : "function", usage });
  }

  private bind(place: Place, defined: Definition): void {
    const { name, span } = defined;
    const thing = this.thingIn(place, name);
    place.bound.add(name);
    thing.definitions.push({ ...defined, visible: place.span && span.source.span(span.end, place.span.end) });
    if (place.outer) return;
    thing.script = this.script;
    this.index.exportsOf(this.script).set(name, thing);
  }

  private thingIn({ things }: Place, name: string): ScriptSymbol {
    if (!things.has(name)) things.set(name, this.index.symbolFor({}));
    return things.get(name)!;
  }

  /** The nearest binding that has been made, or else the nearest that is still to come. */
  private find(name: string, start: Place): ScriptSymbol | undefined {
    const places: Place[] = [];
    for (let place: Place | undefined = start; place; place = place.outer) places.push(place);
    const home = places.find(({ bound }) => bound.has(name)) ?? places.find(({ region }) => region.binds.has(name));
    return home && this.thingIn(home, name);
  }

  /** How `reference()` would call it, if it is a builtin or a module. */
  private builtinName(expr: Expr, place: Place): string | undefined {
    if (expr.kind === "name") return this.find(expr.name, place) ? undefined : expr.name;
    if (expr.kind !== "index" || expr.right.kind !== "constant") return undefined;
    const module = this.builtinName(expr.left, place);
    return module && `${module}@${String(expr.right.value)}`;
  }
}

function enter(region: Region, outer?: Place, span?: Span): Place {
  return { region, outer, span, bound: new Set(), things: new Map() };
}

/** The places of some names that come in this order at the start of an expression. */
function namesAt({ source, start }: Span, names: readonly string[]): Span[] {
  const p = new Salvager(source).moveTo(start);
  return names.map((name) => {
    let token = p.take();
    while (token.kind !== "end" && (token.kind !== "name" || token.text !== name)) token = p.take();
    return source.span(token.start, token.end);
  });
}

/** The place of `red` in `fmt@red`. */
function lastName({ span }: Expr, fullName: string): Span {
  const name = fullName.split("@").at(-1)!;
  return textOf(span).endsWith(name) ? span.source.span(span.end - name.length, span.end) : span;
}
