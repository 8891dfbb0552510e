// Declarations of built-ins. The compiler, `deli doc`, the manual and each language's own help all read them.
//
// Every language shares `Documented` and `RuntimeTraits`. `Declaration` adds what the languages whose functions are
// untyped values need: arity, aliases, escape and reflection. Delish adds typed parameters and flags instead, in
// `delish/builtins/builtin.ts`. One schema for both would leave each side half of the fields that mean nothing to it.

import type * as Runtime from "../../../runtime/index.ts";
import { apply, literal, RUNTIME, sharedPrimitive } from "../../ir/builders.ts";
import type { Constant, Effect, Node, Primitive } from "../../ir/nodes.ts";
import { ANY, BOOLEAN, NEVER } from "../../ir/types.ts";
import type { DocEntry } from "./front-end.ts";

export interface Documented {
  doc: string;
  /** A script, and what it prints. */
  example?: [script: string, output: string];
}

/** How a built-in's implementation behaves. These are copied to its `Primitive`. */
export type RuntimeTraits = Pick<Primitive, "checkpoints" | "yields" | "blocks" | "catchesSignals">;

export function runtimeTraitsOf({ checkpoints, yields, blocks, catchesSignals }: RuntimeTraits): RuntimeTraits {
  return { checkpoints, yields, blocks, catchesSignals };
}

/**
 * A declaration's key is its usage: the name, then the parameters, each of which may be `optional?` or `rest...`.
 *
 * The runtime function takes the program's `Globals` if the built-in uses reflection; then the parameters, with
 * `undefined` for an omitted one and an array for the rest; then the site, unless it is `pure`. It never calls the
 * program's functions: a built-in that does is written in the language itself, as `source`.
 */
export interface Declaration<Export extends string> extends Documented, RuntimeTraits {
  /** The implementation: an export of the language's runtime, an export of the shared runtime, or source text. */
  runs?: Export;
  runsShared?: keyof typeof Runtime;
  source?: string;
  /** Defaults to `impure`. */
  effect?: Effect;
  /** It returns a boolean, and no argument escapes. */
  predicate?: boolean;
  /** A faster export for exactly two arguments, which it takes separately. */
  binary?: Export;
  /** More than two arguments are a left fold of `binary`. */
  folds?: boolean;
  /** How `binary` is unboxed if one argument is a float. */
  onFloats?: Primitive["onFloats"];
  /** It returns its first argument, which does not otherwise escape. */
  returnsFirstArgument?: boolean;
  /** It neither stores nor returns a function argument. */
  inspects?: boolean;
  /** It is a variable, whose initial value the implementation returns. */
  variable?: boolean;
  /** Builds the value of a variable that has no implementation, or of a special form's name. */
  makeValue?(): Node;
  /** It reads or changes state outside the program. Every async built-in is assumed to. */
  touchesSystem?: boolean;
  /** It takes the table of globals: while doing something else, to read or assign one, or to list them all. */
  reflects?: "as a side effect" | "by name" | "to assign" | "to list";
  /** It can create a symbol that does not occur in the source. */
  makesSymbols?: boolean;
  /** It compiles code while the program runs. */
  compiles?: boolean;
  /** Calls are bound at compile time, so that redefining the name later does not affect them. */
  isEarlyBound?: boolean;
  /** It is visible only to the library's own code. */
  internal?: boolean;
  /** The library file that must be loaded first. */
  file?: string;
  aliases?: string[];
}

export const WRITES_OUTPUT = { checkpoints: "flushing", touchesSystem: true } as const;

/** It writes a temporary file, which a signal must not leave behind. */
export const REPLACES_FILE = { blocks: true, catchesSignals: true } as const;

/** A variable with a constant initial value. */
export function constant(value: Constant, doc: string): Declaration<never> {
  return { variable: true, makeValue: () => literal(value), doc };
}

/** A function that only the compiler and the library's own code use. */
export function internal<Export extends string = never>(
  declaration: Omit<Declaration<Export>, "doc">,
): Declaration<Export> {
  return { ...declaration, internal: true, doc: "" };
}

export interface Arity {
  min: number;
  max: number;
}

export interface Builtin extends Omit<Declaration<string>, "binary">, Arity {
  name: string;
  group: string;
  usage: string;
  /** How many parameters come before the rest. */
  fixed: number;
  primitive?: Primitive;
  binary?: Primitive;
}

export function arityOf(parameters: string[]): Arity & { fixed: number } {
  const restAt = parameters.findIndex((parameter) => parameter.endsWith("..."));
  const min = parameters.filter((parameter) => !/(?:\?|\.\.\.)$/.test(parameter)).length;
  return { min, max: restAt < 0 ? parameters.length : Infinity, fixed: restAt < 0 ? parameters.length : restAt };
}

/** Returns a function that declares a group of built-ins, which the runtime of `language` implements. */
export function declaring<Library>(
  language: string,
): (group: string, declarations: Record<string, Declaration<keyof Library & string>>) => Builtin[] {
  return (group, declarations) =>
    Object.entries(declarations).flatMap(([key, declaration]) => {
      const {
        runs,
        runsShared,
        effect = "impure",
        predicate,
        returnsFirstArgument,
        binary,
        aliases = [],
      } = declaration;
      const [name, ...parameters] = key.split(" ");
      const functions = returnsFirstArgument
        ? "passed on"
        : predicate || binary || declaration.inspects
          ? "inspected"
          : undefined;
      const returnType = predicate ? BOOLEAN : ANY;
      const traits = { ...runtimeTraitsOf(declaration), effect, returnType, functions } as const;
      const module = `${RUNTIME}/${language}`;
      const libraryPrimitive = (exported: string): Primitive => ({ module, name: exported, ...traits });
      const primitive = runs ? libraryPrimitive(runs) : runsShared && { module: RUNTIME, name: runsShared, ...traits };
      const common = {
        ...declaration,
        ...arityOf(parameters),
        group,
        primitive,
        binary: binary && { ...libraryPrimitive(binary), onFloats: declaration.onFloats },
      };
      return [name, ...aliases].map((spelling) => {
        const doc = spelling === name ? declaration.doc : `Another name for \`${name}\`.`;
        const example = spelling === name ? declaration.example : undefined;
        const usage = declaration.variable ? spelling : `(${[spelling, ...parameters].join(" ")})`;
        return { ...common, name: spelling, usage, doc, example } as Builtin;
      });
    });
}

export function entryOf({ name, group, usage, doc, example }: Omit<DocEntry, "returnType">): DocEntry {
  return { name, group, usage, returnType: "", doc, example };
}

/** Builds code that throws an arity error. */
export function wrongCount(name: string, { min, max }: Arity, count: Node, at: Node): Node {
  const primitive = sharedPrimitive("wrongCount", "impure", { returnType: NEVER });
  return apply(primitive, [literal(name), literal(min), literal(max), count, at]);
}
