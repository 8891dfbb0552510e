// `$value.name`, which may be a built-in, an Object's key or a member of a JavaScript value. Where the value's type
// leaves more than one meaning, a small function at the top of the module tells them apart.

import {
  apply,
  array,
  block,
  call,
  definition,
  ifElse,
  initialise,
  lambda,
  literal,
  logical,
  nothing,
  operate,
  read,
  record,
  temporary,
} from "../../../../ir/builders.ts";
import type { Binding, Node } from "../../../../ir/nodes.ts";
import { isSubtype } from "../../../../ir/types.ts";
import type { Builtin } from "../../builtins/builtin.ts";
import { valuesOf } from "../../check/rules/arguments.ts";
import { ownerType, type MemberLookup } from "../../check/rules/members.ts";
import * as T from "../../types.ts";
import { inWrittenOrder, withValues, type Call } from "./arguments.ts";
import { specialiseBuiltin } from "./builtin-calls.ts";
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
    : impure("receiver", type & ownerType(builtin), target, literal(builtin.owner), key, at);
  return builtinMember(linkage, builtin, receiver, access);
}

function builtinMember(linkage: Linkage, builtin: Builtin, value: Node, access: Access): Node {
  return specialiseBuiltin(linkage, builtin, { ...access, passed: [{ value }, ...access.passed] });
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
  return candidates.reduceRight(
    (otherwise, builtin) => {
      const has = pure("hasBuiltin", T.BOOLEAN, read(value), literal(builtin.owner), key());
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
  const { passed, isDiscarded, next, functions } = access;
  const name = candidates[0].member;
  const type = typeOf(target);
  const kinds = type & candidates.reduce((all, builtin) => all | ownerType(builtin), T.OBJECT | T.FOREIGN);
  const meanings = candidates.map((builtin) => builtin.name);
  const shape = passed.map(({ flag, value }) => [flag, value?.type]);
  // A helper that is given a function is not shared, since it is async if that function is.
  const identity = functions ?? JSON.stringify([meanings, kinds, shape, isDiscarded, linkage.hasForeignValues && next]);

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
  const mayBeForeign = type & T.FOREIGN || (linkage.hasForeignValues && type & T.OBJECT);
  const callees = type & T.OBJECT ? (text === undefined ? linkage.members : linkage.membersNamed(text)) : undefined;
  if (functions && (text === undefined || linkage.mayHaveFunction(text))) linkage.identified.members.add(functions);
  if (passed.length === 0 && !mayBeForeign) return apply(library("member", "impure"), [target, key, at], callees);

  const positionals = valuesOf(passed.filter(({ flag }) => !flag));
  const flags = new Map<string, Node>();
  for (const { flag, value } of passed) {
    if (!flag) continue;
    // Only the callee knows which spellings mean one flag, so each goes where it was last written.
    flags.delete(flag);
    flags.set(flag, value ?? literal(true));
  }
  const placed = [target, key, ...positionals, ...flags.values()];
  return inWrittenOrder([target, key, ...valuesOf(passed)], placed, (valueOf) => {
    const fields = Object.fromEntries(Array.from(flags, ([flag, value]) => [flag, valueOf(value)]));
    const args = [
      valueOf(target),
      valueOf(key),
      array(positionals.map(valueOf)),
      flags.size > 0 ? record(fields) : nothing(),
    ];
    if (mayBeForeign) return apply(library("anyMember", "async"), [...args, literal(next), at], callees);
    return apply(library("callMember", "impure"), [...args, at], callees);
  });
}
