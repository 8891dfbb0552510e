// Blocks, functions and macros.

import { assign, block, define, lambda, literal, read, temporary, variable } from "../../../ir/builders.ts";
import type { Binding, FunctionDefinition, Node } from "../../../ir/nodes.ts";
import { lowerExpr } from "./expressions.ts";
import { acting, passing } from "./program-context.ts";
import { Scope } from "./scope.ts";
import { childrenOf, type Expr, type ExprOf } from "../syntax.ts";

function scopeOf(outer: Scope, expr: Expr): Scope {
  return new Scope(outer.linkage, outer.linkage.names.regions.get(expr)!, outer);
}

/** The local names whose values a region needs from outside. */
function inherited({ linkage, region }: Scope, outer: Scope): string[] {
  return [...region.inherits].filter((name) => linkage.names.storageOf(name) === "local" && outer.find(name));
}

export function lowerBlock(outer: Scope, expr: ExprOf<"block">): Node {
  const scope = scopeOf(outer, expr);
  const copies = inherited(scope, outer).filter((name) => scope.variables.has(name));
  return scope.enclose([...copies.map((name) => scope.bind(name, outer.peek(name))), lowerExpr(scope, expr.body)]);
}

/** `saves` run when the function is made, and give `saved` the values that it captures. */
interface Made {
  definition: FunctionDefinition;
  saved: Binding[];
  saves: Node[];
}

function make(outer: Scope, expr: ExprOf<"function">): Made {
  const scope = scopeOf(outer, expr);
  const { linkage, region } = scope;
  const made: Omit<Made, "definition"> = { saved: [], saves: [] };
  const capture = (name: string): Binding => {
    const binding = temporary(`captured-${name}`);
    made.saved.push(binding);
    made.saves.push(assign(binding, outer.peek(name)));
    return binding;
  };
  const prologue: Node[] = [];
  if (!expr.isMacro) {
    for (const name of inherited(scope, outer)) {
      const { binding, changes } = outer.find(name)!;
      const value = changes ? capture(name) : binding;
      if (scope.variables.has(name)) prologue.push(scope.bind(name, read(value)));
      else scope.variables.set(name, value);
    }
    // Those that it calls see a capture too.
    const cells = [...region.mentions].filter(
      (name) => linkage.names.storageOf(name) === "cell" && name !== "CWD" && !expr.parameters.includes(name),
    );
    for (const name of cells) prologue.push(acting("bindCaptured", linkage.cell(name), read(capture(name))));
  }

  // Of two parameters with one name, the later wins.
  const lastOf = new Map(expr.parameters.map((name, index) => [name, index]));
  const isLast = (name: string, index: number): boolean => lastOf.get(name) === index;
  const parameters = expr.parameters.map(
    (name, index) => (isLast(name, index) && scope.variables.get(name)) || variable(name),
  );
  const inCells = expr.parameters.filter((name, index) => isLast(name, index) && !scope.variables.has(name));
  for (const name of inCells) prologue.push(scope.bind(name, read(parameters[lastOf.get(name)!])));
  const steps = [...prologue, lowerExpr(scope, expr.body)];
  const at = temporary("at");
  const body = expr.isMacro ? restoring(scope, inCells, block(steps)) : scope.enclose(steps);
  return { ...made, definition: { ...linkage.define(at, parameters, body), site: at } };
}

/** A macro has no scope, and so puts its parameters' names back itself. */
function restoring(scope: Scope, names: string[], body: Node): Node {
  if (names.length === 0) return body;
  const saved = names.map((name) => temporary(`outer-${name}`));
  const finalizer = block(names.map((name, index) => scope.bind(name, read(saved[index]))));
  return block(
    [...names.map((name, index) => assign(saved[index], scope.peek(name))), { kind: "try", body, finalizer }],
    saved,
  );
}

function asValue(
  { linkage }: Scope,
  value: Node,
  definition: FunctionDefinition,
  { parameters, text }: ExprOf<"function">,
): Node {
  linkage.expose(definition, "", { min: parameters.length, max: parameters.length });
  return passing("described", value, literal(text));
}

export function lowerFunction(scope: Scope, expr: ExprOf<"function">): Node {
  const { definition, saved, saves } = make(scope, expr);
  return block([...saves, asValue(scope, lambda(definition), definition, expr)], saved);
}

/**
 * Finds the top-level functions that can be JavaScript's own declarations: those bound only there, which nothing can
 * read earlier. Gives what lowers such a statement.
 */
export function fixFunctions(scope: Scope, statements: Expr[]): Map<Expr, () => Node> {
  const { names } = scope.linkage;
  const lowerings = new Map<Expr, () => Node>();
  const mentioned = new Set<string>();
  /** The names that may have been read so far, and those that will be once anything is called. */
  const reachable = new Set<string>();
  const mention = (expr: Expr): void =>
    expr.kind === "name" ? void mentioned.add(expr.name) : childrenOf(expr).forEach(mention);
  for (const statement of statements) {
    mention(statement);
    if (statement.kind !== "assign" || statement.value.kind !== "function") {
      for (const name of mentioned) reachable.add(name);
      mentioned.clear();
    } else if (
      names.storageOf(statement.name) === "single" &&
      !reachable.has(statement.name) &&
      !statement.value.isMacro
    ) {
      lowerings.set(statement, fix(scope, statement.name, statement.value));
    }
  }
  return lowerings;
}

function fix(scope: Scope, name: string, expr: ExprOf<"function">): () => Node {
  const binding = scope.variables.get(name)!;
  // It is filled in later, but calls that are lowered before then have to know it.
  const definition = scope.linkage.define(temporary("at"), expr.parameters.map(variable), literal(null));
  binding.definition = definition;
  scope.fixed.set(name, { binding, value: () => asValue(scope, read(binding), definition, expr) });
  return () => {
    const { saved, saves, definition: made } = make(scope, expr);
    scope.declares.push(...saved);
    return block([...saves, define(binding, Object.assign(definition, made), expr.span)]);
  };
}
