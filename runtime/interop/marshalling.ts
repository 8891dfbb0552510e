// Converts values between JavaScript and a script. Lists and tables are copied, functions are wrapped, and any other
// object stays opaque to the side that did not make it.

import { direct, type Procedure } from "../control/functions.ts";
import { asJsCallback } from "./embedding.ts";
import type { Site } from "../core/errors/errors.ts";
import { callForeign, isPlainObject } from "./foreign.ts";
import { narrow } from "../core/numbers/integers.ts";
import { nextDepth } from "../core/errors/limits.ts";
import { float, WholeFloat } from "../core/numbers/numbers.ts";

export type JsFunction = (...args: unknown[]) => unknown;
export type JsObject = Record<string, unknown>;

/** Converts one value that is neither a string nor a boolean. It calls `convert` for each value inside a collection. */
type Visitor<From, To> = (value: From, convert: (item: From) => To, at: Site, copies: Map<From, To>) => To;

/**
 * The traversal of every language, in both directions. A visitor that enters a collection's copy in `copies` before
 * filling it preserves sharing and cycles. Otherwise shared data is copied each time, and a cycle hits the depth limit.
 */
export function marshal<From, To>(
  value: From,
  at: Site,
  visit: Visitor<From, To>,
  copies: Map<From, To> = new Map(),
  depth: number = 0,
): To {
  if (typeof value === "string" || typeof value === "boolean") return value as unknown as To;
  return (
    copies.get(value) ?? visit(value, (item) => marshal(item, at, visit, copies, nextDepth(depth, at)), at, copies)
  );
}

/** A JavaScript object that has no equivalent in Atom or a Lisp. */
export class Foreign {
  constructor(
    readonly value: unknown,
    /** Returns a member, or undefined. A method stays bound to the object. */
    readonly member: (key: string) => unknown,
  ) {}
}

/** Takes apart and builds the values of Atom or a Lisp, for conversion to and from JavaScript. */
export interface ValueAdapter {
  /** The elements of a list, or undefined for anything else. */
  items(value: object): readonly unknown[] | undefined;
  entries?(value: object): Iterable<readonly [string, unknown]> | undefined;
  /** The text of a value that JavaScript sees as a string. */
  text(value: object): string | undefined;
  list(items: unknown[]): unknown;
  table(entries: [string, unknown][]): unknown;
  /** Its numbers are all doubles, without boxes or BigInts. */
  onlyDoubles?: boolean;
  /** The value for JavaScript's `null` and `undefined`, if it is not `null`. */
  nothing?: object;
}

/** Calls one of the program's functions. The compiler generates it, since only it knows the calling convention. */
type Caller = (procedure: Procedure, args: unknown[]) => unknown;

/** The conversions of Atom and the Lisps. Delish has its own, in `languages/delish/conversions/javascript.ts`. */
export class Marshaller {
  /** For each function or handle converted so far, the value on the other side, so that a round trip keeps identity. */
  private readonly counterparts = new WeakMap<object, unknown>();

  constructor(
    private readonly adapter: ValueAdapter,
    private readonly caller: Caller,
  ) {}

  toJs(root: unknown, at: Site): unknown {
    const { adapter } = this;
    return marshal<unknown, unknown>(root, at, (value, convert) => {
      if (typeof value === "function") return this.counterpart(value, () => this.functionToJs(value as Procedure));
      if (typeof value !== "object" || value === null) return value ?? null;
      if (value instanceof WholeFloat || value instanceof Foreign) return value.value;
      const entries = adapter.entries?.(value);
      if (entries) return Object.fromEntries(Array.from(entries, ([key, item]) => [key, convert(item)]));
      return adapter.items(value)?.map(convert) ?? adapter.text(value) ?? this.counterpart(value, () => value);
    });
  }

  private fromJs(root: unknown, at: Site): unknown {
    const { adapter } = this;
    return marshal<unknown, unknown>(root, at, (value, convert) => {
      if (value === undefined || value === null) return adapter.nothing ?? null;
      if (typeof value === "bigint") return adapter.onlyDoubles ? Number(value) : narrow(value);
      if (typeof value === "number")
        return adapter.onlyDoubles ? value : Number.isSafeInteger(value) ? value + 0 : float(value);
      if (typeof value === "function") return this.counterpart(value, () => this.functionFromJs(value as JsFunction));
      if (this.counterparts.has(value)) return this.counterparts.get(value);
      if (Array.isArray(value)) return adapter.list(Array.from(value, convert));
      if (isPlainObject(value)) return adapter.table(Object.entries(value).map(([key, item]) => [key, convert(item)]));
      return new Foreign(value, (key) => {
        const member = (value as JsObject)[key];
        return member === undefined
          ? member
          : this.fromJs(typeof member === "function" ? member.bind(value) : member, at);
      });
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
    const call = asJsCallback(async (args: unknown[]) => {
      const given = args
        .slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)
        .map((arg) => this.fromJs(arg, ""));
      // The box keeps a result that has a `then` from being awaited inside the task.
      return { result: this.toJs(await this.caller(procedure, given), "") };
    });
    return async (...args: unknown[]) => (await call(args)).result;
  }

  private functionFromJs(fn: JsFunction): Procedure {
    return direct(async (at, ...args: unknown[]) => {
      const given = args.map((arg) => this.toJs(arg, at));
      return this.fromJs((await callForeign(() => fn(...given), at)).value, at);
    });
  }
}

/** A script's exports, converted for JavaScript. As an object, it would pass for a promise if one were named `then`. */
export type Exports = Map<string, unknown>;

export function definitionsToJs(entries: [string, unknown, Site?][], adapter: ValueAdapter, caller: Caller): Exports {
  const marshaller = new Marshaller(adapter, caller);
  return new Map(entries.map(([name, value, at = ""]) => [name, marshaller.toJs(value, at)]));
}
