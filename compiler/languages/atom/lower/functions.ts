// Lowers blocks, functions and macros.

import { apply, assign, block, define, lambda, literal, read, sharedPrimitive } from "../../../ir/builders.ts";
import { temporary, tryFinally, variable } from "../../../ir/builders.ts";
import type { Binding, FunctionDefinition, Node } from "../../../ir/nodes.ts";
import { callLibrary } from "./program-context.ts";
import { Scope } from "./scope.ts";
import { childrenOf, type Expr, type ExprOf } from "../syntax.ts";

function scopeOf(outer: Scope, expr: Expr): Scope {
  return new Scope(outer.context, outer.context.storage.regions.get(expr)!, outer);
}

/** The local names whose values a region takes from its parent. */
function inheritedLocals({ context, region }: Scope, outer: Scope): string[] {
  return [...region.inherits].filter((name) => context.storage.classOf(name) === "local" && outer.find(name));
}

export function lowerBlock(outer: Scope, expr: ExprOf<"block">): Node {
  const scope = scopeOf(outer, expr);
  const copies = inheritedLocals(scope, outer).filter((name) => scope.variables.has(name));
  return scope.enclose([...copies.map((name) => scope.bind(name, outer.peek(name))), scope.lower(expr.body)]);
}

/** `saves` run when the closure is created, and copy the captured values into `saved`. */
interface Closure {
  definition: FunctionDefinition;
  saved: Binding[];
  saves: Node[];
}

function lowerClosure(outer: Scope, expr: ExprOf<"function">): Closure {
  const scope = scopeOf(outer, expr);
  const { context, region } = scope;
  const closure: Omit<Closure, "definition"> = { saved: [], saves: [] };
  const capture = (name: string): Binding => {
    const binding = temporary(`captured-${name}`);
    closure.saved.push(binding);
    closure.saves.push(assign(binding, outer.peek(name)));
    return binding;
  };
  const prologue: Node[] = [];
  if (!expr.isMacro) {
    for (const name of inheritedLocals(scope, outer)) {
      const { binding, isMutable } = outer.find(name)!;
      const value = isMutable ? capture(name) : binding;
      if (scope.variables.has(name)) prologue.push(scope.bind(name, read(value)));
      else scope.variables.set(name, value);
    }
    // A captured cell is rebound on entry, so that the function's callees see the captured value too.
    const cells = [...region.mentions].filter(
      (name) => context.storage.classOf(name) === "cell" && name !== "CWD" && !expr.parameters.includes(name),
    );
    for (const name of cells) prologue.push(callLibrary("bindCaptured", context.cell(name), read(capture(name))));
  }

  // Of two parameters with one name, the later wins.
  const lastOf = new Map(expr.parameters.map((name, index) => [name, index]));
  const isLast = (name: string, index: number): boolean => lastOf.get(name) === index;
  const parameters = expr.parameters.map(
    (name, index) => (isLast(name, index) && scope.variables.get(name)) || variable(name),
  );
  const inCells = expr.parameters.filter((name, index) => isLast(name, index) && !scope.variables.has(name));
  for (const name of inCells) prologue.push(scope.bind(name, read(parameters[lastOf.get(name)!])));
  const steps = [...prologue, scope.lower(expr.body)];
  const at = temporary("at");
  const body = expr.isMacro ? withRestoredNames(scope, inCells, block(steps)) : scope.enclose(steps);
  return { ...closure, definition: { ...context.define(at, parameters, body), site: at } };
}

/** A macro has no scope of its own, so it restores the names that its parameters shadow. */
function withRestoredNames(scope: Scope, names: string[], body: Node): Node {
  if (names.length === 0) return body;
  const saved = names.map((name) => temporary(`outer-${name}`));
  const finalizer = block(names.map((name, index) => scope.bind(name, read(saved[index]))));
  const saves = names.map((name, index) => assign(saved[index], scope.peek(name)));
  return block([...saves, tryFinally(body, finalizer)], saved);
}

function asValue({ context }: Scope, value: Node, definition: FunctionDefinition, expr: ExprOf<"function">): Node {
  const { parameters, text } = expr;
  context.expose(definition, "", { min: parameters.length, max: parameters.length });
  return apply(sharedPrimitive("withText", "pure", { functions: "passed on" }), [value, literal(text)]);
}

export function lowerFunction(scope: Scope, expr: ExprOf<"function">): Node {
  const { definition, saved, saves } = lowerClosure(scope, expr);
  return block([...saves, asValue(scope, lambda(definition), definition, expr)], saved);
}

/**
 * Finds the top-level functions that can be JavaScript function declarations: those that are bound only once, and
 * cannot be read before that. Returns a function that lowers each such statement.
 */
export function hoistFunctions(scope: Scope, statements: Expr[]): Map<Expr, () => Node> {
  const { storage } = scope.context;
  const lowerings = new Map<Expr, () => Node>();
  const mentioned = new Set<string>();
  /** The names that earlier statements may have read, directly or by calling a function. */
  const reachable = new Set<string>();
  const mention = (expr: Expr): void =>
    expr.kind === "name" ? void mentioned.add(expr.name) : childrenOf(expr).forEach(mention);
  for (const statement of statements) {
    mention(statement);
    if (statement.kind !== "assign" || statement.value.kind !== "function") {
      for (const name of mentioned) reachable.add(name);
      mentioned.clear();
    } else if (storage.classOf(statement.name) === "global" && !reachable.has(statement.name)) {
      if (!statement.value.isMacro) lowerings.set(statement, hoistFunction(scope, statement.name, statement.value));
    }
  }
  return lowerings;
}

function hoistFunction(scope: Scope, name: string, expr: ExprOf<"function">): () => Node {
  const binding = scope.variables.get(name)!;
  // The body is filled in later, but calls that are lowered before then need the definition.
  const definition = scope.context.define(temporary("at"), expr.parameters.map(variable), literal(null));
  binding.definition = definition;
  scope.hoisted.set(name, { binding, value: () => asValue(scope, read(binding), definition, expr) });
  return () => {
    const { saved, saves, definition: closure } = lowerClosure(scope, expr);
    scope.declares.push(...saved);
    return block([...saves, define(binding, Object.assign(definition, closure), expr.span)]);
  };
}
