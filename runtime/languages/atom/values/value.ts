// Atom's values, and checks of their types. All are immutable; nil, booleans, strings and most numbers are
// JavaScript's.

import {
  direct,
  Failure,
  isInteger,
  isNumber,
  ofKind,
  raise,
  type Folder,
  Seq,
  Sym,
  toDouble,
  withText,
  type Int,
  type Procedure,
  type Site,
} from "../../../index.ts";
import { Table } from "./table.ts";

/** Any value but `undefined`, which marks an unbound name. */
export type Value = unknown;

export class Path {
  constructor(
    readonly text: string,
    /** Set on a value of `CWD`: the folder that was entered, or `start` for the one that the script started in. */
    readonly entered?: Folder | "start",
  ) {}

  /** `/` if the path is absolute, then its parts. Empty parts are dropped, and so is any `.` that is not the first. */
  get components(): string[] {
    const parts = this.text.split("/").filter(isComponent);
    return this.text.startsWith("/") ? ["/", ...parts] : parts;
  }

  /** The path without its last component, and otherwise spelled the same. The root is its own parent. */
  get parent(): Path {
    const parts = this.text.split("/");
    const others = parts.slice(0, Math.max(0, parts.findLastIndex(isComponent)));
    const text = others.slice(0, others.findLastIndex(isComponent) + 1).join("/");
    return new Path(text || (this.text.startsWith("/") ? "/" : ""));
  }
}

function isComponent(part: string, index: number): boolean {
  return part !== "" && (part !== "." || index === 0);
}

export function path(text: string): Path {
  return new Path(text);
}

export class Size {
  constructor(readonly bytes: number) {}
}

export function size(bytes: number, at: Site): Size {
  return bytes >= 0 && Number.isFinite(bytes)
    ? new Size(Math.trunc(bytes) + 0)
    : raise("a size cannot be negative or infinite", at);
}

/** An error as a value. The interactive shell creates these. */
export class ErrorValue {
  constructor(
    readonly message: string,
    readonly isSyntax: boolean,
  ) {}
}

/** Implements `is-err`. */
export function isErrorValue(value: Value): boolean {
  return value instanceof ErrorValue;
}

export function isSyntaxError(value: Value): boolean {
  return value instanceof ErrorValue && value.isSyntax;
}

export function builtin(procedure: Procedure, name: string): Procedure {
  return withText(ofKind(procedure, "builtin"), name);
}

/** A value's type for a message, with its article: "an integer". */
export function aType(value: Value): string {
  if (isNumber(value)) return isInteger(value) ? "an integer" : "a float";
  if (value === null) return "nil";
  if (value instanceof Sym) return `the symbol ${value.name}`;
  if (typeof value !== "object") return `a ${typeof value}`;
  const classes = { "a list": Seq, "a table": Table, "a path": Path, "a size": Size };
  return Object.entries(classes).find(([, type]) => value instanceof type)?.[0] ?? "a JavaScript object";
}

/** Throws `message` about the operands `values`. If one of them is an error value, that error is thrown instead. */
export function throwForOperands(message: string, values: Value[], at: Site): never {
  const error = values.find((value) => value instanceof ErrorValue);
  if (error) throw new Failure(error.message, at, { data: error });
  const unbound = values.find((value) => value instanceof Sym);
  const spaces = unbound && /.[-+*/]/.test(unbound.name) ? "; an operator needs a space on each side" : "";
  raise(message, at, unbound && `a name that is not bound gives a symbol${spaces}`);
}

export function wrongType(who: string, wanted: string, value: Value, at: Site): never {
  throwForOperands(`${who} needs ${wanted}, not ${aType(value)}`, [value], at);
}

export function asTest(value: Value, at: Site): boolean {
  return typeof value === "boolean" ? value : wrongType("a condition", "a boolean", value, at);
}

export function asInteger(value: Value, who: string, at: Site): Int {
  return isInteger(value) ? value : wrongType(who, "an integer", value, at);
}

export function asDouble(value: Value, who: string, at: Site): number {
  return isNumber(value) ? toDouble(value) : wrongType(who, "a number", value, at);
}

export function asList(value: Value, who: string, at: Site): Seq {
  return value instanceof Seq ? value : wrongType(who, "a list", value, at);
}

export function asTable(value: Value, who: string, at: Site): Table {
  return value instanceof Table ? value : wrongType(who, "a table", value, at);
}

export function asString(value: Value, who: string, at: Site): string {
  return typeof value === "string" ? value : wrongType(who, "a string", value, at);
}

/** The spelling of a path, a string or a symbol; undefined for anything else. */
export function spellingOf(value: Value): string | undefined {
  if (typeof value === "string") return value;
  return value instanceof Path ? value.text : value instanceof Sym ? value.name : undefined;
}

export function asPathText(value: Value, who: string, at: Site): string {
  return spellingOf(value) ?? wrongType(who, "a path, a string or a symbol", value, at);
}

/** Returns the function to call. For any other value, the call throws, so the arguments are evaluated first. */
export function callable(value: Value): Procedure {
  return typeof value === "function"
    ? (value as Procedure)
    : direct((at) => throwForOperands(`${aType(value)} cannot be called`, [value], at));
}

export function checkCallable(value: Value, who: string, at: Site): void {
  if (typeof value !== "function") wrongType(who, "a function, a macro or a builtin", value, at);
}
