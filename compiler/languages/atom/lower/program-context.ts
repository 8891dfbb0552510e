// What all the code of one Atom program shares: its builtins, its constants and its cells.

import type * as Library from "../../../../runtime/languages/atom/index.ts";
import {
  apply,
  array,
  assign,
  block,
  byType,
  definition,
  hoist,
  ifElse,
  lambda,
  literal,
  calleeSet,
  primitivesOf,
  read,
  RUNTIME,
  sharedPrimitive,
  temporary,
} from "../../../ir/builders.ts";
import type { Binding, FunctionDefinition, Node, NodeOf, CalleeSet } from "../../../ir/nodes.ts";
import { ANY, BOOLEAN, isSubtype, type TypeVariable } from "../../../ir/types.ts";
import { wrongCount, type Arity } from "../../shared/builtin.ts";
import type { AtomBuiltin } from "../builtins/declare.ts";
import { BUILTINS, MODULES } from "../builtins/index.ts";
import type { Names } from "../storage-analysis.ts";

export const library = primitivesOf<typeof Library>(`${RUNTIME}/atom`);

type Name = keyof typeof Library;

/** The traits of a primitive that gives a boolean and keeps no operand. */
export const TEST = { returnType: BOOLEAN, functions: "inspected" } as const;

export function acting(name: Name, ...args: Node[]): Node {
  return apply(library(name, "impure"), args);
}

/** Calls a function of the library that gives back its first operand, or something in its place. */
export function passing(name: Name, ...args: Node[]): Node {
  return apply(library(name, "pure", { functions: "passed on" }), args);
}

export function truth(value: Node, at: Node): Node {
  const check = library("asTest", "impure", TEST);
  return byType("test", [value], BOOLEAN, (typed) =>
    isSubtype(typed.type!, BOOLEAN) ? typed : apply(check, [typed, at]),
  );
}

export function listOf(items: Node): Node {
  return apply(sharedPrimitive("seq", "pure"), [items]);
}

export class Linkage {
  /** The functions that can come from anywhere. */
  readonly escaped: CalleeSet = calleeSet();
  /** The variables of the top level, and what has to run before its first statement. */
  readonly outermost: Binding[] = [];
  readonly prologue: Node[] = [];
  private readonly anything: TypeVariable = { type: ANY };
  private readonly constants = new Map<string, Binding>();

  /** `makeScopes` gives the runtime's `Scopes`. */
  constructor(
    readonly names: Names,
    private readonly root: NodeOf<"block">,
    private readonly makeScopes: () => Node = () => acting("newScopes"),
  ) {}

  /** A value that is made once for each run of the program. */
  private once(key: string, name: string, make: () => Node): Node {
    if (!this.constants.has(key)) {
      const [value, binding] = [make(), temporary(name)];
      this.constants.set(key, binding);
      this.outermost.push(binding);
      this.prologue.push(assign(binding, value));
    }
    return read(this.constants.get(key)!);
  }

  scopes(): Node {
    return this.once("scopes", "scopes", this.makeScopes);
  }

  cell(name: string): Node {
    return this.once(`cell ${name}`, `${name}-cell`, () => acting("cellNamed", this.scopes(), literal(name)));
  }

  private symbol(name: string): Node {
    const key = `symbol ${name}`;
    if (!this.constants.has(key))
      this.constants.set(
        key,
        hoist(this.root, `${name}-symbol`, apply(sharedPrimitive("symbol", "pure"), [literal(name)])),
      );
    return read(this.constants.get(key)!);
  }

  /** What a name that is not bound gives: a builtin, a module, or else a symbol. */
  unbound(name: string, at: Node): Node {
    const [builtin, members] = [BUILTINS.get(name), MODULES.get(name)];
    if (builtin?.standIn) return builtin.standIn();
    if (builtin?.fresh) return this.call(builtin, [], at);
    if (builtin)
      return this.once(name, name, () =>
        builtin.variable ? this.call(builtin, [], literal("")) : this.wrapper(builtin),
      );
    if (!members) return this.symbol(name);
    return this.once(name, name, () =>
      acting("table", array([...members].map((key) => array([literal(key), this.unbound(`${name}@${key}`, at)])))),
    );
  }

  /** A function of the program. Atom has no tail calls: endless recursion is an error. */
  define(at: Binding, parameters: Binding[], body: Node): FunctionDefinition {
    const all = [at, ...parameters].map((binding) => ({ binding }));
    return definition(all, body, { firstClass: true, keepsStack: true, countsDepth: true });
  }

  /** A function that is used other than by calling it can be given anything, and any number of things. */
  expose(exposed: FunctionDefinition, name: string, arity: Arity): void {
    exposed.escapesTo = this.anything;
    if (arity.min === 0 && arity.max === Infinity) return;
    exposed.arity = {
      ...arity,
      onMismatch: (count) => wrongCount(name, arity, count, read(exposed.parameters[0].binding)),
    };
  }

  private wrapper(builtin: AtomBuiltin): Node {
    const { name, min, max, fixed } = builtin;
    const at = temporary("at");
    const parameters = Array.from({ length: fixed }, () => temporary("argument"));
    const rest = max === Infinity ? temporary("rest") : undefined;
    const args = [...parameters, ...(rest ? [rest] : [])].map((each) => read(each));
    const wrapper = { ...this.define(at, parameters, this.apply(builtin, args, read(at))), rest };
    this.expose(wrapper, name, { min, max });
    return passing("builtin", lambda(wrapper), literal(name));
  }

  call(builtin: AtomBuiltin, args: Node[], at: Node): Node {
    const { name, min, max, fixed } = builtin;
    if (args.length < min || args.length > max)
      return block([...args, wrongCount(name, builtin, literal(args.length), at)]);
    const given = Array.from({ length: fixed }, (_, index) => args[index] ?? literal(undefined));
    return this.apply(builtin, max === Infinity ? [...given, array(args.slice(fixed))] : given, at);
  }

  callValue(callee: Node, args: Node[], at: Node): Node {
    return { kind: "call", callee: passing("callable", callee), args: [at, ...args], escaped: this.escaped };
  }

  private apply(builtin: AtomBuiltin, args: Node[], at: Node): Node {
    const { primitive, scope, given } = builtin;
    if (!primitive) return this.loop(builtin, args, at);
    const first = [...(scope ? [this.scopes()] : []), ...(given === undefined ? [] : [literal(given)])];
    return apply(primitive, [...first, ...args, ...(primitive.effect === "pure" ? [] : [at])]);
  }

  private loop({ name, loop }: AtomBuiltin, args: Node[], at: Node): Node {
    const [f, items, sofar, item] = [
      temporary("f"),
      temporary("items"),
      temporary(loop === "reduce" ? "sofar" : "results"),
      temporary("item", ANY),
    ];
    const result = this.callValue(read(f), [...(loop === "reduce" ? [read(sofar)] : []), read(item)], { ...at });
    const collect = (value: Node): Node => acting("collect", read(sofar), value);
    const body =
      loop === "map"
        ? collect(result)
        : loop === "filter"
          ? ifElse(truth(result, { ...at }), collect(read(item)))
          : assign(sofar, result);
    const each: Node = {
      kind: "each",
      label: { name: "loop" },
      binding: item,
      items: read(items),
      body,
    };
    const start = [
      assign(f, args[0]),
      assign(sofar, loop === "reduce" ? args[1] : array([])),
      assign(items, acting("elementsOf", args.at(-1)!, literal(name), at)),
      apply(library("checkCallable", "impure", { functions: "inspected" }), [read(f), literal(name), { ...at }]),
    ];
    return block([...start, each, loop === "reduce" ? read(sofar) : listOf(read(sofar))], [f, items, sofar]);
  }
}
