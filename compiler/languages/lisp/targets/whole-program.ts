// A whole program, all of which is known before it runs. Its globals are JavaScript variables and functions, but for
// those that it finds by name.

import {
  apply,
  array,
  assign,
  block,
  definition,
  lambda,
  literal,
  nothing,
  uncheckedRead,
  read,
  sharedPrimitive,
  spread,
  temporary,
  variable,
} from "../../../ir/builders.ts";
import type { Binding, Export, Node } from "../../../ir/nodes.ts";
import { ANY } from "../../../ir/types.ts";
import type { Span } from "../../../source/source-file.ts";
import type { Unit } from "../../shared/front-end.ts";
import type { Builtin } from "../../shared/builtin.ts";
import { callValue } from "../codegen/expressions.ts";
import type { Outline, Reach, Step } from "./top-level.ts";
import type { Code, GlobalName, Lambda } from "../codegen/scope.ts";
import { Target, type Dialect } from "../codegen/generator.ts";

export interface Plan {
  outline: Outline;
  reach: Reach;
  /** The globals that can be found by name, each with the top-level form from which on that is so. */
  named?: Map<GlobalName, number>;
  /** Those can also be assigned by name. */
  assignedByName?: boolean;
  /** What they have to tell of themselves. */
  documentation?(global: GlobalName): string | undefined;
  /** What runs first, once the built-in globals have their values. */
  prologue?: Code;
  /** What to do with the value of each top-level form. */
  finish?(value: Node, form: number, target: Target): Node;
  /** For a library: its exports, and how the language holds data. */
  library?: { globals: GlobalName[]; shapes: Node };
}

export function lowerWhole(plan: Plan, dialect: Dialect): Unit {
  return new WholeProgram(plan, dialect).lower();
}

const CELL_VALUE = sharedPrimitive("globalValue", "pure");

class WholeProgram extends Target {
  private readonly variables = new Map<GlobalName, Binding>();
  private readonly cells = new Map<GlobalName, Binding>();
  private readonly declares: Binding[] = [];
  private readonly firstValues: Node[] = [];
  /** The site of each read of a variable, in case it needs a guard. */
  private readonly readSites = new Map<Node, Node>();
  private table: Binding | undefined;

  constructor(
    private readonly plan: Plan,
    dialect: Dialect,
  ) {
    super(dialect, { kind: "block", declares: [], body: [] });
    this.reach = plan.reach;
    this.documented = plan.documentation !== undefined;
    this.escaped.isAsync = plan.library !== undefined;
    for (const global of plan.named?.keys() ?? [])
      this.cells.set(global, this.outermost(temporary(`${global.name}-global`)));
  }

  lower(): Unit {
    const { outline, named, prologue, library } = this.plan;
    const forms = Array.from({ length: outline.forms + 1 }, () => ({ opening: [] as Node[], steps: [] as Step[] }));
    for (const step of outline.steps) forms[step.form].steps.push(step);
    for (const [global, form] of named ?? []) forms[global.builtin ? 0 : form].opening.push(this.openCell(global));
    const body = forms.flatMap(({ opening, steps }, index) => [
      ...opening,
      ...(index === 0 && prologue ? [prologue(this)] : []),
      ...this.lowerForm(steps),
    ]);
    const result = library ? this.exportsObject(library) : nothing();
    const table = this.table ? [assign(this.table, apply(sharedPrimitive("newGlobals", "pure"), []))] : [];
    // The helpers are inside too: some use the globals, of which each run of the script has its own.
    const steps = [...table, ...this.root.body, ...this.firstValues, ...body, result];
    const main = definition([], block(steps, [...this.root.declares, ...this.declares]));
    return { main, exports: library?.globals.map((global) => this.describe(global)) ?? [] };
  }

  globals(): Node {
    if (!this.table) this.root.declares.push((this.table = temporary("globals")));
    return read(this.table);
  }

  private outermost(binding: Binding): Binding {
    this.declares.push(binding);
    return binding;
  }

  private openCell(global: GlobalName): Node {
    const cell = apply(sharedPrimitive("declareGlobal", "pure"), [this.globals(), literal(global.name)]);
    const doc = this.plan.documentation?.(global);
    const first = global.builtin
      ? apply(sharedPrimitive("predefine", "pure"), [cell, this.builtinValue(global.builtin), literal(doc)])
      : cell;
    return assign(this.cells.get(global)!, first);
  }

  private lowerForm(steps: Step[]): Node[] {
    const { reach, finish } = this.plan;
    const functions: Node[] = [];
    const actions = steps.map((step) => {
      const { defines } = step.code;
      const fn = defines && this.functionIn(defines.global);
      if (!reach.steps.has(step)) return nothing();
      if (!defines || !fn) return step.code(this);
      functions.push(this.defineFunction(this.variableOf(defines.global), fn));
      const mirrored = this.cells.has(defines.global);
      return mirrored
        ? this.writeGlobal(defines.global, this.readGlobal(defines.global, defines.span), defines.span, defines.doc)
        : nothing();
    });
    if (steps.length === 0) return [];
    const whole = this.delimited(block(actions));
    return [...functions, finish?.(whole, steps[0].form, this) ?? whole];
  }

  private delimited(body: Node): Node {
    return this.plan.reach.captures && body.kind !== "literal" ? { kind: "delimit", body } : body;
  }

  private functionIn(global: GlobalName): Lambda | undefined {
    return this.plan.assignedByName && this.cells.has(global) ? undefined : this.plan.reach.functionIn(global);
  }

  private unchanged(global: GlobalName): Builtin | undefined {
    const changes = this.plan.reach.changes(global) || (this.plan.assignedByName && this.cells.has(global));
    return changes || global.builtin?.variable ? undefined : global.builtin;
  }

  private variableOf(global: GlobalName): Binding {
    if (this.variables.has(global)) return this.variables.get(global)!;
    const binding = variable(global.name);
    const fn = this.functionIn(global);
    // The library's own functions, which stand outside the program's, can assign a built-in.
    (global.builtin?.file && !fn ? this.root.declares : this.declares).push(binding);
    this.variables.set(global, binding);
    if (fn) binding.definition = this.definitionOf(fn);
    else if (global.builtin) this.firstValues.push(assign(binding, this.builtinValue(global.builtin)));
    else binding.guard = (value) => this.dialect.unbound(value, global.name, this.readSites.get(value)!);
    return binding;
  }

  calleeIn(global: GlobalName): Builtin | { binding: Binding; lambda: Lambda } | undefined {
    const fn = this.functionIn(global);
    return fn ? { binding: this.variableOf(global), lambda: fn } : this.unchanged(global);
  }

  readGlobal(global: GlobalName, span: Span): Node {
    const [fn, builtin] = [this.functionIn(global), this.unchanged(global)];
    if (builtin) return this.builtinValue(builtin);
    if (!fn && this.cells.has(global)) return this.dialect.unbound(this.peekGlobal(global), global.name, this.at(span));
    const value = read(this.variableOf(global), this.place(span));
    this.readSites.set(value, this.at(span));
    return fn ? this.asValue(value, fn) : value;
  }

  peekGlobal(global: GlobalName): Node {
    const [fn, builtin, cell] = [this.functionIn(global), this.unchanged(global), this.cells.get(global)];
    if (builtin) return this.builtinValue(builtin);
    if (cell) return apply(CELL_VALUE, [read(cell)]);
    if (fn) return this.asValue(read(this.variableOf(global)), fn);
    this.variableOf(global).type = ANY;
    return uncheckedRead(this.variableOf(global));
  }

  writeGlobal(global: GlobalName, value: Node, span: Span, doc?: string): Node {
    const cell = this.cells.get(global);
    if (!cell) return assign(this.variableOf(global), value, this.place(span));
    const documented =
      doc === undefined ? read(cell) : apply(sharedPrimitive("documentGlobal", "pure"), [read(cell), literal(doc)]);
    return apply(sharedPrimitive("setGlobal", "impure"), [documented, value]);
  }

  private exportsObject({ globals, shapes }: NonNullable<Plan["library"]>): Node {
    const pairs = globals.map((global) => {
      // Data may be too deep to cross.
      const defined = this.plan.outline.definitions.get(global)?.at(-1)?.code.defines;
      const at = defined && !defined.value.lambda ? [this.at(defined.span)] : [];
      return array([literal(global.name), this.peekGlobal(global), ...at]);
    });
    const [procedure, args] = [temporary("procedure", ANY), temporary("args", ANY)];
    const calling = this.delimited(callValue(this, read(procedure), [literal(""), spread(read(args))]));
    const caller = definition([{ binding: procedure }, { binding: args }], calling, { startedByRuntime: true });
    return apply(sharedPrimitive("definitionsToJs", "impure"), [array(pairs), shapes, lambda(caller)]);
  }

  private describe(global: GlobalName): Export {
    const { value, doc } = this.plan.outline.definitions.get(global)?.at(-1)?.code.defines ?? {};
    const fn = this.functionIn(global) && value!.lambda!;
    const parameter = (name: string, index: number): NonNullable<Export["signature"]>["parameters"][number] => {
      return { name: name.replace(/^[ %]/, ""), type: "unknown", optional: index >= fn!.min };
    };
    const signature = fn && {
      parameters: fn.parameters.map(({ name }, index) => parameter(name, index)),
      options: [],
      variadic: fn.rest !== undefined,
    };
    return { name: global.name, doc: doc?.trim(), signature };
  }
}
