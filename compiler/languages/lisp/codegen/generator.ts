// Generates IR for expanded expressions. This base class handles locals, functions and built-ins; each subclass in
// `../targets/` decides how globals and constants are represented.

import * as ir from "../../../ir/builders.ts";
import type { Binding, CalleeSet, Constant, FunctionDefinition, Node, NodeOf } from "../../../ir/nodes.ts";
import { ANY, type TypeVariable } from "../../../ir/types.ts";
import type { Span } from "../../../source/source-file.ts";
import { wrongCount, type Arity, type Builtin } from "../../shared/builtin.ts";
import { EvalSource, LIBRARY } from "../syntax.ts";
import type { Dialect } from "./dialect.ts";
import type { GlobalName, Lambda, Local } from "./scope.ts";

/** A longer chain of binary calls would nest too deeply. */
const MAX_FOLDED_OPERANDS = 8;

/** A dialect with its built-ins. The expander implements this. */
export interface Lisp {
  dialect: Dialect;
  builtins: ReadonlyMap<string, Builtin>;
  /** Expands the `source` of a built-in that is written in Lisp. */
  expandBuiltin(builtin: Builtin): Lambda;
}

/** What some code can use when it runs. */
export interface Usage {
  read: Set<GlobalName>;
  written: Set<GlobalName>;
  builtins: Set<Builtin>;
  /** The constants that are not JavaScript primitives. */
  data: Set<object>;
  /** It captures a continuation that may be re-entered. */
  mayReenter: boolean;
}

export interface KnownFunction {
  binding: Binding;
  lambda: Lambda;
}

export abstract class CodeGenerator {
  /** Holds the hoisted constants and library functions. */
  readonly root: NodeOf<"block"> = { kind: "block", declares: [], body: [] };
  /** The possible callees that flow analysis cannot track. */
  readonly escaped: CalleeSet = ir.calleeSet();
  /** The program can inspect its globals, so documentation and parameter names must be kept. */
  hasReflection = false;
  /** Known only for a whole program. */
  programUsage: Usage | undefined;
  private readonly anyType: TypeVariable = { type: ANY };
  private readonly bindings = new Map<Local, Binding>();
  private readonly definitions = new Map<Lambda, FunctionDefinition>();
  private readonly hoisted = new Map<unknown, Binding>();
  private readonly siteParameters = new Map<FunctionDefinition, Binding>();
  private readonly functionBindings = new Map<Lambda, Binding>();
  /** The site parameter of the innermost function that is not hidden. */
  private callSite: Binding | undefined;

  constructor(readonly lisp: Lisp) {}

  abstract readGlobal(global: GlobalName, span: Span): Node;
  /** Reads a global without a check: the result is `undefined` if it is unbound. */
  abstract peekGlobal(global: GlobalName): Node;
  abstract writeGlobal(global: GlobalName, value: Node, span: Span, doc?: string): Node;
  /** The function that a global is known to hold whenever this code runs. */
  abstract knownFunctionIn(global: GlobalName): Builtin | KnownFunction | undefined;
  /** The program's table of globals, the runtime's `Globals`. */
  abstract globalTable(): Node;
  protected abstract objectConstant(value: object): Node;

  /** Lets a subclass record the use of a built-in, or replace its code. */
  useBuiltin(_builtin: Builtin, node: Node): Node {
    return node;
  }

  /** The site that a run-time error at `span` reports. */
  at(span: Span): Node {
    if (span.source instanceof EvalSource) return ir.literal(span.source.site);
    return span.source !== LIBRARY ? ir.site(span) : this.callSite ? ir.read(this.callSite) : ir.literal("");
  }

  /** The span, if a source map can point at it. */
  mappable(span: Span): Span | undefined {
    return span.source === LIBRARY || span.source instanceof EvalSource ? undefined : span;
  }

  constant(value: unknown): Node {
    return typeof value === "function" || (typeof value === "object" && value !== null)
      ? this.objectConstant(value)
      : ir.literal(value as Constant);
  }

  /** Reads a constant at the top of the program, which is built once for each `key`. */
  hoist(key: unknown, name: string, build: () => Node): Node {
    if (!this.hoisted.has(key)) this.hoisted.set(key, ir.hoist(this.root, name, build()));
    return ir.read(this.hoisted.get(key)!);
  }

  binding(local: Local): Binding {
    if (!this.bindings.has(local)) {
      // `gensym` makes names that start with `g;`, and the library's private names start with `%`.
      const { name } = local;
      this.bindings.set(local, /^g;|^%./.test(name) ? ir.temporary(name.replace(/^%|;.*/g, "")) : ir.variable(name));
    }
    return this.bindings.get(local)!;
  }

  /** The IR function for a lambda. It is empty until the lambda has been generated. */
  definitionOf(fn: Lambda): FunctionDefinition {
    if (!this.definitions.has(fn))
      this.definitions.set(fn, ir.definition([], undefined, { firstClass: true, countsDepth: true }));
    return this.definitions.get(fn)!;
  }

  /** The variable that `defineFunction` has put a function in. */
  bindingOfFunction(fn: Lambda): Binding {
    return this.functionBindings.get(fn)!;
  }

  /** The caller declares `binding`. */
  defineFunction(binding: Binding, fn: Lambda): Node {
    binding.definition = this.definitionOf(fn);
    this.functionBindings.set(fn, binding);
    return ir.define(binding, this.generateFunction(fn), this.mappable(fn.span));
  }

  closure(fn: Lambda): Node {
    if (!fn.body.callsItself) return this.asValue(ir.lambda(this.generateFunction(fn)), fn);
    const self = ir.temporary(fn.name || "self");
    return ir.block([this.defineFunction(self, fn), this.asValue(ir.read(self), fn)], [self]);
  }

  /** Uses a function other than by calling it. */
  asValue(value: Node, fn: Lambda): Node {
    this.markEscaping(this.definitionOf(fn), fn);
    return fn.decorate?.(value, this) ?? value;
  }

  /** Unknown callers can pass any types, and any number of arguments, so the function has to count them. */
  private markEscaping(definition: FunctionDefinition, { name, min, max }: Arity & { name: string }): void {
    definition.escapesTo = this.anyType;
    if (min === 0 && max === Infinity) return;
    const at = (): Node => ir.read(this.siteParameters.get(definition)!);
    definition.arity = { min, max, onMismatch: (count) => wrongCount(name, { min, max }, count, at()) };
  }

  private generateFunction(fn: Lambda): FunctionDefinition {
    const definition = this.definitionOf(fn);
    const [outer, at] = [this.callSite, ir.temporary("at")];
    this.siteParameters.set(definition, at);
    if (!fn.isHidden) this.callSite = at;
    definition.parameters = [at, ...fn.parameters.map((local) => this.binding(local))].map((binding) => ({ binding }));
    definition.rest = fn.rest && this.binding(fn.rest);
    definition.site = fn.isHidden || fn.span.source === LIBRARY ? undefined : at;
    definition.body = this.generateBody(fn);
    this.callSite = outer;
    return definition;
  }

  generateBody({ body, expr }: Lambda): Node {
    return body.hasReturn ? ir.labelled(body.exit, expr(this)) : expr(this);
  }

  /** A built-in that is written in Lisp. Its first use adds it to the program. */
  libraryFunction(builtin: Builtin): KnownFunction {
    const lambda = this.lisp.expandBuiltin(builtin);
    if (!this.functionBindings.has(lambda)) {
      const binding = ir.temporary(builtin.name.replace(/^%|^.*::/, ""));
      this.root.declares.push(binding);
      this.root.body.push(this.defineFunction(binding, lambda));
    }
    return { binding: this.bindingOfFunction(lambda), lambda };
  }

  builtinValue(builtin: Builtin): Node {
    if (builtin.makeValue) return this.hoist(builtin, "form", builtin.makeValue);
    if (builtin.variable) return this.callBuiltin(builtin, [], ir.literal(""));
    const decorate = (value: Node): Node => this.lisp.dialect.decorateBuiltin?.(value, builtin) ?? value;
    if (builtin.source) {
      const { binding, lambda } = this.libraryFunction(builtin);
      return this.useBuiltin(builtin, decorate(this.asValue(ir.read(binding), lambda)));
    }
    const { primitive } = builtin;
    return decorate(this.hoist(primitive, `call-${primitive!.name}`, () => this.wrapPrimitive(builtin)));
  }

  /** A function with the Lisps' calling convention that calls a built-in's primitive. */
  private wrapPrimitive(builtin: Builtin): Node {
    const at = ir.temporary("at");
    const fixed = Array.from({ length: builtin.fixed }, () => ir.temporary("argument"));
    const rest = builtin.max === Infinity ? ir.temporary("rest") : undefined;
    const args = (rest ? [...fixed, rest] : fixed).map((binding) => ir.read(binding));
    const parameters = [at, ...fixed].map((binding) => ({ binding }));
    const body = this.callPrimitive(builtin, args, ir.read(at));
    const wrapper = ir.definition(parameters, body, { rest, firstClass: true });
    this.siteParameters.set(wrapper, at);
    this.markEscaping(wrapper, builtin);
    return ir.lambda(wrapper);
  }

  /** Calls a built-in that has a primitive. The caller has checked the number of arguments. */
  callBuiltin(builtin: Builtin, args: Node[], at: Node): Node {
    const { binary, folds, fixed, max } = builtin;
    // `(+ "a" 1 (f))` must call `f` before it fails, so a chain needs later operands without effects.
    const canFold = folds && args.length > 2 && args.length <= MAX_FOLDED_OPERANDS && args.slice(2).every(isAtomic);
    if (binary && (args.length === 2 || canFold))
      return args.reduce((left, right) =>
        ir.apply(binary, [left, right, ...(binary.effect === "pure" ? [] : [{ ...at }])]),
      );
    const padded = Array.from({ length: fixed }, (_, index) => args[index] ?? ir.nothing());
    return this.callPrimitive(builtin, max === Infinity ? [...padded, ir.array(args.slice(fixed))] : padded, at);
  }

  private callPrimitive(builtin: Builtin, args: Node[], at: Node): Node {
    const primitive = builtin.primitive!;
    const table = builtin.reflects || builtin.compiles ? [this.globalTable()] : [];
    const site = primitive.effect === "pure" ? [] : [at];
    return this.useBuiltin(builtin, ir.apply(primitive, [...table, ...args, ...site]));
  }

  /** Finds or adds a global's cell: its entry in the table of globals. */
  declareCell(name: string): Node {
    return ir.apply(ir.sharedPrimitive("declareGlobal", "pure"), [this.globalTable(), ir.literal(name)]);
  }

  protected readCell(cell: Node): Node {
    return ir.apply(ir.sharedPrimitive("globalValue", "pure"), [cell]);
  }

  protected writeCell(cell: Node, value: Node, doc: string | undefined): Node {
    if (doc !== undefined) cell = ir.apply(ir.sharedPrimitive("documentGlobal", "pure"), [cell, ir.literal(doc)]);
    return ir.apply(ir.sharedPrimitive("setGlobal", "impure"), [cell, value]);
  }
}

function isAtomic({ kind }: Node): boolean {
  return kind === "literal" || kind === "read";
}
