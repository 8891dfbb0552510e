// What arguments, assignments, patterns, `env` and `import` give their variables.

import { NEVER } from "../../../../ir/types.ts";
import type { Declaration, Key, NodeOf, Pattern } from "../../syntax/nodes.ts";
import * as syntax from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { environmentType, scriptArgumentType } from "../rules/results.ts";
import { inferDefault, inferKey, operate } from "./expressions.ts";
import { originOf, type Inferrer } from "./inferrer.ts";
import { NO_VALUE, NONE, NOTHING, ofKinds, only, union, UNKNOWN, withKinds, type Value } from "./values.ts";

/** `passed` is undefined for a script or a named function. */
export function inferArgument(cx: Inferrer, declaration: Declaration, passed: Value | undefined): Value {
  const { store, script, frame } = cx;
  const expr = syntax.defaultOf(declaration);
  const fallback = expr ? cx.value(expr) : syntax.isRequired(declaration) ? NO_VALUE : NONE;
  if (frame.kind === "script") {
    const kinds = scriptArgumentType(declaration);
    // Only a default can be a collection, but for a flag that takes Strings.
    const words =
      syntax.isFlag(declaration) && kinds === T.ARRAY ? store.arrayOf(declaration, ofKinds(T.STRING)) : NO_VALUE;
    return withKinds(union(words, fallback), kinds);
  }
  const type = declaration.type && (syntax.declaredType(declaration) ?? syntax.checkedType(declaration));
  if (type === "Function") return union(ofKinds(T.CALLABLE), fallback);
  if (type) return ofKinds(T.TYPES[type] | (fallback.kinds & T.NONE) | (type === "Object" ? T.ARRAY : NEVER));
  if (frame.kind === "library") return fallback;
  const isTrusted = cx.trustsCallers && script.role === "script";
  const value = passed ?? (isTrusted ? store.read(store.cellOf(declaration)) : UNKNOWN);
  return value.kinds & NOTHING ? union(only(value, ~NOTHING), fallback) : value;
}

export function destructure(cx: Inferrer, pattern: Pattern, value: Value): void {
  cx.note(pattern, value);
  if (pattern.kind === "name") return cx.assign(pattern, value);
  const whole = only(value, pattern.kind === "arrayPattern" ? T.ARRAY : T.OBJECT);
  if (pattern.kind === "objectPattern")
    for (const entry of pattern.entries) destructure(cx, entry.pattern, cx.store.get(whole, inferKey(cx, entry.key)));
  else for (const item of pattern.items) destructure(cx, item, union(cx.store.get(whole, undefined), NONE));
  if (pattern.rest) cx.assign(pattern.rest, cx.store.partOf(pattern, whole));
}

/** The value that an update starts from is noted for the statement itself. */
export function inferAssignment(cx: Inferrer, assignment: NodeOf<"assignment">): void {
  const { name, place, operator, value } = assignment;
  // After `$t = type $x`, a test of `$t` says what `$x` is.
  const [typed] = value.kind === "call" && value.name.text === "type" ? value.args : [];
  if (typed?.kind === "variable") cx.forget(typed.name);
  const holder = place && cx.value(place.target);
  const key = place && inferKey(cx, place.key as Key);
  if (holder && (key !== undefined || cx.store.valueOf(place.key).kinds & T.TEXT)) cx.store.noteNamedKey(holder);
  const store = (stored: Value): void => (holder ? cx.store.put(holder, key, stored) : cx.assign(name, stored));
  if (operator.text === "=") return store(cx.value(value));
  const { length } = cx.unit.unassigned;
  const old = holder ? cx.store.get(holder, key) : cx.read(name);
  const update = syntax.updateOperatorOf(assignment);
  if (!update) {
    // `|=` may be the first assignment.
    cx.unit.unassigned.length = length;
    return store(inferDefault(cx, union(old, NONE), value));
  }
  const operand = cx.value(value);
  const zero =
    place?.kind === "index" && holder!.kinds & T.OBJECT && operand.kinds & T.NUMERIC ? ofKinds(T.INT) : NO_VALUE;
  store(operate(cx, assignment, update, cx.note(assignment, union(old, zero)), operand));
}

export function inferEnv(cx: Inferrer, statement: NodeOf<"env">): Value {
  const { value, fallback } = statement;
  const given = (value ?? fallback) ? cx.value((value ?? fallback)!) : NONE;
  if (value || !cx.script.isStrict(statement)) return ofKinds(T.STRING);
  const type = environmentType(fallback);
  return union(given, ofKinds(type === "Integer" ? T.INT : T.TYPES[type ?? "String"]));
}

export function inferImport({ script, store }: Inferrer, statement: NodeOf<"import">): Value {
  const module = script.imports.get(statement)?.module;
  if (module?.kind !== "delish") return module?.kind === "json" ? UNKNOWN : ofKinds(T.OBJECT);
  const library = module.script;
  const shape = store.shapeOf(library);
  const exports: Value = { kinds: T.OBJECT, shapes: [shape] };
  store.noteNamedKey(exports);
  for (const [name, symbol] of library.exportedFunctions())
    shape.addFunction(name, { script: library, body: symbol.statement.body });
  for (const each of library.body.statements) {
    if (each.kind !== "assignment" || !each.isExported) continue;
    const { all } = store.cellsOf(originOf(library.variableOf(each.name)));
    store.put(exports, each.name.text.slice(1), union(store.read(all), NONE));
  }
  return exports;
}
