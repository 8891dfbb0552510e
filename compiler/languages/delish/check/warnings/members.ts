// Members, keys and indexes that a value does not have.

import { nearestName } from "../../../../../runtime/core/text/text.ts";
import { NEVER, type Type } from "../../../../ir/types.ts";
import type { Span } from "../../../../source/source-file.ts";
import { BUILTINS, MEMBERS } from "../../builtins/index.ts";
import type { Expr, Key, Node, NodeOf } from "../../syntax/nodes.ts";
import { constantText, memberNameOf, updateOperatorOf } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Findings } from "../findings.ts";
import type { Types } from "../inference/index.ts";
import { meaningsOf } from "../inference/meanings.ts";
import { UNKNOWN, type Value } from "../inference/values.ts";
import { MemberLookup, ownerType } from "../rules/members.ts";
import type { Outline } from "./outline.ts";
import { aType, excludes, operandType } from "./wording.ts";

const KEYED = T.OBJECT | T.FOREIGN;

/** What JavaScript, Python and Ruby call our members. */
const SYNONYMS: Record<string, string[]> = {
  len: ["length", "size", "count"],
  upper: ["toUpperCase", "upcase", "uppercase"],
  lower: ["toLowerCase", "downcase", "lowercase"],
  trim: ["strip", "chomp"],
  contains: ["includes", "include", "has"],
  has: ["contains", "includes", "hasOwnProperty"],
  index: ["indexOf"],
  slice: ["substring", "substr"],
  lines: ["splitlines", "readlines"],
  replace: ["replaceAll", "gsub"],
  unique: ["uniq"],
  out: ["stdout", "output"],
  err: ["stderr"],
  exit: ["status", "code", "exitCode", "returncode"],
  basename: ["name", "filename"],
  dirname: ["parent", "dir"],
  read: ["text", "contents"],
  remove: ["delete", "rm", "unlink"],
  text: ["body"],
  move: ["rename", "mv"],
  round: ["fixed", "toFixed", "to-fixed"],
};

/** Members of other languages, the types that they are tried on, and what does their job. */
const OTHER_WAYS: [names: RegExp, owners: Type, hint: string][] = [
  [/^(?:push|append|add)$/, T.ANY_VALUE, "to add an item, write `$items += $x`"],
  [/^(?:delete|remove)$/, T.OBJECT, 'to remove a key, write `$o -= "key"`'],
  [/^(?:for-each|each)$/, T.ANY_VALUE, "write `for $x in $items { … }`"],
  [/^(?:items|entries)$/, T.ANY_VALUE, "write `for $key, $value in $o { … }`"],
  [/^to-string$/, T.ANY_VALUE, "write `String($x)`"],
  [/^(?:is-)?empty$/, T.ANY_VALUE, "write `.len == 0`"],
  [
    /^is-(?:file|dir(?:ectory)?|(?:sym)?link)$/,
    T.TEXT,
    "write `.test -f` for a file, `-d` for a folder, `-L` for a link",
  ],
  [/^(?:mtime|modified)$/, T.PATH, "write `DateTime($path.stat.mtime)`"],
  [/^pad-(?:left|right|start|end)$/, T.NUMERIC, "it is a member of text: write `String($n).pad-left(…)`"],
];

export function warnAboutMembers(outline: Outline, types: Types, findings: Findings): void {
  const check = new MemberCheck(types, findings, outline);
  for (const member of outline.all("member")) check.member(member);
  for (const index of outline.all("index")) check.index(index);
  for (const assignment of outline.all("assignment")) check.place(assignment);
  for (const pattern of outline.all("objectPattern"))
    for (const { key } of pattern.entries)
      check.key(types.valueOf(pattern), key.kind === "name" ? key.text : constantText(key), key.span);
}

/** The keys that the script asks about. Reading one where it is missing is taken to be guarded by such a test. */
function testedKeys(outline: Outline): Set<string | undefined> {
  const keys = [...outline.all("member"), ...outline.all("index"), ...outline.all("call")].flatMap((node) => {
    if (node.kind !== "call" && node.isOptional && node.key.kind !== "slice") return new MemberLookup(node.key).text;
    const name = node.kind === "call" ? node.name.text : (memberNameOf(node) ?? "");
    return /(?:^|\.)(?:has|get|contains)$/.test(name) && node.kind !== "index" ? node.args.map(constantText) : [];
  });
  return new Set(keys);
}

class MemberCheck {
  private tested: Set<string | undefined> | undefined;

  constructor(
    private readonly types: Types,
    private readonly findings: Findings,
    private readonly outline: Outline,
  ) {}

  member({ target, key, isOptional, span }: NodeOf<"member">): void {
    if (this.types.of(target) & T.FOREIGN) return;
    const [lookup, type, value] = [new MemberLookup(key), operandType(this.types, target), this.types.valueOf(target)];
    const { builtins, routines, stored } = meaningsOf(this.types.store, value, lookup);
    if (type === NEVER || (stored === UNKNOWN && type & KEYED) || builtins.length + routines.length > 0) return;
    // `?.` is there for the keys that may be missing, but no String will ever have a member `uper`.
    if (isOptional && (type & (KEYED | T.ARRAY) || type === T.NONE)) return;
    if (lookup.text === undefined) return this.item(target, key as Expr, T.ARRAY | KEYED, span);
    if (type & KEYED) return this.key(value, lookup.text, span);
    this.impossible(`${aType(type)} has no member \`${lookup.text}\``, span, hintForMember(lookup.text, type));
  }

  index({ target, key, isOptional, span }: NodeOf<"index">): void {
    if (isOptional) return;
    if (key.kind === "slice") return this.holder(target, T.ARRAY | T.STRING, span);
    this.noneAsIndex(key);
    this.item(target, key, T.ARRAY | T.STRING | KEYED, span);
    if (operandType(this.types, target) === T.OBJECT) this.key(this.types.valueOf(target), constantText(key), span);
  }

  place(assignment: NodeOf<"assignment">): void {
    const { place, span } = assignment;
    if (!place) return;
    const type = operandType(this.types, place.target);
    if (excludes(type, T.ARRAY | KEYED))
      return this.impossible(
        `${aType(type)} has no members to assign to`,
        span,
        "only an Array or an Object can be changed in place",
      );
    const { text } = new MemberLookup(place.key as Key, true);
    const keyType = place.key.kind === "name" ? T.STRING : operandType(this.types, place.key);
    // An Array that may be empty takes any key, and becomes an Object.
    const isArray = type === T.ARRAY && this.types.valueOf(place.target).shapes.every(({ isFilled }) => isFilled);
    if (isArray && excludes(keyType, T.INTEGER))
      this.impossible(`an Array's index cannot be ${aType(keyType)}`, place.key.span, "an Object is written `[:]`");
    else if (place.kind === "index") this.noneAsIndex(place.key);
    if (updateOperatorOf(assignment) && place.kind === "member" && type === T.OBJECT)
      this.key(this.types.valueOf(place.target), text, span);
  }

  /** For a value that may be an Object. */
  key(value: Value, key: string | undefined, span: Span): void {
    if (key === undefined || !(value.kinds & T.OBJECT) || this.types.store.get(value, key).kinds !== NEVER) return;
    if ((this.tested ??= testedKeys(this.outline)).has(key)) return;
    // A key whose value has no type is there all the same.
    if (value.shapes.some(({ keys, hasComputedKeys }) => hasComputedKeys || keys?.has(key))) return;
    const keys = value.shapes.flatMap((shape) => [...(shape.keys ?? []), ...(shape.functions?.keys() ?? [])]);
    const nearest = nearestName(key, keys);
    const others =
      keys.length > 0
        ? `its keys are ${[...new Set(keys)].slice(0, 12).join(", ")}`
        : "`?.` gives None for a missing key";
    const hint = nearest ? `did you mean \`${nearest}\`?` : (guessMember(key, value.kinds) ?? others);
    this.impossible(
      value.kinds & T.ARRAY ? `this collection has no member \`${key}\`` : `this Object has no key \`${key}\``,
      span,
      hint,
    );
  }

  private noneAsIndex(key: Node): void {
    if (operandType(this.types, key) === T.NONE)
      this.impossible("an index cannot be None", key.span, "give it a default with `??`");
  }

  private item(target: Expr, key: Expr, allowed: Type, span: Span): void {
    this.holder(target, allowed, span);
    const [type, keyType] = [operandType(this.types, target), operandType(this.types, key)];
    if (type & allowed && !(type & KEYED) && excludes(keyType, T.INTEGER))
      this.impossible(
        `${aType(type)}'s index cannot be ${aType(keyType)}`,
        key.span,
        keyType & T.ARRAY ? "for a slice, write the range itself: `$a[1..2]`" : "cast it with `Integer(…)`",
      );
  }

  private holder(target: Expr, allowed: Type, span: Span): void {
    const type = operandType(this.types, target);
    const hint =
      type & T.RESULT
        ? "index its `.lines`, its `.words` or its `.text`"
        : type & T.STRING
          ? "for a character, write `$s[0]`"
          : "only an Array, an Object or a String has items";
    if (excludes(type, allowed)) this.impossible(`${aType(type)} cannot be indexed in this way`, span, hint);
  }

  private impossible(message: string, span: Span, hint: string): void {
    this.findings.warning("impossible-operation", message, span, hint);
  }
}

function guessMember(name: string, type: Type): string | undefined {
  const offered = MEMBERS.filter((builtin) => type & ownerType(builtin)).map(({ member }) => member);
  const dashed = name.replace(/(?<=[a-z])[A-Z]|_[a-z]/g, (start) => `-${start.at(-1)!.toLowerCase()}`);
  const guess = offered.find((member) => Object.hasOwn(SYNONYMS, member) && SYNONYMS[member].includes(name));
  const otherWay = OTHER_WAYS.find(([names, owners]) => type & owners && names.test(dashed));
  if (!guess && otherWay) return otherWay[2];
  const nearest = guess ?? nearestName(dashed, offered);
  return nearest && `did you mean \`${nearest}\`?`;
}

function hintForMember(name: string, type: Type): string {
  if (type & (T.STRING | T.RESULT) && BUILTINS.has(`Path.${name}`)) {
    const length = name === "size" ? "; the length of text is `.len`" : "";
    return `it is a member of a Path: write \`Path($x).${name}\`, or declare \`arg $x: Path\`${length}`;
  }
  if (type & T.TEXT && BUILTINS.has(`Array.${name}`))
    return `it is a member of an Array: write \`.lines.${name}\` or \`.words.${name}\``;
  const owner = MEMBERS.find((builtin) => type & T.TYPES[builtin.owner!])?.owner;
  return (
    guessMember(name, type) ?? (owner ? `\`deli doc ${owner}\` lists its members` : "cast it to a type that has one")
  );
}
