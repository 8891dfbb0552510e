// Converts values between Delish and JavaScript, and calls JavaScript. Data is copied with its sharing and cycles; any
// other JavaScript value becomes an `Opaque`, whose members a script can use.

import {
  asJsCallback,
  callForeign,
  camelCase,
  fitsInt64,
  foreignFailure,
  isPlainObject,
  marshal,
} from "../../../index.ts";
import { narrow, nearestName, raise, type Exports, type JsFunction, type JsObject, type Site } from "../../../index.ts";
import { invoke, type Callable, type Flags } from "../values/callable.ts";
import { toText } from "./display.ts";
import { callMember, memberOrCall } from "../operators/members.ts";
import { DateTime, NANOS_PER_MILLI } from "../values/datetime.ts";
import { Decimal, parseScientific } from "../numbers/decimal.ts";
import { Dict } from "../values/dict.ts";
import { List } from "../values/list.ts";
import { Opaque } from "../values/outside.ts";
import { compilePattern } from "../values/pattern.ts";
import { Regex } from "../values/simple.ts";
import { boxed, quoted, type Value } from "../values/value.ts";

/** The streams, jobs and the like that JavaScript has been given. It can only hold them and pass them back. */
const handles = /* @__PURE__ */ new WeakSet<object>();

function toJs(value: Value, at: Site): unknown {
  return marshal(value, at, visitToJs);
}

function fromJs(value: unknown, at: Site): Value {
  return marshal(value, at, visitFromJs);
}

function visitToJs(value: Value, convert: (item: Value) => unknown, at: Site, copies: Map<Value, unknown>): unknown {
  if (typeof value !== "object" || value === null) return value ?? null;
  switch (value.type) {
    case "Array": {
      const array: unknown[] = [];
      copies.set(value, array);
      for (const item of value.items) array.push(convert(item));
      return array;
    }
    case "Object": {
      const object: JsObject = {};
      copies.set(value, object);
      // Assignment is faster, but would set the prototype for `__proto__`.
      const define = (key: string, value: unknown): unknown =>
        key in object
          ? Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true })
          : (object[key] = value);
      for (const [key, item] of value.fields) define(key, convert(item));
      for (const [key, fn] of value.functions ?? [])
        define(key, fn.holder ? (fn.holder as JsObject)[key] : functionToJs(fn));
      return object;
    }
    case "Integer":
    case "JavaScript":
      return value.value;
    case "Decimal":
      return Number(String(value));
    case "DateTime":
      return value.date;
    case "Regex":
      return new RegExp(value.original);
    case "Result":
      return value.text(at);
    case "Function":
      return functionToJs(value.target);
    case "Identifier":
      return value.target ? functionToJs(value.target) : value.name;
    case "Stream":
    case "Job":
    case "Failure":
    case "Response":
      handles.add(value);
      return value;
    default:
      return String(value);
  }
}

function functionToJs(fn: Callable): JsFunction {
  const call = asJsCallback(async (args: unknown[]) => {
    const flags = takeOptions(fn, args);
    // An undefined argument counts as omitted, and takes its default.
    const values = args.map((arg) => (arg === undefined ? arg : fromJs(arg, ""))) as Value[];
    return { result: toJs(await invoke(fn, values, flags, ""), "") };
  });
  return async (...args) => (await call(args)).result;
}

/** Removes a final options object, if the function has flags and the object is not meant as a positional. */
function takeOptions({ flags = [], positionals = 0 }: Callable, args: unknown[]): Flags | undefined {
  const last = args.at(-1);
  if (flags.length === 0 || !isPlainObject(last)) return undefined;
  const spell = (key: string): string | undefined =>
    flags.flat().find((spelling) => camelCase(spelling.replace(/^--?/, "")) === camelCase(key));
  const keys = Object.keys(last);
  if (args.length <= positionals && !(keys.length > 0 && keys.every(spell))) return undefined;
  args.pop();
  const given = keys.filter((key) => last[key] !== undefined);
  return Object.fromEntries(given.map((key) => [spell(key) ?? `--${key}`, fromJs(last[key], "")]));
}

function visitFromJs(value: unknown, convert: (item: unknown) => Value, _: Site, copies: Map<unknown, Value>): Value {
  if (value === undefined || value === null) return null;
  if (typeof value === "bigint") return fitsInt64(value) ? narrow(value) : new Decimal(value, 0);
  if (typeof value === "number") {
    return Number.isSafeInteger(value) ? value + 0 : (parseScientific(String(value)) ?? opaque(value));
  }
  if (handles.has(value)) return value as Value;
  if (Array.isArray(value)) {
    const items: Value[] = [];
    copies.set(value, new List(items));
    for (const item of value) items.push(convert(item));
    return copies.get(value)!;
  }
  if (isPlainObject(value) && !(Symbol.iterator in value)) {
    const dict = new Dict(new Map());
    copies.set(value, dict);
    for (const key of Object.keys(value)) copyMember(dict, value, key, convert);
    return dict;
  }
  if (value instanceof Date && !Number.isNaN(value.getTime()))
    return new DateTime(BigInt(value.getTime()) * NANOS_PER_MILLI);
  if (value instanceof RegExp) {
    const flags = value.flags.replace(/[gy]/g, "");
    return new Regex(value.source, compilePattern(value.source, flags), new RegExp(value, flags));
  }
  return opaque(value);
}

/** Copies a data property. A function, getter or inherited member stays on `holder`, and is read each time it is used. */
function copyMember(dict: Dict, holder: object, key: string, copy: (value: unknown) => Value): void {
  const own = Object.getOwnPropertyDescriptor(holder, key);
  if (own && "value" in own && typeof own.value !== "function") return dict.define(key, copy(own.value));
  const withFlags = (at: Site, flags: Flags | undefined, args: Value[]): Value =>
    useMember(holder, key, args, flags, undefined, at) as unknown as Value;
  dict.define(
    key,
    Object.assign((at: Site, ...args: Value[]) => withFlags(at, undefined, args), { withFlags, holder }),
  );
}

function opaque(value: unknown): Opaque {
  const withFlags = (at: Site, flags: Flags | undefined, args: Value[]): Value =>
    callJs(value as JsFunction, undefined, args, flags, at) as never;
  const call = Object.assign((at: Site, ...args: Value[]) => withFlags(at, undefined, args), { withFlags });
  const guarded = <T>(action: () => T, at: Site): T => {
    try {
      return action();
    } catch (error) {
      throw foreignFailure(error, at);
    }
  };
  return new Opaque(
    value,
    typeof value === "function" ? call : undefined,
    (key, at) => guarded(() => fromJs((value as JsObject)[key], at), at),
    (key, item, at) => guarded(() => void ((value as JsObject)[key] = toJs(item, at)), at),
  );
}

function memberNames(value: unknown): string[] {
  const names: string[] = [];
  const basic = [null, Object.prototype, Function.prototype, Array.prototype];
  for (let holder: unknown = Object(value); !basic.includes(holder as null); holder = Object.getPrototypeOf(holder)) {
    names.push(...Object.getOwnPropertyNames(holder));
  }
  const builtIn = typeof value === "function" ? /^(?:constructor|prototype|arguments|caller)$/ : /^constructor$/;
  return names.filter((name) => !builtIn.test(name));
}

/** A JavaScript module as an Object: its named exports, over the members of its default export. */
export function moduleFromJs(namespace: JsObject, at: Site = ""): Dict {
  const dict = new Dict(new Map());
  const copies = new Map<unknown, Value>();
  const copy = (value: unknown): Value => marshal(value, at, visitFromJs, copies);
  const main = namespace.default;
  if (Object(main) === main && !Array.isArray(main)) {
    for (const key of memberNames(main)) copyMember(dict, main as object, key, copy);
  }
  for (const key of Object.keys(namespace)) {
    // A CommonJS module's named exports are its members again, which may need it as their `this`.
    const isRepeated = dict.has(key) && Object.getOwnPropertyDescriptor(main, key)?.value === namespace[key];
    if (isRepeated) continue;
    if (typeof namespace[key] === "function") copyMember(dict, namespace, key, copy);
    else dict.define(key, copy(namespace[key]));
  }
  return dict;
}

/** `load` is an `import()` in generated code, where the bundler can see it. The array hides an export named `then`. */
export async function importJs(load: () => Promise<JsObject>, at: Site): Promise<Dict> {
  const { value } = await callForeign(async () => [await load()], at);
  return moduleFromJs((value as JsObject[])[0], at);
}

export async function evaluateJs(expression: JsFunction, variables: Value[], at: Site): Promise<Value> {
  const args = variables.map((value) => toJs(value, at));
  return fromJs((await callForeign(() => expression(...args), at)).value, at);
}

/** Converts a script's exports for JavaScript. */
export function exportsToJs(exports: Dict): Exports {
  return new Map(Object.entries(toJs(exports, "") as JsObject));
}

/** Converts the exports of a script in another language. Unlike in a JavaScript module, `default` is an ordinary name. */
export function exportsFromJs(exports: Exports): Dict {
  return fromJs(Object.fromEntries(exports), "") as Dict;
}

async function callJs(
  fn: JsFunction,
  self: unknown,
  args: Value[],
  flags: Flags | undefined,
  at: Site,
): Promise<Value> {
  const values = args.map((arg) => toJs(arg, at));
  const option = ([spelling, value]: [string, Value]): [string, unknown] => [
    camelCase(spelling.replace(/^--?/, "")),
    toJs(value, at),
  ];
  if (flags) values.push(Object.fromEntries(Object.entries(flags).map(option)));
  // Delish has no `new`, so calling a class makes an instance.
  const isClass =
    Object.getOwnPropertyDescriptor(fn, "prototype")?.writable === false && !/^(?:BigInt|Symbol)$/.test(fn.name);
  const { value } = await callForeign(() => (isClass ? Reflect.construct(fn, values) : fn.apply(self, values)), at);
  return fromJs(value, at);
}

async function useMember(
  holder: unknown,
  key: string,
  args: Value[],
  flags: Flags | undefined,
  next: string | undefined,
  at: Site,
): Promise<Value> {
  const [found] = (await callForeign(() => [(holder as JsObject)[key]], at)).value as unknown[];
  if (found === undefined && !(key in Object(holder))) {
    const nearest = nearestName(key, memberNames(holder));
    raise(`the JavaScript object has no member ${quoted(key)}`, at, nearest && `did you mean ${quoted(nearest)}?`);
  }
  if (typeof found !== "function") {
    if (args.length > 0 || flags) raise(`the member ${quoted(key)} is not a function, so it takes no arguments`, at);
    return fromJs((await callForeign(() => found, at)).value, at);
  }
  // In `$chalk.red.bold "hi"`, `red` is a function whose member is wanted, not its result.
  if (next !== undefined && next in found && !(next in Function.prototype)) return opaque(found);
  return callJs(found as JsFunction, holder, args, flags, at);
}

/**
 * Reads or calls a member of a value that may be from JavaScript. `args` is undefined unless the script writes a call,
 * and `next` is the following member in the chain.
 */
export function anyMember(
  value: Value,
  key: Value,
  args: Value[] | undefined,
  flags: Flags | undefined,
  next: string | undefined,
  at: Site,
): Value | Promise<Value> {
  const box = boxed(value);
  if (box?.type === "JavaScript") return useMember(box.value, toText(key, at), args ?? [], flags, next, at);
  const holder = box?.type === "Object" ? box.functions?.get(toText(key, at))?.holder : undefined;
  if (holder) return useMember(holder, toText(key, at), args ?? [], flags, next, at);
  return args ? callMember(value, key, args, flags, at) : memberOrCall(value, key, at);
}
