// How statements change the variables.

import { NEVER } from "../../../../ir/types.ts";
import { unreachable } from "../../../../ir/walk.ts";
import type { Variable } from "../../resolve/symbols.ts";
import type { Block, Declaration, Key, NodeOf, Pattern, Statement } from "../../syntax/nodes.ts";
import * as syntax from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { environmentType, scriptArgumentType } from "../rules/results.ts";
import { inferEquality } from "./conditions.ts";
import { inferDefault, inferKey, operate } from "./expressions.ts";
import type { Changes } from "./flow.ts";
import { originOf, type Inferrer, type Outcomes } from "./inferrer.ts";
import { NO_VALUE, NONE, NOTHING, ofKinds, only, union, UNKNOWN, withKinds, type Value } from "./values.ts";

const VOID = ofKinds(NOTHING);

export function inferRoutine(cx: Inferrer, body: Block, given?: Value[]): void {
  const positionals = [...(given ?? [])];
  for (const declaration of syntax.declarationsIn(body)) {
    const passed = given && (syntax.isFlag(declaration) ? VOID : (positionals.shift() ?? VOID));
    cx.assign(
      declaration.names[0],
      inferArgument(cx, declaration, passed ?? (body === cx.unit.body ? undefined : UNKNOWN)),
    );
  }
  leave(cx, inferBlock(cx, body));
}

/** `passed` is undefined for a script or a named function. */
function inferArgument(cx: Inferrer, declaration: Declaration, passed: Value | undefined): Value {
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
  if (type === "Function") return union(ofKinds(T.FUNCTION | T.IDENTIFIER | T.FOREIGN), fallback);
  if (type) return ofKinds(T.TYPES[type] | (fallback.kinds & T.NONE) | (type === "Object" ? T.ARRAY : NEVER));
  if (frame.kind === "library") return fallback;
  const isTrusted = cx.trustsCallers && script.role === "script";
  const value = passed ?? (isTrusted ? store.read(store.cellOf(declaration)) : UNKNOWN);
  return value.kinds & NOTHING ? union(only(value, ~NOTHING), fallback) : value;
}

function leave(cx: Inferrer, value: Value): Value {
  if (!cx.flow.isDead) cx.store.write(cx.store.cellOf(cx.frame), value);
  cx.flow.isDead = true;
  return NO_VALUE;
}

/** Gives the block's value, if it has one. */
function inferBlock(cx: Inferrer, block: Block): Value {
  const result = cx.script.resultOf(block);
  const pushes: Statement[] = [];
  const pop = (): void => {
    for (const saved of cx.script.savedByPush.get(pushes.pop()!) ?? []) {
      const variable = originOf(saved);
      if (cx.follows(variable)) cx.flow.assign(variable, cx.store.read(cx.store.cellsOf(variable).all));
    }
  };
  let value = VOID;
  for (const statement of block.statements) {
    if (statement.kind === "push") pushes.push(statement);
    else if (statement.kind === "pop") pop();
    else if (statement === result) value = cx.statement(statement);
    else cx.statement(statement);
  }
  while (pushes.length > 0) pop();
  return cx.flow.isDead ? NO_VALUE : value;
}

export function inferStatement(cx: Inferrer, statement: Statement): Value {
  switch (statement.kind) {
    case "expression": {
      const value = cx.result(statement.value);
      // `exit`, `fail`, or a function that ends in one.
      if (value.kinds === NEVER && statement.value.kind === "call") cx.flow.isDead = true;
      return value;
    }
    case "if":
      return inferArms(
        cx,
        statement.arms.map(({ test, body }) => [() => cx.condition(test), body]),
        statement.otherwise ?? VOID,
      );
    case "match":
      return inferMatch(cx, statement);
    case "guarded":
      return inferGuarded(cx, statement);
    case "try":
      return inferTry(cx, statement);
    case "cd":
      return (cx.value(statement.folder), inferBlock(cx, statement.body));
    case "return":
      return leave(cx, statement.value ? cx.result(statement.value) : VOID);
    case "break":
    case "continue":
      cx.flow.isDead = true;
      return NO_VALUE;
    default:
      inferEffects(cx, statement);
      return VOID;
  }
}

function inferEffects(
  cx: Inferrer,
  statement: Exclude<Statement, { kind: "expression" | "if" | "match" | "guarded" | "try" | "cd" | "return" }>,
): void {
  switch (statement.kind) {
    case "assignment":
      return inferAssignment(cx, statement);
    case "destructuring":
      return destructure(cx, statement.pattern, cx.value(statement.value));
    case "local":
      return cx.assign(statement.name, statement.value ? cx.value(statement.value) : NONE);
    case "env":
      return cx.assign(statement.name, inferEnv(cx, statement));
    case "import":
      return cx.assign(statement.name, inferImport(cx, statement));
    case "write":
      return [statement.stream, ...statement.items].forEach((item) => cx.value(item));
    case "close":
      return void cx.value(statement.stream);
    case "while":
      return inferLoop(cx, statement, () => {
        // The test of a `do` may be reached by `continue`, from anywhere in the body.
        if (!statement.testsFirst)
          return (anyPartOf(cx, () => inferBlock(cx, statement.body)), void cx.condition(statement.test));
        cx.flow.apply(cx.condition(statement.test)[0]);
        inferBlock(cx, statement.body);
      });
    case "for":
      return inferFor(cx, statement);
    case "sub":
      return anyPartOf(cx, () => inferBlock(cx, statement.body));
    case "trap":
      return (cx.value(statement.signal), cx.routine(statement.body));
    case "defer":
      return cx.routine(statement.body);
    case "error":
      return statement.blocks.forEach((block) => cx.script.scopes.has(block) && inferBlock(cx, block));
    case "function":
    case "declaration":
    case "include":
    case "strict":
    case "push":
    case "pop":
    case "break":
    case "continue":
      return;
    default:
      return unreachable(statement);
  }
}

/** Takes the first arm whose test holds. `otherwise` is a block, or the value without one: none at all if that raises. */
function inferArms(cx: Inferrer, arms: [test: () => Outcomes, body: Block][], otherwise: Block | Value): Value {
  const { flow } = cx;
  const start = flow.mark();
  const paths: Changes[] = [];
  let value = NO_VALUE;
  for (const [test, body] of arms) {
    const [yes, no] = test();
    const mark = flow.mark();
    flow.apply(yes);
    value = union(value, inferBlock(cx, body));
    paths.push(flow.changesSince(start));
    flow.undo(mark);
    flow.apply(no);
  }
  const last = "kinds" in otherwise ? otherwise : inferBlock(cx, otherwise);
  flow.isDead ||= otherwise === NO_VALUE;
  if (!flow.isDead) value = union(value, last);
  paths.push(flow.changesSince(start));
  flow.undo(start);
  flow.apply(flow.merge(paths));
  return value;
}

function inferMatch(cx: Inferrer, { subject, arms, otherwise }: NodeOf<"match">): Value {
  cx.value(subject);
  // The subject says nothing of a variable that a pattern has assigned since.
  let isCurrent = true;
  const testOf = (patterns: (typeof subject)[]) => (): Outcomes => {
    const each = patterns.map((pattern) => {
      const { length } = cx.flow.assignments;
      cx.flow.perhaps(() => cx.value(pattern));
      isCurrent &&= cx.flow.assignments.length === length;
      return (isCurrent && inferEquality(cx, subject, pattern)) || [cx.flow.unchanged(), cx.flow.unchanged()];
    });
    const [[, no]] = each;
    return [cx.flow.merge(each.map(([yes]) => yes)), each.find(([, other]) => other.isDead)?.[1] ?? no];
  };
  return inferArms(
    cx,
    arms.map(({ patterns, body }) => [testOf(patterns), body]),
    otherwise ?? NO_VALUE,
  );
}

function inferGuarded(cx: Inferrer, { guards, body }: NodeOf<"guarded">): Value {
  const { flow } = cx;
  const start = flow.mark();
  const paths: Changes[] = [];
  for (const { test, operator } of guards) {
    const outcomes = cx.condition(test);
    const [goesOn, stops] = operator.text.endsWith("and") ? outcomes : outcomes.reverse();
    const mark = flow.mark();
    flow.apply(stops);
    paths.push(flow.changesSince(start));
    flow.undo(mark);
    flow.apply(goesOn);
  }
  cx.statement(body);
  paths.push(flow.changesSince(start));
  flow.undo(start);
  flow.apply(flow.merge(paths));
  return ofKinds(T.BOOLEAN);
}

/** Infers code that may be left at any point, after which a variable has its old value or any that the code assigns. */
function anyPartOf(cx: Inferrer, infer: () => void): void {
  const { flow } = cx;
  const { length } = flow.assignments;
  flow.branch(infer);
  flow.widen(flow.assignments.slice(length));
}

function inferTry(cx: Inferrer, { body, name, handler }: NodeOf<"try">): Value {
  const { flow } = cx;
  const { length } = flow.assignments;
  let value = NO_VALUE;
  const attempt = flow.branch(() => (value = inferBlock(cx, body)));
  const recovery = flow.branch(() => {
    flow.widen(flow.assignments.slice(length));
    if (name) cx.assign(name, ofKinds(T.FAILURE));
    value = union(value, inferBlock(cx, handler));
  });
  flow.apply(flow.merge([attempt, recovery]));
  return value;
}

/** A pass is inferred once, starting from what the unit's last run found passes to leave. */
function inferLoop(cx: Inferrer, loop: NodeOf<"while" | "for">, inferPass: () => void): void {
  const { flow, unit } = cx;
  let carried = unit.loops?.get(loop);
  if (carried) flow.widen(carried);
  const { length } = flow.assignments;
  flow.branch(inferPass);
  const isInside = ({ scope }: Variable): boolean => scope?.block === loop.body;
  const assigned = flow.assignments.slice(length).filter(([variable]) => !isInside(variable));
  if (!flow.widen(assigned)) return;
  (unit.loops ??= new Map()).set(loop, (carried ??= new Map<Variable, Value>()));
  for (const [variable, value] of assigned) carried.set(variable, union(carried.get(variable) ?? NO_VALUE, value));
  cx.store.stale.add(unit);
}

function inferFor(cx: Inferrer, loop: NodeOf<"for">): void {
  const { limit, key, pattern, items, body } = loop;
  if (limit) cx.value(limit);
  const whole = cx.store.iterated(cx.value(items));
  const { kinds } = whole;
  const text = kinds & (T.STRING | T.STREAM | T.RESULT | (key ? NEVER : T.OBJECT)) ? T.STRING : NEVER;
  const item = union(
    ofKinds(text | (kinds & T.PATH)),
    cx.store.get(only(whole, T.ARRAY | (key ? T.OBJECT : NEVER)), undefined),
  );
  const assignAll = (): void => {
    if (key) cx.assign(key, ofKinds((kinds & T.OBJECT ? T.STRING : NEVER) | (kinds & ~T.OBJECT ? T.INT : NEVER)));
    destructure(cx, pattern, item);
  };
  if (limit) return (assignAll(), cx.routine(body));
  inferLoop(cx, loop, () => (assignAll(), inferBlock(cx, body)));
  // A variable that outlasts its loop is None once the items have run out.
  for (const name of syntax.loopVariablesOf(loop))
    if (!cx.script.hasOwnVariable(loop, name))
      cx.assign(name, union(cx.flow.get(cx.variableOf(name)!) ?? NO_VALUE, NONE));
}

function destructure(cx: Inferrer, pattern: Pattern, value: Value): void {
  cx.note(pattern, value);
  if (pattern.kind === "name") return cx.assign(pattern, value);
  const whole = only(value, pattern.kind === "arrayPattern" ? T.ARRAY : T.OBJECT);
  if (pattern.kind === "objectPattern")
    for (const entry of pattern.entries) destructure(cx, entry.pattern, cx.store.get(whole, inferKey(cx, entry.key)));
  else for (const item of pattern.items) destructure(cx, item, union(cx.store.get(whole, undefined), NONE));
  if (pattern.rest) cx.assign(pattern.rest, cx.store.partOf(pattern, whole));
}

/** The value that an update starts from is noted for the statement itself. */
function inferAssignment(cx: Inferrer, assignment: NodeOf<"assignment">): void {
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

function inferEnv(cx: Inferrer, statement: NodeOf<"env">): Value {
  const { value, fallback } = statement;
  const given = (value ?? fallback) ? cx.value((value ?? fallback)!) : NONE;
  if (value || !cx.script.isStrict(statement)) return ofKinds(T.STRING);
  const type = environmentType(fallback);
  return union(given, ofKinds(type === "Integer" ? T.INT : T.TYPES[type ?? "String"]));
}

function inferImport({ script, store }: Inferrer, statement: NodeOf<"import">): Value {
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
