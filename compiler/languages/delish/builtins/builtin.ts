// How a built-in function is declared. The checker, the code generator, `deli doc` and the manual all read this.

import type * as Library from "../../../../runtime/languages/delish/index.ts";
import type * as Runtime from "../../../../runtime/index.ts";
import type { TypeName } from "../../../../runtime/languages/delish/values/value.ts";
import type { Effect } from "../../../ir/nodes.ts";
import type { Documented, RuntimeTraits } from "../../shared/builtin.ts";

/** `Number` is an Integer or a Decimal, `Bits` an Integer with its radix, and a `Path` may be given as a String. */
export type Kind = TypeName | "Number" | "Bits" | "Any";

/** With `?` it may be left out. With `...` it takes all the rest, which the runtime checks. */
export type ParameterType = Kind | `${Kind}?` | `${Kind}...`;

/** `Item` is anything that a collection can hold. */
export type ResultKind = TypeName | "Item" | "Never";

type Implementation = { runs: keyof typeof Library } | { runsShared: keyof typeof Runtime } | { constant: null };

/**
 * The runtime's function takes the parameters in order, then the flags, and then the site unless it is `pure`. What is
 * left out is `undefined`.
 */
export type Declaration = Implementation & CallingConvention & RuntimeTraits & Documented;

interface CallingConvention {
  params?: Record<string, ParameterType>;
  /** For the checker: what a parameter of the type `Any` takes, if the function refuses some values itself. */
  accepts?: Record<string, readonly TypeName[]>;
  flags?: Record<string, Kind>;
  returnType: ResultKind | readonly ResultKind[];
  /**
   * What the Array that it gives holds, or what an `Item` is. `Own` is the items or values of its first argument, and
   * `Mapped` what its FN gives. The checker takes anything else as unknown.
   */
  items?: readonly (TypeName | "Own" | "Mapped")[];
  /** An Integer that it gives may be shown in hex or octal. */
  anyRadix?: boolean;
  /** It gives an Integer for an Array of Integers. */
  keepsIntegers?: boolean;
  effect: Effect;
  /** What runs instead when the call is a whole statement. */
  asStatement?: keyof typeof Library;
  /** What differs under `strict`. */
  strictly?: { runs?: keyof typeof Library; asStatement?: keyof typeof Library; effect?: Effect };
  /** What runs instead directly after `for … in`, giving an iterable. */
  whenIterated?: keyof typeof Library;
  /** What runs instead when its FN can wait. */
  asyncVariant?: keyof typeof Library;
  /** It is also given the URL of the running file. */
  takesScriptUrl?: boolean;
  /** It is not a member of any value, although its type's name comes first. */
  standalone?: boolean;
}

export type Builtin = Declaration & {
  /** `sleep` or `String.split`. */
  name: string;
  owner?: TypeName;
  /** The name without its owner. */
  member: string;
};

export function builtinsOf(owner: TypeName | undefined, declarations: Record<string, Declaration>): Builtin[] {
  return Object.entries(declarations).map(([member, declaration]) => {
    return { ...declaration, owner, member, name: owner ? `${owner}.${member}` : member };
  });
}

export interface Parameter {
  name: string;
  kind: Kind;
  optional: boolean;
  variadic: boolean;
}

const parameterLists = new Map<Builtin, readonly Parameter[]>();

export function parametersOf(builtin: Builtin): readonly Parameter[] {
  if (!parameterLists.has(builtin)) parameterLists.set(builtin, readParameters(builtin));
  return parameterLists.get(builtin)!;
}

function readParameters({ params = {} }: Builtin): Parameter[] {
  return Object.entries(params).map(([name, type]) => {
    return {
      name,
      kind: type.replace(/\W+$/, "") as Kind,
      optional: type.endsWith("?"),
      variadic: type.endsWith("..."),
    };
  });
}

export function takesFlag(builtin: Builtin, flag: string): boolean {
  return builtin.flags?.[flag] !== undefined || parametersOf(builtin).some(({ kind }) => kind === "Arg");
}

export function resultsOf({ returnType }: Builtin): readonly ResultKind[] {
  return typeof returnType === "string" ? [returnType] : returnType;
}

export function usageOf(builtin: Builtin): string {
  const parameters = parametersOf(builtin).map(({ name, optional, variadic }) =>
    optional ? `[${name}]` : variadic ? `${name}…` : name,
  );
  const flags = Object.entries(builtin.flags ?? {}).map(([spelling, kind]) => {
    return kind === "Boolean" ? `[${spelling}]` : `[${spelling}=${kind === "Any" ? "VALUE" : kind.toUpperCase()}]`;
  });
  return [builtin.name, ...parameters, ...flags].join(" ");
}

/** How a message names a parameter or a flag. */
export function describeParameter(builtin: Builtin, name: string): string {
  return `the ${name} of ${builtin.name}`;
}
