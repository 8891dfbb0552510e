// The type of each operation's result, and what it adds to the heap. Lowering's generics use these rules, and the
// checker those that need no heap. Each is monotonic: more types in never mean fewer types out.

import { NEVER, UNDEFINED, type Inference, type Type, type TypeVariable } from "../../../../ir/types.ts";
import { parametersOf, resultsOf, type Builtin } from "../../builtins/builtin.ts";
import { BUILTINS } from "../../builtins/index.ts";
import type { CastType } from "../../syntax/keywords.ts";
import type { Declaration, Expr, MathOperator } from "../../syntax/nodes.ts";
import * as syntax from "../../syntax/queries.ts";
import * as T from "../../types.ts";

/** The function members of `stat` objects, which the runtime makes. */
const STAT_MEMBERS = ["test", "user", "group"];

/** What is known about the values that are not in variables. Inference does not tell one collection from another. */
export class Heap {
  /** All that goes into collections, or through functions that are not called by name. */
  readonly stored: TypeVariable = { type: T.DATA };
  /** An empty Array becomes an Object at its first named key, if the program can assign one to an Array at all. */
  readonly arrayBecomes: TypeVariable = { type: NEVER };
  /** The names of the program's function members and exported functions. */
  readonly functionMembers = new Set<string>();
  /** Values can come from JavaScript. */
  hasForeignValues = false;

  admitForeignValues(): void {
    this.hasForeignValues = true;
    this.stored.type |= T.FOREIGN;
  }

  /** Whether a collection can hold a Function. */
  get holdsFunctions(): boolean {
    return (this.stored.type & T.FUNCTION) !== 0;
  }

  /** Whether any Object can have a function member of this name. It is only valid once every script has been seen. */
  mayHaveFunction(name: string): boolean {
    return (
      this.hasForeignValues || this.holdsFunctions || STAT_MEMBERS.includes(name) || this.functionMembers.has(name)
    );
  }
}

const LITERAL_TYPES = { decimal: T.DECIMAL, path: T.PATH, regex: T.REGEX, dateTime: T.DATETIME };

export function literalType({ kind, text }: Extract<Expr, { text: string }>): Type {
  return kind !== "code" ? LITERAL_TYPES[kind] : text.startsWith("SIG") ? T.SIGNAL : T.ERROR;
}

/** What reading a variable yields, given all that is assigned to it. */
export function readType(heap: Heap, assigned: Type, flow: Inference): Type {
  return assigned & T.ARRAY ? assigned | flow.read(heap.arrayBecomes) : assigned;
}

export function noteKeyAssignment(heap: Heap, holder: Type, key: Type, flow: Inference): void {
  if (holder & T.ARRAY && key & ~(T.INTEGER | T.NONE | UNDEFINED)) flow.write(heap.arrayBecomes, T.OBJECT);
}

export function operatorType(heap: Heap, operator: MathOperator, left: Type, right: Type, flow: Inference): Type {
  if (operator === "+" && left & T.ARRAY) flow.write(heap.stored, right & ~T.RESULT);
  return operatorKinds(operator, left, right);
}

/** NEVER if the operator cannot take such operands. */
export function operatorKinds(operator: MathOperator, left: Type, right: Type): Type {
  const when = (condition: unknown, type: Type): Type => (condition ? type : NEVER);
  // An Integer keeps the radix of the left side.
  const integers = when(right & T.INTEGER, when(left & T.INT, T.INT) | (left & T.RADIX));
  const numbers = integers | when(left & T.NUMERIC && right & T.NUMERIC && (left | right) & T.DECIMAL, T.DECIMAL);
  const later = when(right & T.NUMERIC, left & T.DATETIME);
  switch (operator) {
    case "+": {
      const text = left & (T.STRING | T.RESULT) || left & right & T.PATH;
      const path = when(right & (T.STRING | T.RESULT), left & T.PATH);
      const merged = when(right & (T.OBJECT | T.ARRAY), left & T.OBJECT);
      return numbers | when(text, T.STRING) | path | later | merged | (left & T.ARRAY) | (left & right & T.ARG);
    }
    case "-":
      return (
        numbers |
        later |
        (left & T.ARRAY) |
        when(right & T.STRING, left & T.OBJECT) |
        when(left & right & T.DATETIME, T.DECIMAL)
      );
    case "/":
      return numbers | when(right & (T.STRING | T.PATH | T.RESULT), left & T.PATH);
    case "*":
    case "**":
    case "%":
      return numbers;
    case "shl":
    case "shr":
      return integers;
    default:
      return integers | (left & right & T.BOOLEAN);
  }
}

export function invertType(type: Type): Type {
  return (type & (T.BOOLEAN | T.RADIX)) | (type & T.INT ? T.INT : NEVER);
}

export function negateType(type: Type): Type {
  return (type & (T.RADIX | T.DECIMAL)) | (type & T.INT ? T.INT : NEVER);
}

/** The type of `$a[i]`, or with `isSlice` of `$a[i..j]`. */
export function indexType(heap: Heap, type: Type, isSlice: boolean, flow: Inference): Type {
  const text = type & (T.STRING | T.NUMERAL) ? T.STRING | (isSlice ? NEVER : T.NONE) : NEVER;
  if (isSlice) return text | (type & T.ARRAY);
  return text | (type & (T.ARRAY | T.OBJECT | T.FOREIGN) ? flow.read(heap.stored) : NEVER);
}

export function castType(heap: Heap, type: CastType, from: Type, flow: Inference): Type {
  if (type === "Object" || type === "Array") flow.write(heap.stored, from & ~T.RESULT);
  return type === "Integer" ? T.INT | (from & T.RADIX) : T.TYPES[type];
}

/** The type of the items that `for` finds in a value. */
export function itemType(heap: Heap, type: Type, flow: Inference): Type {
  const text = type & (T.STRING | T.OBJECT | T.STREAM | T.RESULT) ? T.STRING : NEVER;
  return (type & T.ARRAY ? flow.read(heap.stored) : NEVER) | text | (type & T.PATH);
}

/** Whether `for` counts through `items` without making a collection. */
export function isRange(items: Expr): boolean {
  const bare = items.kind === "group" ? items.value : items;
  if (bare.kind === "range") return true;
  return (
    bare.kind === "call" &&
    bare.args.every(({ kind }) => kind !== "spread") &&
    BUILTINS.get(bare.name.text)?.whenIterated !== undefined
  );
}

export function builtinType(heap: Heap, builtin: Builtin, args: Type[], flow: Inference): Type {
  let result = builtin.anyRadix ? T.RADIX : NEVER;
  for (const kind of resultsOf(builtin)) {
    if (kind === "Item") result |= flow.read(heap.stored);
    else if (kind !== "Never") result |= kind === "Integer" ? T.INT : T.TYPES[kind];
  }
  // It may return one of its arguments, as `get` does with DEFAULT.
  const returnsArgument = builtin.returnType === "Item" && parametersOf(builtin).some(({ kind }) => kind === "Any");
  if (returnsArgument) for (const type of args) flow.write(heap.stored, type);
  return result;
}

/** What an environment variable with this default is parsed as, under `strict`. */
export function environmentType(fallback: Expr | undefined): syntax.ArgumentType | undefined {
  const type = typeImpliedBy(fallback);
  return type === "Array" || type === "String" ? undefined : type;
}

function typeImpliedBy(fallback: Expr | undefined): syntax.ArgumentType | undefined {
  const types = Object.keys(syntax.ARGUMENT_TYPES) as syntax.ArgumentType[];
  return types.find((type) => syntax.ARGUMENT_TYPES[type] === fallback?.kind);
}

/** What a script's argument is parsed as: its declared type, or else the type of its default. */
export function commandLineType(declaration: Declaration): syntax.ArgumentType | undefined {
  const implied = typeImpliedBy(declaration.fallback);
  return syntax.declaredType(declaration) ?? (implied === "Array" && !syntax.isFlag(declaration) ? undefined : implied);
}

/** The type of a script's argument once the command line has been parsed. */
export function scriptArgumentType(declaration: Declaration): Type {
  const type = commandLineType(declaration);
  const { fallback } = declaration;
  if (!type)
    return T.STRING | (syntax.isFlag(declaration) ? T.BOOLEAN : NEVER) | (fallback ? T.ARRAY | T.OBJECT : T.NONE);
  const hasValue = fallback || syntax.isRequired(declaration) || type === "Boolean" || type === "Array";
  const isRadix10 = type === "Integer" && (fallback?.kind !== "integer" || fallback.radix === 10);
  return (isRadix10 ? T.INT : T.TYPES[type]) | (hasValue ? NEVER : T.NONE);
}
