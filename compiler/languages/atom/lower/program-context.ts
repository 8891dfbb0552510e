// The state that all the code of one Atom program shares (constants, cells and built-ins used as values), and the
// builders for calls of Atom's runtime.

import type * as Library from "../../../../runtime/languages/atom/index.ts";
import * as ir from "../../../ir/builders.ts";
import type { Binding, FunctionDefinition, Node, NodeOf, CalleeSet } from "../../../ir/nodes.ts";
import { ANY, BOOLEAN, isSubtype, type TypeVariable } from "../../../ir/types.ts";
import { wrongCount, type Arity } from "../../shared/builtin.ts";
import type { AtomBuiltin } from "../builtins/declare.ts";
import { BUILTINS, MODULES } from "../builtins/index.ts";
import type { StorageAnalysis } from "../storage-analysis.ts";
import type { Expr } from "../syntax.ts";
import type { Scope } from "./scope.ts";

export const library = ir.primitivesOf<typeof Library>(`${ir.RUNTIME}/atom`);

type LibraryExport = keyof typeof Library;

/** The traits of a primitive that returns a boolean and lets no operand escape. */
export const PREDICATE = { returnType: BOOLEAN, functions: "inspected" } as const;

export function callLibrary(name: LibraryExport, ...args: Node[]): Node {
  return ir.apply(library(name, "impure"), args);
}

/** Calls a pure runtime function that returns its first operand, or a replacement for it. */
function passThrough(name: LibraryExport, ...args: Node[]): Node {
  return ir.apply(library(name, "pure", { functions: "passed on" }), args);
}

/** Checks that a value is a boolean, unless its type proves so. */
export function asCondition(value: Node, at: Node): Node {
  const check = library("asTest", "impure", PREDICATE);
  return ir.byType("test", [value], BOOLEAN, (typed) =>
    isSubtype(typed.type!, BOOLEAN) ? typed : ir.apply(check, [typed, at]),
  );
}

export function listOf(items: Node): Node {
  return ir.apply(ir.sharedPrimitive("seq", "pure"), [items]);
}

export class ProgramContext {
  /** The escaped functions, which any indirect call may reach. */
  readonly escaped: CalleeSet = ir.calleeSet();
  /** The variables that hold the program's constants, and the code that initialises them before its first statement. */
  readonly constantVariables: Binding[] = [];
  readonly prologue: Node[] = [];
  private readonly anyType: TypeVariable = { type: ANY };
  private readonly constants = new Map<string, Binding>();

  /**
   * `lowerExpr` is passed in because calls and functions, which it imports, need it too. `makeScopes` builds the code
   * for the runtime's `Scopes`.
   */
  constructor(
    readonly storage: StorageAnalysis,
    private readonly root: NodeOf<"block">,
    readonly lowerExpr: (scope: Scope, expr: Expr, discarded: boolean) => Node,
    private readonly makeScopes: () => Node = () => callLibrary("newScopes"),
  ) {}

  /** Reads a value that is created once for each run of the program. */
  private once(key: string, name: string, make: () => Node): Node {
    if (!this.constants.has(key)) {
      const [value, binding] = [make(), ir.temporary(name)];
      this.constants.set(key, binding);
      this.constantVariables.push(binding);
      this.prologue.push(ir.assign(binding, value));
    }
    return ir.read(this.constants.get(key)!);
  }

  scopes(): Node {
    return this.once("scopes", "scopes", this.makeScopes);
  }

  cell(name: string): Node {
    return this.once(`cell ${name}`, `${name}-cell`, () => callLibrary("cellNamed", this.scopes(), ir.literal(name)));
  }

  private symbol(name: string): Node {
    const key = `symbol ${name}`;
    if (!this.constants.has(key)) {
      const value = ir.apply(ir.sharedPrimitive("symbol", "pure"), [ir.literal(name)]);
      this.constants.set(key, ir.hoist(this.root, `${name}-symbol`, value));
    }
    return ir.read(this.constants.get(key)!);
  }

  /** The value of an unbound name: a built-in, a module, or else a symbol. */
  unbound(name: string, at: Node): Node {
    const [builtin, members] = [BUILTINS.get(name), MODULES.get(name)];
    if (builtin?.makeValue) return builtin.makeValue();
    if (builtin?.fresh) return this.call(builtin, [], at);
    if (builtin)
      return this.once(name, name, () =>
        builtin.variable ? this.call(builtin, [], ir.literal("")) : this.builtinAsValue(builtin),
      );
    if (!members) return this.symbol(name);
    const entry = (key: string): Node => ir.array([ir.literal(key), this.unbound(`${name}@${key}`, at)]);
    return this.once(name, name, () => callLibrary("table", ir.array([...members].map(entry))));
  }

  /** Defines a function. Atom has no tail-call elimination: infinite recursion is an error. */
  define(at: Binding, parameters: Binding[], body: Node): FunctionDefinition {
    const all = [at, ...parameters].map((binding) => ({ binding }));
    return ir.definition(all, body, { firstClass: true, keepsStack: true, countsDepth: true });
  }

  /** Marks a function that is used as a value: its arguments can have any type, and their number must be checked. */
  expose(exposed: FunctionDefinition, name: string, arity: Arity): void {
    exposed.escapesTo = this.anyType;
    if (arity.min === 0 && arity.max === Infinity) return;
    const onMismatch = (count: Node): Node => wrongCount(name, arity, count, ir.read(exposed.parameters[0].binding));
    exposed.arity = { ...arity, onMismatch };
  }

  private builtinAsValue(builtin: AtomBuiltin): Node {
    const { name, min, max, fixed } = builtin;
    const at = ir.temporary("at");
    const parameters = Array.from({ length: fixed }, () => ir.temporary("argument"));
    const rest = max === Infinity ? ir.temporary("rest") : undefined;
    const args = [...parameters, ...(rest ? [rest] : [])].map((each) => ir.read(each));
    const wrapper = { ...this.define(at, parameters, this.implementation(builtin, args, ir.read(at))), rest };
    this.expose(wrapper, name, { min, max });
    return passThrough("builtin", ir.lambda(wrapper), ir.literal(name));
  }

  call(builtin: AtomBuiltin, args: Node[], at: Node): Node {
    const { name, min, max, fixed } = builtin;
    if (args.length < min || args.length > max)
      return ir.block([...args, wrongCount(name, builtin, ir.literal(args.length), at)]);
    const given = Array.from({ length: fixed }, (_, index) => args[index] ?? ir.literal(undefined));
    return this.implementation(builtin, max === Infinity ? [...given, ir.array(args.slice(fixed))] : given, at);
  }

  callValue(callee: Node, args: Node[], at: Node): Node {
    return { kind: "call", callee: passThrough("callable", callee), args: [at, ...args], escaped: this.escaped };
  }

  private implementation(builtin: AtomBuiltin, args: Node[], at: Node): Node {
    const { primitive, scope, given } = builtin;
    if (!primitive) return this.inlineLoop(builtin, args, at);
    const first = [...(scope ? [this.scopes()] : []), ...(given === undefined ? [] : [ir.literal(given)])];
    return ir.apply(primitive, [...first, ...args, ...(primitive.effect === "pure" ? [] : [at])]);
  }

  private inlineLoop({ name, loop }: AtomBuiltin, args: Node[], at: Node): Node {
    const [f, items, item] = [ir.temporary("f"), ir.temporary("items"), ir.temporary("item", ANY)];
    const accumulator = ir.temporary(loop === "reduce" ? "sofar" : "results");
    const site = (): Node => ({ ...at });
    const operands = loop === "reduce" ? [ir.read(accumulator), ir.read(item)] : [ir.read(item)];
    const result = this.callValue(ir.read(f), operands, site());
    const collect = (value: Node): Node => callLibrary("collect", ir.read(accumulator), value);
    const body =
      loop === "map"
        ? collect(result)
        : loop === "filter"
          ? ir.ifElse(asCondition(result, site()), collect(ir.read(item)))
          : ir.assign(accumulator, result);
    const each: Node = { kind: "each", label: { name: "loop" }, binding: item, items: ir.read(items), body };
    const checkCallable = library("checkCallable", "impure", { functions: "inspected" });
    const start = [
      ir.assign(f, args[0]),
      ir.assign(accumulator, loop === "reduce" ? args[1] : ir.array([])),
      ir.assign(items, callLibrary("elementsOf", args.at(-1)!, ir.literal(name), at)),
      ir.apply(checkCallable, [ir.read(f), ir.literal(name), site()]),
    ];
    const value = loop === "reduce" ? ir.read(accumulator) : listOf(ir.read(accumulator));
    return ir.block([...start, each, value], [f, items, accumulator]);
  }
}
