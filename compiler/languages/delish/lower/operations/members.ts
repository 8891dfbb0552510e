// `$value.name`, which may be a built-in, an Object's key or a member of a JavaScript value. Where the value's type
// leaves more than one meaning, a small function at the top of the module tells them apart.

import {
  apply,
  block,
  call,
  calleeSet,
  definition,
  ifElse,
  initialise,
  lambda,
  literal,
  logical,
  nothing,
  operate,
  read,
  temporary,
} from "../../../../ir/builders.ts";
import type { Binding, Node } from "../../../../ir/nodes.ts";
import { isSubtype } from "../../../../ir/types.ts";
import type { Builtin } from "../../builtins/builtin.ts";
import { valuesOf } from "../../check/rules/arguments.ts";
import { ownerType, type MemberLookup } from "../../check/rules/members.ts";
import * as T from "../../types.ts";
import { packArguments, withValues, type Call } from "./arguments.ts";
import { specialiseBuiltin } from "./builtin-calls.ts";
import { textOf } from "./conversions.ts";
import { byType, impure, library, pure, typeOf } from "./library.ts";
import type { Linkage } from "./linkage.ts";

export interface Access extends Call {
  lookup: MemberLookup;
  /** The name of the member that follows it in the chain. */
  next?: string;
}

export function accessMember(linkage: Linkage, target: Node, key: Node, access: Access): Node {
  const { lookup, passed } = access;
  return byType(
    "member",
    [target, key, ...valuesOf(passed)],
    ([type, , ...args], flow) => lookup.resultType(linkage, type, args, flow),
    (value, typedKey, ...values) =>
      specialise(linkage, value, typedKey, { ...access, passed: withValues(passed, values) }),
  );
}

function specialise(linkage: Linkage, value: Node, key: Node, access: Access): Node {
  const { lookup, passed, at } = access;
  const type = lookup.receiverType(typeOf(value));
  const target = lookup.takesEmptyArrayAsObject(type) ? { ...pure("emptyAsObject", type, value), type } : value;
  const candidates = lookup.candidates(type);
  if (candidates.length === 0) return plainMember(linkage, target, key, access);
  if (lookup.isInterpolated) return dispatchOnKey(linkage, target, key, candidates, access);
  const builtin = lookup.soleBuiltin(linkage, type, passed.length > 0);
  if (!builtin) return dispatchOnType(linkage, target, candidates, access);
  const receiver = isSubtype(type, ownerType(builtin) & ~T.OBJECT)
    ? target
    : builtin.owner === "String"
      ? impure("textReceiver", T.STRING, target, key, at)
      : impure("receiver", type & ownerType(builtin), target, literal(builtin.owner), key, at);
  return builtinMember(linkage, builtin, receiver, access);
}

function builtinMember(linkage: Linkage, builtin: Builtin, value: Node, access: Access): Node {
  const receiver = builtin.owner === "String" ? textOf(value, "display", access.at) : value;
  return specialiseBuiltin(linkage, builtin, { ...access, passed: [{ value: receiver }, ...access.passed] });
}

/** Tests a saved value for each candidate in turn, and falls back on a plain member. */
function tryCandidates(
  linkage: Linkage,
  value: Binding,
  key: () => Node,
  candidates: Builtin[],
  access: () => Access,
): Node {
  const { isInterpolated } = access().lookup;
  const isInherited = (builtin: Builtin): boolean =>
    builtin.owner === "String" && (value.type & ownerType(builtin) & ~T.STRING & ~T.NUMERAL) !== 0;
  // The test for any text must not catch a Path or a Result that has its own function of this name.
  const hasRival = candidates.some(({ owner }) => owner === "Path" || owner === "Result");
  const ordered = hasRival
    ? [...candidates.filter((each) => !isInherited(each)), ...candidates.filter(isInherited)]
    : candidates;
  return ordered.reduceRight(
    (otherwise, builtin) => {
      const has = isInherited(builtin)
        ? pure("isText", T.BOOLEAN, read(value))
        : pure("hasBuiltin", T.BOOLEAN, read(value), literal(builtin.owner), key());
      const test = isInterpolated ? logical("&&", operate("===", key(), literal(builtin.member)), has) : has;
      const receiver = { ...read(value), type: value.type & ownerType(builtin) };
      return ifElse(test, builtinMember(linkage, builtin, receiver, access()), otherwise);
    },
    plainMember(linkage, read(value), key(), access()),
  );
}

function temporariesFor(operands: Node[]): Binding[] {
  return operands.map((operand) => temporary("operand", typeOf(operand)));
}

function readAll(bindings: Binding[]): Node[] {
  return bindings.map((binding) => read(binding));
}

/** `$result."$name"`, where only the running script knows which member is meant. */
function dispatchOnKey(linkage: Linkage, target: Node, key: Node, candidates: Builtin[], access: Access): Node {
  const operands = [target, key, ...valuesOf(access.passed)];
  const saved = temporariesFor(operands);
  const [value, name, ...values] = saved;
  const inner = (): Access => ({ ...access, passed: withValues(access.passed, readAll(values)) });
  const choice = tryCandidates(linkage, value, () => read(name), candidates, inner);
  return block([...operands.map((operand, index) => initialise(saved[index], operand)), choice], saved);
}

function dispatchOnType(linkage: Linkage, target: Node, candidates: Builtin[], access: Access): Node {
  const { passed, isStatement, isStrict, isParenthesised, next, functions } = access;
  const name = candidates[0].member;
  const type = typeOf(target);
  const kinds = type & candidates.reduce((all, builtin) => all | ownerType(builtin), T.OBJECT | T.FOREIGN);
  const meanings = candidates.map((builtin) => builtin.name);
  const shape = [passed.map(({ flag, value, isSpread }) => [flag, value?.type, isSpread]), isStrict, isParenthesised];
  // A helper that is given a function is not shared, since it is async if that function is.
  const identity = functions ?? JSON.stringify([meanings, kinds, shape, isStatement, linkage.hasForeignValues && next]);

  const helper = linkage.helper(identity, `dot-${name}`, () => {
    const [value, at] = [temporary("value", type), temporary("at")];
    const operands = temporariesFor(valuesOf(passed));
    const inner = (): Access => ({ ...access, at: read(at), passed: withValues(passed, readAll(operands)) });
    const parameters = [value, ...operands, at].map((binding) => ({ binding }));
    return lambda(
      definition(
        parameters,
        tryCandidates(linkage, value, () => literal(name), candidates, inner),
      ),
    );
  });
  return call(Object.assign(helper, { span: access.at.span }), [target, ...valuesOf(passed), access.at]);
}

/** A key or a function member of an Object, an item of an Array, or a member of a JavaScript value. */
function plainMember(linkage: Linkage, target: Node, key: Node, access: Access): Node {
  const { passed, at, next, functions } = access;
  const { text } = access.lookup;
  const type = typeOf(target);
  const isCall = passed.length > 0 || access.isParenthesised === true;
  const mayBeForeign = type & T.FOREIGN || (linkage.hasForeignValues && type & T.OBJECT);
  const mayBeFunction = linkage.holdsFunctions && type & (isCall ? T.OBJECT | T.ARRAY : T.OBJECT);
  const members = type & T.OBJECT ? (text === undefined ? linkage.members : linkage.membersNamed(text)) : undefined;
  const callees = mayBeFunction
    ? calleeSet(members ?? calleeSet(), isCall ? linkage.identified : linkage.thunks)
    : members;
  if (functions && (text === undefined || linkage.mayHaveFunction(text))) linkage.identified.members.add(functions);
  if (!isCall && !mayBeForeign)
    return apply(library(mayBeFunction ? "memberOrCall" : "member", "impure"), [target, key, at], callees);

  return packArguments([target, key], passed, (leading, positionals, flags = nothing()) => {
    const args = [...leading, isCall ? positionals : nothing(), flags];
    if (mayBeForeign) return apply(library("anyMember", "async"), [...args, literal(next), at], callees);
    return apply(library("callMember", "impure"), [...args, at], callees);
  });
}
