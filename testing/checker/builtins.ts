// Calls of the built-ins that have no effects, as forms for `typed.ts`. They come from the declarations alone.

import {
  parametersOf,
  resultsOf,
  type Builtin,
  type Parameter,
} from "../../compiler/languages/delish/builtins/builtin.ts";
import { BUILTINS, membersNamed } from "../../compiler/languages/delish/builtins/index.ts";
import { TYPE_NAMES } from "../../compiler/languages/delish/syntax/keywords.ts";

const PLAIN_OWNERS = ["String", "Array", "Object", "Integer", "Decimal", "DateTime", "Path", "Result"];

/** `impure` may mean only that it can fail, which is taken to be so for the functions of plain values. */
function isHarmless({ owner, effect, blocks, checkpoints, returnType }: Builtin): boolean {
  if (effect === "async" || blocks || checkpoints || returnType === "None" || returnType === "Never") return false;
  return owner ? PLAIN_OWNERS.includes(owner) : effect === "pure";
}

/** The names of those that also take an Array of their values. */
export const VARIADIC = [...BUILTINS.values()]
  .filter((each) => parametersOf(each)[0]?.variadic)
  .map(({ name }) => name);

/** Collections hold Integers, which suit every function of them. */
const OPERANDS: Record<string, string[]> = {
  Array: ["Integer[]"],
  Object: ["Integer{}"],
  Any: ["Integer"],
  Number: ["Integer", "Decimal"],
  Bits: ["Integer"],
  Path: ["Path", "String"],
};

/** The ways to give one parameter. */
function operandsFor(builtin: Builtin, { name, kind }: Parameter, index: number, types: string[]): string[] {
  // A function is passed an item, and then a value for each other argument before it.
  if (kind === "Function") return [`{ ${Array(index).fill("@Integer").join(", ")} => «#Integer» }`];
  if (kind === "Integer" && (index > 0 || builtin.standalone)) return ["#Small"];
  const taken = (builtin.accepts?.[name] ?? [kind]).flatMap((each) => OPERANDS[each] ?? each);
  return taken.filter((type) => types.includes(type.replace(/\W+$/, ""))).map((type) => `#${type}`);
}

function callsOf(builtin: Builtin, types: string[]): string[] {
  const { name, owner, member, standalone, flags = {} } = builtin;
  let lists: string[][] = [[]];
  for (const [index, parameter] of parametersOf(builtin).entries()) {
    const operands = operandsFor(builtin, parameter, index, types);
    const longer = lists.flatMap((list) => operands.map((operand) => [...list, operand]));
    lists = parameter.optional ? [...lists, ...longer] : longer;
  }
  const switches = Object.keys(flags).filter((flag) => flags[flag] === "Boolean");
  lists.push(...lists.flatMap((list) => switches.map((flag) => [...list, flag])));
  const hasFullName = !owner || TYPE_NAMES.some((type) => type === owner);
  // A mutant may change the receiver, and so call another type's function of the same name.
  const isMember = owner && !standalone && membersNamed(member).every(isHarmless);
  return lists.flatMap(([first, ...rest]) => [
    ...(hasFullName ? [`${name}(${[first ?? [], rest].flat().join(", ")})`] : []),
    ...(isMember && first.replace("Integer[]", "Array").replace("Integer{}", "Object") === `#${owner}`
      ? [`(${first}).${member}${rest.length > 0 ? `(${rest.join(", ")})` : ""}`]
      : []),
  ]);
}

/** Undefined if there are several, apart from None. */
function soleType(kinds: readonly string[]): string | undefined {
  const [kind, other] = kinds.filter((each) => each !== "None");
  return other ? undefined : kind === "Own" || kind === "Mapped" ? "Integer" : kind;
}

/** Each form with its type, which is made from `types`. Of a result that has no one type, only the name is taken. */
export function builtinForms(types: string[]): [type: string, form: string][] {
  return [...BUILTINS.values()].filter(isHarmless).flatMap((builtin) => {
    const { items = [] } = builtin;
    const kinds = builtin.returnType === "Item" ? items : resultsOf(builtin);
    const [kind = "", item] = [soleType(kinds), items.length === 1 ? soleType(items) : undefined];
    const type = kind === "Array" && item && types.includes(item) ? `${item}[]` : kind;
    return callsOf(builtin, types).map((call): [string, string] => {
      if (!types.includes(kind)) return ["String", `type(${call})`];
      return [type, kinds.includes("None") ? `(${call} ?? !${type})` : call];
    });
  });
}
