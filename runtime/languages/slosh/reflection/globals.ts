// Globals by name, properties and documentation.

import {
  direct,
  isNumber,
  ofKind,
  Pair,
  printLine,
  Sym,
  symbol,
  type Evaluator,
  type Global,
  type Globals,
  type Procedure,
  type Site,
} from "../../../index.ts";
import { asString, fail, wrongType } from "../values/errors.ts";
import { display } from "../values/print.ts";
import { Char, Keyword, stringOf, Text, UNSET, orUnset, type Value } from "../values/value.ts";

export interface ReflectedProcedure extends Procedure {
  /** The names of its parameters. */
  parameters?: string;
  /** The name of a compiled or special form. */
  label?: string;
  /** Set if it is the placeholder of a form that only the compiler can expand. */
  form?: string;
  /** For a variadic built-in: the same function, taking its arguments as an array. */
  ofArray?(args: Value[], at: Site): Value;
  /** Its `:is-iter` property, which is kept here because a loop may make many iterators. */
  iterates?: boolean;
}

export function described(procedure: ReflectedProcedure, parameters: string): Procedure {
  procedure.parameters = parameters;
  return procedure;
}

export function compiledForm(procedure: ReflectedProcedure, label: string): Procedure {
  procedure.label ??= label;
  return ofKind(procedure, "Special");
}

/** Above this many arguments, `apply` passes an array, since spreading could overflow the stack. */
const MAX_SPREAD = 10_000;

export function takingArray(
  procedure: ReflectedProcedure,
  run: (args: Value[], at?: Site) => Value,
  takesSite: boolean,
): Procedure {
  procedure.ofArray ??= takesSite ? run : (args) => run(args);
  return procedure;
}

export function prefersArray(callee: Value, args: Value[]): boolean {
  return args.length > MAX_SPREAD && typeof callee === "function" && "ofArray" in callee;
}

export function callWithArray(callee: ReflectedProcedure, args: Value[], at: Site): Value {
  return callee.ofArray!(args, at);
}

/** The placeholder value of a special form or a library macro. Calling it is an error. */
export function formValue(form: string, kind: string): Procedure {
  const throwing = direct((at) =>
    fail("rt", `\`${form}\` does not evaluate its operands, so it cannot be called as a value`, at),
  );
  return Object.assign(ofKind(throwing, kind), { form, label: form });
}

function lookUp(globals: Globals, name: Value, who: string, at: Site): Global | undefined {
  return globals.find(name instanceof Sym ? name.name : wrongType(who, "a symbol", name, at));
}

function globalNamed(globals: Globals, name: Value, who: string, at: Site): Global {
  return lookUp(globals, name, who, at) ?? fail("conversion", `${who}: there is no global ${display(name)}`, at);
}

export function ref(globals: Globals, name: Value, at: Site): Value {
  return orUnset(globalNamed(globals, name, "ref", at).value);
}

export function isDefined(globals: Globals, name: Value, at: Site): boolean {
  return lookUp(globals, name, "def?", at) !== undefined;
}

/** By object and not by run, since a value keeps its properties in a macro or an importing script. */
const properties = /* @__PURE__ */ new WeakMap<object, Map<string, Value>>();

function canHaveProperties(value: Value): value is object {
  const interned =
    value instanceof Keyword || value instanceof Char || value instanceof Sym || value === UNSET || isNumber(value);
  return typeof value === "function" || (typeof value === "object" && value !== null && !interned);
}

/** Reads a property of the value itself, rather than of the global that a symbol names. */
export function ownProperty(target: Value, key: string): Value {
  if (!canHaveProperties(target)) return null;
  const value = properties.get(target)?.get(key);
  return value === undefined ? (key === "is-iter" && (target as ReflectedProcedure).iterates) || null : value;
}

function setOwnProperty<T extends object>(target: T, key: string, value: Value): T {
  if (!properties.get(target)?.set(key, value)) properties.set(target, new Map([[key, value]]));
  return target;
}

function keyName(key: Value, who: string, at: Site): string {
  return key instanceof Keyword || key instanceof Sym ? key.name : wrongType(who, "a keyword or a symbol", key, at);
}

export function getProperty(globals: Globals, target: Value, key: Value, at: Site): Value {
  const name = keyName(key, "get-prop", at);
  if (!(target instanceof Sym)) return ownProperty(target, name);
  const global = globalNamed(globals, target, "get-prop", at);
  return name === "doc-string" && global.doc !== undefined ? global.doc : ownProperty(global, name);
}

export function setProperty(globals: Globals, target: Value, key: Value, value: Value, at: Site): Value {
  const name = keyName(key, "set-prop", at);
  const global = target instanceof Sym ? globalNamed(globals, target, "set-prop", at) : undefined;
  if (global && name === "doc-string") global.doc = stringOf(value);
  setOwnProperty(
    global ?? (canHaveProperties(target) ? target : wrongType("set-prop", "a symbol or an object", target, at)),
    name,
    value,
  );
  return value;
}

export function usage(globals: Globals, name: Value, at: Site): Text {
  const { value, doc = "" } = globalNamed(globals, name, "usage", at);
  const parameters = typeof value === "function" ? (value as ReflectedProcedure).parameters : undefined;
  if (parameters !== undefined) return new Text(`Usage: (${`${display(name)} ${parameters}`.trim()})`);
  return new Text(/^Usage:.*/.exec(doc.trim())?.[0] ?? "");
}

export function rawDoc(globals: Globals, name: Value, at: Site): Text {
  const { doc = "" } = globalNamed(globals, name, "doc", at);
  return new Text(doc.trim().startsWith("Usage:") ? doc : `${usage(globals, name, at).text}\n\n${doc}`);
}

export function printDoc(globals: Globals, name: Value, at: Site): null {
  printLine(rawDoc(globals, name, at).text, at);
  return null;
}

export function allGlobals(globals: Globals): Sym[] {
  return globals.names().map(symbol);
}

function namespaceOf(name: string): string {
  return /^(.+?)::./.exec(name)?.[1] ?? "root";
}

export function allNamespaces(globals: Globals): Sym[] {
  return [...new Set(globals.names().map(namespaceOf))].map(symbol);
}

export function globalsIn(globals: Globals, namespace: Value, at: Site): Sym[] {
  const wanted = keyName(namespace, "get-in-namespace", at);
  return allGlobals(globals).filter(({ name }) => namespaceOf(name) === wanted);
}

export function dumpGlobals(globals: Globals, at: Site): null {
  for (const name of globals.names()) printLine(`${name}: ${display(orUnset(globals.findQualified(name)?.value))}`, at);
  return null;
}

/** The original value of each global that `noop-fn` has replaced. */
const silenced = /* @__PURE__ */ new WeakMap<Global, Value>();

export function silence(globals: Globals, name: Value, noop: Value, at: Site): boolean {
  const global = globalNamed(globals, name, "noop-fn", at);
  if (!silenced.has(global)) silenced.set(global, global.value);
  global.value = globals.findQualified("noop")?.value ?? noop;
  return true;
}

export function unsilence(globals: Globals, name: Value, at: Site): boolean {
  const global = globalNamed(globals, name, "un-noop-fn", at);
  if (silenced.has(global)) global.value = silenced.get(global);
  return silenced.delete(global);
}

export function isSilenced(globals: Globals, name: Value, noop: Value, at: Site): boolean {
  return globalNamed(globals, name, "is-noop", at).value === (globals.findQualified("noop")?.value ?? noop);
}

export function noop(): null {
  return null;
}

function evaluatorOf({ evaluator }: Globals, at: Site): Evaluator {
  return (
    evaluator ??
    fail("compile", "this program was compiled without the compiler", at, "mention `eval` by name somewhere in it")
  );
}

export function compileForm(globals: Globals, form: Value, at: Site): Promise<Value> {
  return evaluatorOf(globals, at).compile(form, at);
}

export function runScript(globals: Globals, path: Value, at: Site): Promise<Value> {
  return evaluatorOf(globals, at).runFile(asString(path, "run-script", at), at);
}

export function expandMacro(globals: Globals, form: Value, at: Site): Promise<Value> {
  return evaluatorOf(globals, at).expandOnce(form, at);
}

export async function disassemble(globals: Globals, subject: Value, at: Site): Promise<null> {
  if (typeof subject !== "function" && !(subject instanceof Pair))
    wrongType("dasm", "a function or a list", subject, at);
  printLine(
    typeof subject === "function" ? String(subject) : await evaluatorOf(globals, at).generatedCode(subject, at),
    at,
  );
  return null;
}
