// Lowers a program that is known in full before it runs. Globals become JavaScript variables and functions, except that
// one which the program can look up by name gets a cell in the table of globals.

import { itemsAndTail, Pair, Sym, WholeFloat } from "../../../../runtime/index.ts";
import * as ir from "../../../ir/builders.ts";
import type { Binding, Export, Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Builtin } from "../../shared/builtin.ts";
import type { Unit } from "../../shared/front-end.ts";
import { callIndirect } from "../codegen/expressions.ts";
import { CodeGenerator, type KnownFunction } from "../codegen/generator.ts";
import type { Expr, GlobalName, Lambda } from "../codegen/scope.ts";
import { StagingRequired } from "./staged.ts";
import type { Reachability, Statement } from "./top-level.ts";

interface Library {
  exported: GlobalName[];
  /** The runtime's `ValueAdapter`, which marshals the language's data for JavaScript. */
  adapter: Node;
}

interface Options {
  /** Present if the program uses reflection. */
  reflection?: {
    /** The globals that it can look up by name. */
    globals: Set<GlobalName>;
    /** The index of the first top-level form that can see a global. By default all can. */
    visibleFrom?(global: GlobalName): number;
    canAssign?: boolean;
  };
  /** Runs first, once the built-in globals have their values. */
  prologue?: Expr;
  /** Consumes the value of each top-level form. */
  wrapForm?(value: Node, formIndex: number, gen: CodeGenerator): Node;
  library?: Library;
}

export function lowerWholeProgram(reachable: Reachability, options: Options): Unit {
  return new ProgramGenerator(reachable, options).lower();
}

class ProgramGenerator extends CodeGenerator {
  private readonly variables = new Map<GlobalName, Binding>();
  private readonly cells = new Map<GlobalName, Binding>();
  private readonly declares: Binding[] = [];
  /** Initialise the variables of the built-ins that the script reassigns. */
  private readonly initialisers: Node[] = [];
  /** The site of each read of a variable, in case a later pass finds that it needs a check. */
  private readonly readSites = new Map<Node, Node>();
  private table: Binding | undefined;

  constructor(
    private readonly reachable: Reachability,
    private readonly options: Options,
  ) {
    super(reachable.topLevel.lisp);
    this.programUsage = reachable;
    this.hasReflection = options.reflection !== undefined;
    this.escaped.isAsync = options.library !== undefined;
    for (const global of options.reflection?.globals ?? []) {
      const cell = ir.temporary(`${global.name}-global`);
      this.declares.push(cell);
      this.cells.set(global, cell);
    }
  }

  lower(): Unit {
    const { reflection, prologue, library } = this.options;
    const { topLevel } = this.reachable;
    const newForm = (): { cells: Node[]; statements: Statement[] } => ({ cells: [], statements: [] });
    const forms = Array.from({ length: topLevel.formCount + 1 }, newForm);
    for (const statement of topLevel.statements) forms[statement.formIndex].statements.push(statement);
    for (const global of this.cells.keys())
      forms[global.builtin ? 0 : (reflection!.visibleFrom?.(global) ?? 0)].cells.push(this.initialiseCell(global));
    const body = forms.flatMap(({ cells, statements }, index) => [
      ...cells,
      ...(index === 0 && prologue ? [prologue(this)] : []),
      ...this.lowerForm(statements),
    ]);
    const result = library ? this.lowerExports(library) : ir.nothing();
    const table = this.table ? [ir.assign(this.table, ir.apply(ir.sharedPrimitive("newGlobals", "pure"), []))] : [];
    // The hoisted code goes inside `main` too: some of it uses globals, and each run of the script has its own.
    const steps = [...table, ...this.root.body, ...this.initialisers, ...body, result];
    const main = ir.definition([], ir.block(steps, [...this.root.declares, ...this.declares]));
    return { main, exports: library?.exported.map((global) => this.describeExport(global)) ?? [] };
  }

  globalTable(): Node {
    if (!this.table) this.root.declares.push((this.table = ir.temporary("globals")));
    return ir.read(this.table);
  }

  private initialiseCell(global: GlobalName): Node {
    const { name, builtin } = global;
    let cell = this.declareCell(name);
    if (builtin) {
      const doc = ir.literal(this.lisp.dialect.documentation(builtin));
      cell = ir.apply(ir.sharedPrimitive("predefine", "pure"), [cell, this.builtinValue(builtin), doc]);
    }
    return ir.assign(this.cells.get(global)!, cell);
  }

  private lowerForm(statements: Statement[]): Node[] {
    if (statements.length === 0) return [];
    const functions: Node[] = [];
    const nodes = statements.map((statement) => {
      if (!this.reachable.statements.has(statement)) return ir.nothing();
      const { defines } = statement.expr;
      const fn = defines && this.lambdaIn(defines.global);
      if (!fn) return statement.expr(this);
      const { global, span, doc } = defines;
      functions.push(this.defineFunction(this.variableOf(global), fn));
      // Calls go straight to the function, and its cell holds a copy for reflection.
      return this.cells.has(global) ? this.writeGlobal(global, this.readGlobal(global, span), span, doc) : ir.nothing();
    });
    const value = this.delimit(ir.block(nodes));
    return [...functions, this.options.wrapForm?.(value, statements[0].formIndex, this) ?? value];
  }

  /** Ends the continuations that `body` captures. */
  private delimit(body: Node): Node {
    return this.reachable.mayReenter && body.kind !== "literal" ? { kind: "delimit", body } : body;
  }

  private isAssignableByName(global: GlobalName): boolean {
    return this.options.reflection?.canAssign === true && this.cells.has(global);
  }

  /** The script's function that a global always holds. */
  private lambdaIn(global: GlobalName): Lambda | undefined {
    return this.isAssignableByName(global) ? undefined : this.reachable.knownFunctionIn(global);
  }

  /** The built-in function that a global always holds. */
  private builtinIn(global: GlobalName): Builtin | undefined {
    const mayChange = this.reachable.isAssigned(global) || this.isAssignableByName(global);
    return mayChange || global.builtin?.variable ? undefined : global.builtin;
  }

  private variableOf(global: GlobalName): Binding {
    if (this.variables.has(global)) return this.variables.get(global)!;
    const binding = ir.variable(global.name);
    const fn = this.lambdaIn(global);
    // A hoisted library function can assign a global of its built-in file, so that is declared with the hoisted code.
    (global.builtin?.file && !fn ? this.root.declares : this.declares).push(binding);
    this.variables.set(global, binding);
    if (fn) binding.definition = this.definitionOf(fn);
    else if (global.builtin) this.initialisers.push(ir.assign(binding, this.builtinValue(global.builtin)));
    else binding.guard = (value) => this.lisp.dialect.checkBound(value, global.name, this.readSites.get(value)!);
    return binding;
  }

  knownFunctionIn(global: GlobalName): Builtin | KnownFunction | undefined {
    const lambda = this.lambdaIn(global);
    return lambda ? { binding: this.variableOf(global), lambda } : this.builtinIn(global);
  }

  readGlobal(global: GlobalName, span: Span): Node {
    const [fn, builtin] = [this.lambdaIn(global), this.builtinIn(global)];
    if (builtin) return this.builtinValue(builtin);
    if (!fn && this.cells.has(global))
      return this.lisp.dialect.checkBound(this.peekGlobal(global), global.name, this.at(span));
    const value = ir.read(this.variableOf(global), this.mappable(span));
    this.readSites.set(value, this.at(span));
    return fn ? this.asValue(value, fn) : value;
  }

  peekGlobal(global: GlobalName): Node {
    const [fn, builtin, cell] = [this.lambdaIn(global), this.builtinIn(global), this.cells.get(global)];
    if (builtin) return this.builtinValue(builtin);
    if (cell) return this.readCell(ir.read(cell));
    if (fn) return this.asValue(ir.read(this.variableOf(global)), fn);
    this.variableOf(global).type = ANY;
    return ir.uncheckedRead(this.variableOf(global));
  }

  writeGlobal(global: GlobalName, value: Node, span: Span, doc?: string): Node {
    const cell = this.cells.get(global);
    if (cell) return this.writeCell(ir.read(cell), value, doc);
    return ir.assign(this.variableOf(global), value, this.mappable(span));
  }

  protected objectConstant(value: object): Node {
    if (value instanceof WholeFloat) return this.buildObject(value);
    return this.hoist(value, "name" in value ? `quoted-${String(value.name)}` : "datum", () => this.buildObject(value));
  }

  /** Code that rebuilds a constant at run time. */
  private buildObject(value: object): Node {
    const build = (element: unknown): Node =>
      typeof element === "object" && element !== null ? this.buildObject(element) : this.constant(element);
    const own = this.lisp.dialect.buildConstant?.(value, build);
    if (own) return own;
    if (value instanceof Sym) return ir.apply(ir.sharedPrimitive("symbol", "pure"), [ir.literal(value.name)]);
    if (value instanceof WholeFloat) return ir.apply(ir.sharedPrimitive("float", "pure"), [ir.literal(value.value)]);
    // A macro has put a value with no literal form, such as a function, into its expansion.
    if (!(value instanceof Pair)) throw new StagingRequired();
    const { items, tail } = itemsAndTail(value);
    const args = [ir.array(items.map(build)), ...(tail === null ? [] : [build(tail)])];
    return ir.apply(ir.sharedPrimitive("listOf", "pure"), args);
  }

  private lowerExports({ exported, adapter }: Library): Node {
    const entries = exported.map((global) => {
      // Marshalling fails on data that is nested too deeply, and the error needs a site.
      const defined = this.reachable.topLevel.lastDefinitionOf(global);
      const at = defined && !defined.value.lambda ? [this.at(defined.span)] : [];
      return ir.array([ir.literal(global.name), this.peekGlobal(global), ...at]);
    });
    const [procedure, args] = [ir.temporary("procedure", ANY), ir.temporary("args", ANY)];
    const body = this.delimit(callIndirect(this, ir.read(procedure), [ir.literal(""), ir.spread(ir.read(args))]));
    const caller = ir.definition([{ binding: procedure }, { binding: args }], body, { startedByRuntime: true });
    return ir.apply(ir.sharedPrimitive("definitionsToJs", "impure"), [ir.array(entries), adapter, ir.lambda(caller)]);
  }

  private describeExport(global: GlobalName): Export {
    const fn = this.lambdaIn(global);
    const signature: Export["signature"] = fn && {
      parameters: fn.parameters.map(({ name }, index) => {
        return { name: name.replace(/^[ %]/, ""), type: "unknown", optional: index >= fn.min };
      }),
      options: [],
      variadic: fn.rest !== undefined,
    };
    return { name: global.name, doc: this.reachable.topLevel.lastDefinitionOf(global)?.doc?.trim(), signature };
  }
}
