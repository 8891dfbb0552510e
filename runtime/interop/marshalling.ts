// Values crossing between JavaScript and a language whose functions are `Procedure`s. Data is copied, and anything else
// from JavaScript stays opaque.

import { direct, type Procedure } from "../control/functions.ts";
import { forHost } from "./embedding.ts";
import type { Site } from "../core/errors/errors.ts";
import { callForeign, isPlainObject } from "./foreign.ts";
import { narrow } from "../core/numbers/integers.ts";
import { deeper } from "../core/errors/limits.ts";
import { float, WholeFloat } from "../core/numbers/numbers.ts";

/** A JavaScript object that has no form in the language. */
export class Foreign {
  constructor(
    readonly value: unknown,
    /** Gives a member, or undefined. A method stays bound to the object. */
    readonly member: (key: string) => unknown,
  ) {}
}

/** How a language holds data. */
export interface Shapes {
  /** The elements of a list, or undefined for anything else. */
  items(value: object): readonly unknown[] | undefined;
  entries?(value: object): Iterable<readonly [string, unknown]> | undefined;
  /** The text of a value that JavaScript sees as a string. */
  text(value: object): string | undefined;
  list(items: unknown[]): unknown;
  table(entries: [string, unknown][]): unknown;
  /** Its numbers are all doubles, without boxes or BigInts. */
  onlyDoubles?: boolean;
  /** What stands for nothing, if not `null`. */
  nothing?: object;
}

/** Calls one of the program's functions. The compiler makes it, since only it knows what form calls take. */
export type Caller = (procedure: Procedure, args: unknown[]) => unknown;

export class Crossing {
  /** What each function or handle that has crossed stands for on the other side. */
  private readonly counterparts = new WeakMap<object, unknown>();

  constructor(
    private readonly shapes: Shapes,
    private readonly caller: Caller,
  ) {}

  toJs(value: unknown, at: Site, depth: number = 0): unknown {
    if (typeof value === "function") return this.counterpart(value, () => this.functionToJs(value as Procedure));
    if (typeof value !== "object" || value === null) return value ?? null;
    if (value instanceof WholeFloat || value instanceof Foreign) return value.value;
    const inner = (item: unknown): unknown => this.toJs(item, at, deeper(depth, at));
    const { shapes } = this;
    const entries = shapes.entries?.(value);
    if (entries) return Object.fromEntries(Array.from(entries, ([key, item]) => [key, inner(item)]));
    return shapes.items(value)?.map(inner) ?? shapes.text(value) ?? this.counterpart(value, () => value);
  }

  fromJs(value: unknown, at: Site, depth: number = 0): unknown {
    const { shapes } = this;
    if (value === undefined || value === null) return shapes.nothing ?? null;
    if (typeof value === "bigint") return shapes.onlyDoubles ? Number(value) : narrow(value);
    if (typeof value === "number")
      return shapes.onlyDoubles ? value : Number.isSafeInteger(value) ? value + 0 : float(value);
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "function") return this.counterpart(value, () => this.functionFromJs(value as () => unknown));
    if (this.counterparts.has(value)) return this.counterparts.get(value);
    const inner = (item: unknown): unknown => this.fromJs(item, at, deeper(depth, at));
    if (Array.isArray(value)) return shapes.list(Array.from(value, inner));
    if (isPlainObject(value)) return shapes.table(Object.entries(value).map(([key, item]) => [key, inner(item)]));
    return new Foreign(value, (key) => {
      const member = (value as Record<string, unknown>)[key];
      return member === undefined
        ? member
        : this.fromJs(typeof member === "function" ? member.bind(value) : member, at);
    });
  }

  private counterpart(value: object, make: () => object): unknown {
    if (!this.counterparts.has(value)) {
      const made = make();
      this.counterparts.set(value, made).set(made, value);
    }
    return this.counterparts.get(value);
  }

  private functionToJs(procedure: Procedure): object {
    const call = forHost(async (args: unknown[]) => {
      const given = args
        .slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)
        .map((arg) => this.fromJs(arg, ""));
      return { result: this.toJs(await this.caller(procedure, given), "") };
    });
    return async (...args: unknown[]) => (await call(args)).result;
  }

  private functionFromJs(fn: (...args: unknown[]) => unknown): Procedure {
    return direct(async (at, ...args: unknown[]) => {
      const given = args.map((arg) => this.toJs(arg, at));
      return this.fromJs((await callForeign(() => fn(...given), at)).value, at);
    });
  }
}

/** What a script exports, as JavaScript sees it. An object would be taken for a promise if one were named `then`. */
export type Exports = Map<string, unknown>;

export function definitionsToJs(definitions: [string, unknown, Site?][], shapes: Shapes, caller: Caller): Exports {
  const crossing = new Crossing(shapes, caller);
  return new Map(definitions.map(([name, value, at = ""]) => [name, crossing.toJs(value, at)]));
}
