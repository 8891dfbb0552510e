// How a built-in is declared, in a language whose functions are values. The compiler, `deli doc`, the manual and the
// language's own help all read this.

import type * as Runtime from "../../../runtime/index.ts";
import { apply, literal, RUNTIME, sharedPrimitive } from "../../ir/builders.ts";
import type { Constant, Effect, Need, Node, Primitive } from "../../ir/nodes.ts";
import { ANY, BOOLEAN, NEVER } from "../../ir/types.ts";
import type { DocEntry } from "./front-end.ts";

export interface Documented {
  doc: string;
  /** A script, and what it prints. */
  example?: [script: string, output: string];
}

/**
 * The key of a declaration is its usage: the name, then the parameters, each of which may be `optional?` or `rest...`.
 *
 * The runtime's function takes the program's `Globals` if it `reflects`; then the parameters, with `undefined` for one
 * that is left out and an array for the rest; then the site, unless it is `pure`. It never calls one of the program's
 * functions: a built-in that does is written in the language itself, as its `source`.
 */
export interface Declaration<Export extends string> extends Documented {
  runs?: Export;
  runsShared?: keyof typeof Runtime;
  source?: string;
  /** `acts` unless given. */
  effect?: Effect;
  needs?: Need;
  blocks?: Primitive["blocks"];
  catchesSignals?: Primitive["catchesSignals"];
  /** It gives a boolean, and keeps none of its arguments. */
  predicate?: boolean;
  /** What runs instead for exactly two arguments, which it takes one by one. With `folds`, also for more, from the left. */
  binary?: Export;
  folds?: boolean;
  /** What `binary` is if one argument is a float. */
  onFloats?: Primitive["onFloats"];
  /** It gives back its first argument, and does not keep it. */
  passesOn?: boolean;
  /** It neither keeps nor gives back a function that is one of its arguments. */
  inspects?: boolean;
  /** It is a variable, and its function gives its first value. */
  variable?: boolean;
  /** For a variable without a function, or a special form: what its name gives as a value. */
  standIn?(): Node;
  /** It depends on the world outside the program, or changes it. So does whatever waits. */
  outside?: boolean;
  /** It finds globals by name: `incidentally` if that is not its usual job, and `wholly` if it lists them. */
  reflects?: "incidentally" | "by name" | "to assign" | "wholly";
  /** It can make a symbol that the script does not spell. */
  makesSymbols?: boolean;
  /** It compiles code while the program runs. */
  compiles?: boolean;
  /** Code that has been compiled keeps it, even if its name is given another value later. */
  compiled?: boolean;
  /** Only the library's own code can name it. */
  internal?: boolean;
  /** The built-in file that has to be loaded first. */
  file?: string;
  aliases?: string[];
}

export const PRINTS = { needs: "flushing", outside: true } as const;

/** It makes a draft, which a signal must not leave behind. */
export const REPLACES_FILE = { blocks: true, catchesSignals: true } as const;

/** A variable whose first value is known. */
export function constant(value: Constant, doc: string): Declaration<never> {
  return { variable: true, standIn: () => literal(value), doc };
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

/** Gives the function that declares a group of built-ins, whose implementations are in the library of `language`. */
export function declaring<Library>(
  language: string,
): (group: string, declarations: Record<string, Declaration<keyof Library & string>>) => Builtin[] {
  return (group, declarations) =>
    Object.entries(declarations).flatMap(([usage, declaration]) => {
      const { runs, runsShared, effect = "impure", needs, predicate, passesOn, binary, aliases = [] } = declaration;
      const { blocks, catchesSignals } = declaration;
      const [name, ...parameters] = usage.split(" ");
      const functions = passesOn ? "passed on" : predicate || binary || declaration.inspects ? "inspected" : undefined;
      const traits = {
        effect,
        needs,
        blocks,
        catchesSignals,
        returnType: predicate ? BOOLEAN : ANY,
        functions,
      } as const;
      const own = (exported: string): Primitive => ({ module: `${RUNTIME}/${language}`, name: exported, ...traits });
      const primitive = runs ? own(runs) : runsShared && { module: RUNTIME, name: runsShared, ...traits };
      const common = {
        ...declaration,
        ...arityOf(parameters),
        group,
        primitive,
        binary: binary && { ...own(binary), onFloats: declaration.onFloats },
      };
      const named = (each: string): Builtin => {
        const doc = each === name ? declaration.doc : `Another name for \`${name}\`.`;
        const shown = declaration.variable ? each : `(${[each, ...parameters].join(" ")})`;
        return {
          ...common,
          name: each,
          usage: shown,
          doc,
          example: each === name ? declaration.example : undefined,
        } as Builtin;
      };
      return [name, ...aliases].map(named);
    });
}

export function entryOf({
  name,
  group,
  usage,
  doc,
  example,
}: Documented & Pick<Builtin, "name" | "group" | "usage">): DocEntry {
  return { name, group, usage, returnType: "", doc, example };
}

export function wrongCount(name: string, { min, max }: Arity, count: Node, at: Node): Node {
  return apply(sharedPrimitive("wrongCount", "impure", { returnType: NEVER }), [
    literal(name),
    literal(min),
    literal(max),
    count,
    at,
  ]);
}
