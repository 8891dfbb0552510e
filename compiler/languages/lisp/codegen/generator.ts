// What expanded code is being made into: part of a whole program, or a piece for a running one.

import { WholeFloat } from "../../../../runtime/index.ts";
import {
  apply,
  block,
  define,
  definition,
  hoist,
  labelled,
  lambda,
  literal,
  calleeSet,
  read,
  site,
  temporary,
  variable,
} from "../../../ir/builders.ts";
import type { Binding, Constant, FunctionDefinition, Node, NodeOf, CalleeSet } from "../../../ir/nodes.ts";
import { ANY, type TypeVariable } from "../../../ir/types.ts";
import type { Span } from "../../../source/source-file.ts";
import { wrongCount, type Arity, type Builtin } from "../../shared/builtin.ts";
import { commonDatum } from "./dialect.ts";
import { EvaluatedSource, LIBRARY } from "../syntax.ts";
import type { Reach } from "../targets/top-level.ts";
import type { Code, GlobalName, Lambda, Local } from "./scope.ts";

/** What the shared code has to know about a language. */
export interface Dialect {
  /** The value of a form that has none. */
  nothing: Code;
  /** What to call for a value in a call's first place. */
  callable(callee: Node, at: Node): Node;
  /** What `callable` gives for a value that is no function may keep its arguments. */
  callableKeeps?: boolean;
  /** A variable that may have no value, in which case `value` is undefined. */
  unbound(value: Node, name: string, at: Node): Node;
  /** Makes a value that is no JavaScript primitive. `inner` makes the values inside it. */
  datum(value: object, inner: (value: unknown) => Node): Node;
  /** Adds what the language keeps with a built-in function that is used as a value. */
  decorateBuiltin?(value: Node, builtin: Builtin): Node;
  /** The function that a built-in's `source` is. */
  libraryFunction(builtin: Builtin): Lambda;
}

export abstract class Target {
  /** The functions that can come from anywhere. */
  readonly escaped: CalleeSet = calleeSet();
  /** Functions have to be able to describe themselves. */
  documented = false;
  /** All that the program can use, where that is known. */
  reach: Reach | undefined;
  private readonly anything: TypeVariable = { type: ANY };
  private readonly bindings = new Map<Local, Binding>();
  private readonly definitions = new Map<Lambda, FunctionDefinition>();
  private readonly helpers = new Map<unknown, Binding>();
  private readonly sites = new Map<FunctionDefinition, Binding>();
  private readonly selves = new Map<Lambda, Binding>();
  /** The site parameter of the innermost function. */
  private caller: Binding | undefined;

  constructor(
    readonly dialect: Dialect,
    readonly root: NodeOf<"block">,
  ) {}

  abstract readGlobal(global: GlobalName, span: Span): Node;
  /** Gives `undefined` if it has no value. */
  abstract peekGlobal(global: GlobalName): Node;
  abstract writeGlobal(global: GlobalName, value: Node, span: Span, doc?: string): Node;
  /** What a global holds whenever this code can run, if that is a known function. */
  abstract calleeIn(global: GlobalName): Builtin | { binding: Binding; lambda: Lambda } | undefined;
  /** The program's `Globals`. */
  abstract globals(): Node;

  /** A chance to refuse a built-in, or to note its use. */
  admit(_builtin: Builtin, call: Node): Node {
    return call;
  }

  at(span: Span): Node {
    if (span.source instanceof EvaluatedSource) return literal(span.source.site);
    return span.source !== LIBRARY ? site(span) : this.caller ? read(this.caller) : literal("");
  }

  /** A span, if a source map can point at it. */
  place(span: Span): Span | undefined {
    return span.source === LIBRARY || span.source instanceof EvaluatedSource ? undefined : span;
  }

  constant(value: unknown): Node {
    return typeof value === "function" || (typeof value === "object" && value !== null)
      ? this.object(value)
      : literal(value as Constant);
  }

  protected object(value: object): Node {
    if (value instanceof WholeFloat) return commonDatum(value, (part) => this.constant(part))!;
    const inner = (part: unknown): Node =>
      typeof part === "object" && part !== null ? this.dialect.datum(part, inner) : this.constant(part);
    return this.helper(value, "name" in value ? `quoted-${String(value.name)}` : "datum", () =>
      this.dialect.datum(value, inner),
    );
  }

  /** A constant at the top of the program, made once for each `key`. */
  helper(key: unknown, name: string, make: () => Node): Node {
    if (!this.helpers.has(key)) this.helpers.set(key, hoist(this.root, name, make()));
    return read(this.helpers.get(key)!);
  }

  binding(local: Local): Binding {
    if (!this.bindings.has(local))
      this.bindings.set(
        local,
        /^g;|^%./.test(local.name) ? temporary(local.name.replace(/^%|;.*/g, "")) : variable(local.name),
      );
    return this.bindings.get(local)!;
  }

  definitionOf(fn: Lambda): FunctionDefinition {
    if (!this.definitions.has(fn))
      this.definitions.set(fn, definition([], undefined, { firstClass: true, countsDepth: true }));
    return this.definitions.get(fn)!;
  }

  /** The variable through which a function that is being made calls itself. */
  selfOf(fn: Lambda): Binding {
    return this.selves.get(fn)!;
  }

  /** Defines a function in `binding`, which the caller declares. */
  defineFunction(binding: Binding, fn: Lambda): Node {
    binding.definition = this.definitionOf(fn);
    this.selves.set(fn, binding);
    return define(binding, this.fill(fn), this.place(fn.span));
  }

  closure(fn: Lambda): Node {
    if (!fn.body.callsItself) return this.asValue(lambda(this.fill(fn)), fn);
    const self = temporary(fn.name || "self");
    return block([this.defineFunction(self, fn), this.asValue(read(self), fn)], [self]);
  }

  /** A function that is used other than by calling it can be given anything, and any number of things. */
  asValue(value: Node, fn: Lambda): Node {
    this.expose(this.definitionOf(fn), fn.name, fn);
    return fn.decorate?.(value, this) ?? value;
  }

  private expose(exposed: FunctionDefinition, name: string, { min, max }: Arity): void {
    exposed.escapesTo = this.anything;
    if (min === 0 && max === Infinity) return;
    const at = (): Node => read(this.sites.get(exposed)!);
    exposed.arity = { min, max, onMismatch: (count) => wrongCount(name, { min, max }, count, at()) };
  }

  private fill(fn: Lambda): FunctionDefinition {
    const filled = this.definitionOf(fn);
    const [outer, at] = [this.caller, temporary("at")];
    this.sites.set(filled, at);
    if (!fn.hidden) this.caller = at;
    filled.parameters = [at, ...fn.parameters.map((parameter) => this.binding(parameter))].map((binding) => ({
      binding,
    }));
    filled.rest = fn.rest && this.binding(fn.rest);
    filled.site = fn.hidden || fn.span.source === LIBRARY ? undefined : at;
    filled.body = this.bodyOf(fn);
    this.caller = outer;
    return filled;
  }

  bodyOf({ body, code }: Lambda): Node {
    return body.returns ? labelled(body.exit, code(this)) : code(this);
  }

  /** A built-in that is written in the language. It becomes part of the program when it is first used. */
  libraryFunction(builtin: Builtin): { binding: Binding; lambda: Lambda } {
    const fn = this.dialect.libraryFunction(builtin);
    if (!this.selves.has(fn)) {
      const binding = temporary(builtin.name.replace(/^%|^.*::/, ""));
      this.root.declares.push(binding);
      this.root.body.push(this.defineFunction(binding, fn));
    }
    return { binding: this.selfOf(fn), lambda: fn };
  }

  builtinValue(builtin: Builtin): Node {
    if (builtin.standIn) return this.helper(builtin, "form", builtin.standIn);
    if (builtin.variable) return this.callBuiltin(builtin, [], literal(""));
    const decorate = (value: Node): Node => this.dialect.decorateBuiltin?.(value, builtin) ?? value;
    if (builtin.source) {
      const { binding, lambda: fn } = this.libraryFunction(builtin);
      return this.admit(builtin, decorate(this.asValue(read(binding), fn)));
    }
    return decorate(this.helper(builtin.primitive, `call-${builtin.primitive!.name}`, () => this.wrapper(builtin)));
  }

  private wrapper(builtin: Builtin): Node {
    const at = temporary("at");
    const parameters = Array.from({ length: builtin.fixed }, () => temporary("argument"));
    const rest = builtin.max === Infinity ? temporary("rest") : undefined;
    const body = this.applyBuiltin(
      builtin,
      [...parameters, ...(rest ? [rest] : [])].map((each) => read(each)),
      read(at),
    );
    const wrapper = {
      ...definition(
        [at, ...parameters].map((binding) => ({ binding })),
        body,
      ),
      rest,
      firstClass: true,
    };
    this.sites.set(wrapper, at);
    this.expose(wrapper, builtin.name, builtin);
    return lambda(wrapper);
  }

  /** Calls a built-in that has a primitive, with a number of arguments that it takes. */
  callBuiltin(builtin: Builtin, args: Node[], at: Node): Node {
    const { binary, folds, fixed, max } = builtin;
    // A long chain would nest too deeply, and must not fail before all its operands have been evaluated.
    const pairwise =
      args.length === 2 || (folds && args.length > 2 && args.length <= 8 && args.slice(2).every(isSimple));
    if (binary && pairwise)
      return args.reduce((left, right) =>
        apply(binary, [left, right, ...(binary.effect === "pure" ? [] : [{ ...at }])]),
      );
    const given = Array.from({ length: fixed }, (_, index) => args[index] ?? literal(undefined));
    return this.applyBuiltin(
      builtin,
      max === Infinity ? [...given, { kind: "array", args: args.slice(fixed) }] : given,
      at,
    );
  }

  private applyBuiltin(builtin: Builtin, args: Node[], at: Node): Node {
    const primitive = builtin.primitive!;
    const all = [
      ...(builtin.reflects || builtin.compiles ? [this.globals()] : []),
      ...args,
      ...(primitive.effect === "pure" ? [] : [at]),
    ];
    return this.admit(builtin, apply(primitive, all));
  }
}

function isSimple({ kind }: Node): boolean {
  return kind === "literal" || kind === "read";
}
