// How Atom's values are held. Nil, booleans, strings and most numbers are JavaScript's own, and all are immutable.

import {
  direct,
  Failure,
  isInteger,
  isNumber,
  raise,
  type Folder,
  Seq,
  Sym,
  toDouble,
  type Int,
  type Procedure,
  type Site,
} from "../../../index.ts";
import { Table } from "./table.ts";

/** Anything but `undefined`, which stands for no binding. */
export type Value = unknown;

export class Path {
  constructor(
    readonly text: string,
    /** For a value that `CWD` has been given by entering a folder: that folder, or `start` for the script's first. */
    readonly entered?: Folder | "start",
  ) {}

  /** The root if it is absolute, then its parts without the empty ones, and without any `.` but at the very start. */
  get components(): string[] {
    const parts = this.text.split("/").filter(isComponent);
    return this.text.startsWith("/") ? ["/", ...parts] : parts;
  }

  /** Without its last component, and otherwise spelled as it was. The root is its own parent. */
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

/** What the interactive shell makes of an error. */
export class ErrorValue {
  constructor(
    readonly message: string,
    readonly isSyntax: boolean,
  ) {}
}

/** What `is-err` makes of a value. */
export function isErrorValue(value: Value): boolean {
  return value instanceof ErrorValue;
}

export function isSyntaxError(value: Value): boolean {
  return value instanceof ErrorValue && value.isSyntax;
}

export interface Described extends Procedure {
  /** A function's or macro's source, or a builtin's name. */
  text?: string;
}

export function described(procedure: Described, text: string): Procedure {
  procedure.text = text;
  return procedure;
}

export function builtin(procedure: Described, name: string): Procedure {
  procedure.kind = "builtin";
  return described(procedure, name);
}

/** A value's type as a message names it. */
export function aType(value: Value): string {
  if (isNumber(value)) return isInteger(value) ? "an integer" : "a float";
  if (value === null) return "nil";
  if (value instanceof Sym) return `the symbol ${value.name}`;
  if (typeof value !== "object") return `a ${typeof value}`;
  const classes = { "a list": Seq, "a table": Table, "a path": Path, "a size": Size };
  return Object.entries(classes).find(([, type]) => value instanceof type)?.[0] ?? "a JavaScript object";
}

/** Raises because of `values`. An error value among them is passed on instead. */
export function refuse(message: string, values: Value[], at: Site): never {
  const error = values.find((value) => value instanceof ErrorValue);
  if (error) throw new Failure(error.message, at, { data: error });
  const unbound = values.find((value) => value instanceof Sym);
  const spaces = unbound && /.[-+*/]/.test(unbound.name) ? "; an operator needs a space on each side" : "";
  raise(message, at, unbound && `a name that is not bound gives a symbol${spaces}`);
}

export function wrongType(who: string, wanted: string, value: Value, at: Site): never {
  refuse(`${who} needs ${wanted}, not ${aType(value)}`, [value], at);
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
  return typeof value === "string"
    ? value
    : value instanceof Path
      ? value.text
      : value instanceof Sym
        ? value.name
        : undefined;
}

export function asPlace(value: Value, who: string, at: Site): string {
  return spellingOf(value) ?? wrongType(who, "a path, a string or a symbol", value, at);
}

/** What to call for a value. An error waits until the arguments have been evaluated. */
export function callable(value: Value): Procedure {
  return typeof value === "function"
    ? (value as Procedure)
    : direct((at) => refuse(`${aType(value)} cannot be called`, [value], at));
}

export function checkCallable(value: Value, who: string, at: Site): void {
  if (typeof value !== "function") wrongType(who, "a function, a macro or a builtin", value, at);
}
