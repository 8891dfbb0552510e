// Operations that are certain to fail. Type inference has each one choose its code, as it does for a run; what is left
// then are calls of the runtime whose operands have their types.

import { nearestName } from "../../../../runtime/core/text/text.ts";
import type { Diagnostics } from "../../../source/diagnostics.ts";
import type { Node, NodeOf, Program } from "../../../ir/nodes.ts";
import { ANY, NEVER, isSubtype, UNDEFINED, type Type } from "../../../ir/types.ts";
import { contains, definitionsIn, forEachChild } from "../../../ir/walk.ts";
import { inferTypes } from "../../../passes/variables/type-inference.ts";
import { constantOf } from "../../shared/warnings/arity.ts";
import { BUILTINS } from "../builtins/index.ts";
import { operandsOf } from "../lower/library.ts";
import { IMPLEMENTATIONS } from "../lower/operators.ts";
import type { CastType } from "../syntax.ts";
import * as T from "../types.ts";
import { aType } from "./type-names.ts";

type Finding = [code: string, message: string, hint: string];
/** It is given the operands, and the call itself. */
type Rule = (args: Node[], node: Node) => Finding | false | undefined;

const TEXT = T.STRING | T.RESULT;
const NUMBER = T.INTEGER | T.DECIMAL;
const NAME = T.IDENTIFIER | T.VARIABLE | T.ARG;

/** What each type can be cast from, besides text. Anything can be cast to String. */
const CAST_SOURCES: Record<Exclude<CastType, "String" | "Boolean">, Type> = {
  Identifier: NAME,
  Variable: NAME,
  Arg: NAME,
  Path: T.PATH | T.IDENTIFIER | T.ARG | T.INTEGER | T.BOOLEAN | T.ARRAY | T.STREAM,
  Integer: NUMBER | T.BOOLEAN | T.ARRAY | T.OBJECT | T.STREAM | T.ERROR | T.SIGNAL,
  Decimal: NUMBER | T.DATETIME,
  DateTime: NUMBER | T.DATETIME,
  Array: T.ARRAY | T.PATH | T.OBJECT | T.BOOLEAN | T.REGEX | NAME | T.INTEGER,
  Object: T.OBJECT | T.ARRAY | T.INTEGER | T.BOOLEAN | NAME | T.STREAM,
  Regex: T.REGEX | T.ARRAY,
  Stream: T.STREAM | T.INTEGER | T.ARRAY,
  Error: T.ERROR | T.INTEGER,
  Signal: T.SIGNAL | T.INTEGER,
};

/** By the runtime's function. */
const RULES: Record<string, Rule> = {
  ...Object.fromEntries(Object.entries(IMPLEMENTATIONS).map(([operator, name]) => [name, arithmetic(operator)])),
  ...Object.fromEntries(Object.entries(CAST_SOURCES).map(([type, sources]) => [`to${type}`, cast(type, sources)])),
  bitNot: ([value], node) =>
    isPlain(value) &&
    node.type === NEVER &&
    impossible(`\`not\` cannot take ${aType(value)} here`, "in parentheses it takes a Boolean or an Integer"),
  compare: ([left, right]) =>
    isPlain(left) &&
    isPlain(right) &&
    ![TEXT | T.PATH, NUMBER, T.DATETIME].some((kind) => left.type! & kind && right.type! & kind) &&
    impossible(`${aType(left)} and ${aType(right)} have no order`, hintForPair(left, right)),
  matches: ([subject, pattern]) =>
    (isNever(subject, TEXT | T.PATH) || isNever(pattern, TEXT | T.REGEX)) &&
    impossible(`\`=~\` cannot take ${aType(subject)} and ${aType(pattern)}`, "it takes text, and then a Regex"),
  isTrue: ([value]) =>
    isNever(value, ~T.REGEX) && impossible("a Regex is neither true nor false", "match it with `$text =~ r/…/`"),
  itemsOf: ([value]) =>
    isNever(value, TEXT | T.ARRAY | T.OBJECT | T.PATH | T.STREAM | T.FOREIGN) &&
    impossible(`\`for\` cannot go through ${aType(value)}`, "to count, write `for $i in Array.seq N`"),
  member,
  callMember: member,
  asString: ([value, what]) => argument(value, TEXT, "String", what),
  asPath: ([value, what]) => argument(value, TEXT | T.PATH, "Path", what),
  asInteger: ([value, what]) => argument(value, T.INTEGER, "Integer", what),
  asNumber: ([value, what]) => argument(value, NUMBER, "Decimal", what),
  asType: ([value, kind, what]) => {
    const type = constantOf(kind) as keyof typeof T.TYPES;
    return argument(value, T.TYPES[type], type, what);
  },
  raise: ([message, , hint]) => hint && ["wrong-arguments", String(constantOf(message)), String(constantOf(hint))],
};

export function warnAboutOperations(program: Program, diagnostics: Diagnostics): void {
  // A function may test what it is given, and may have callers in other files, so only a written type counts.
  for (const definition of definitionsIn(program.root)) definition.escapesTo ??= { type: ANY };
  inferTypes(program, true);
  const visit = (node: Node): void => {
    // Which of a member's meanings applies is known only while the script runs.
    if (node.kind === "if" && contains(node.test, (part) => isCall(part) && part.primitive.name === "offers")) return;
    forEachChild(node, visit);
    if (!isCall(node) || !node.span || !Object.hasOwn(RULES, node.primitive.name)) return;
    const finding = RULES[node.primitive.name](node.args, node);
    if (finding) diagnostics.warning(finding[0], finding[1], node.span, finding[2]);
  };
  visit(program.root);
}

/** An imported script of another language has functions of the same names. */
function isCall(node: Node): node is NodeOf<"primitive"> {
  return node.kind === "primitive" && /\/(?:runtime|delish)$/.test(node.primitive.module);
}

/** A variable that is only ever None is waiting for a value that its uses test for. */
function isPlain({ kind, type = NEVER }: Node): boolean {
  return !isSubtype(type, kind === "read" ? T.NONE | UNDEFINED : UNDEFINED);
}

function isNever(value: Node, allowed: Type): boolean {
  return isPlain(value) && !(value.type! & allowed);
}

function impossible(message: string, hint: string): Finding {
  return ["impossible-operation", message, hint];
}

function hintForPair(left: Node, right: Node): string {
  const types = left.type! | right.type!;
  return types & TEXT && types & NUMBER
    ? "cast text to a number first, with `Integer($x)`, or give an argument a type: `arg $x: Integer`"
    : "cast one side first, as with `String($x)`";
}

/** The types allow an Object and an Array, since that may be `[]`. */
function addsItemsToObject(left: Node, right: Node): boolean {
  const [items] = operandsOf(right, "list") ?? [];
  return isSubtype(left.type!, T.OBJECT) && items?.kind === "array" && items.args.length > 0;
}

function arithmetic(operator: string): Rule {
  return ([left, right], node) =>
    isPlain(left) &&
    isPlain(right) &&
    (node.type === NEVER || addsItemsToObject(left, right)) &&
    impossible(
      `\`${operator}\` cannot take ${aType(left)} and ${aType(right)}`,
      /^[a-z]/.test(operator) && !operator.startsWith("sh")
        ? "in parentheses it takes two Booleans or two Integers: cast each side with `Boolean($x)`"
        : hintForPair(left, right),
    );
}

function cast(type: string, sources: Type): Rule {
  return ([value]) =>
    isNever(value, sources | TEXT) && [
      "impossible-cast",
      `${aType(value)} cannot be cast to ${type}`,
      `${type} takes ${T.typeNames(sources | T.STRING).join(", ")}`,
    ];
}

function member([target, key]: Node[]): Finding | undefined {
  const name = constantOf(key);
  if (typeof name !== "string" || !isNever(target, T.OBJECT | T.FOREIGN)) return undefined;
  return impossible(`${aType(target)} has no member \`${name}\``, hintForMember(name, target.type!));
}

function hintForMember(name: string, type: Type): string {
  if (type & TEXT && BUILTINS.has(`Path.${name}`)) return `it is a member of a Path: write \`Path($x).${name}\``;
  const offered = [...BUILTINS.values()].filter(({ owner }) => owner && type & T.TYPES[owner]);
  const nearest = nearestName(
    name,
    offered.map((builtin) => builtin.member),
  );
  if (nearest) return `did you mean \`${nearest}\`?`;
  return offered.length > 0 ? `\`deli doc ${offered[0].owner}\` lists its members` : "cast it to a type that has one";
}

function argument(value: Node, allowed: Type, cast: string, what: Node): Finding | false {
  return (
    isNever(value, allowed) && [
      "wrong-arguments",
      `${constantOf(what)} cannot be ${aType(value)}`,
      `cast it with \`${cast}(…)\``,
    ]
  );
}
