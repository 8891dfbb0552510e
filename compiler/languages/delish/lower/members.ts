// `$value.name`, which may be a type function, an Object's key or a member of something from JavaScript. Where the
// value's type leaves more than one meaning, a small function at the top of the module tells them apart.

import {
  apply,
  array,
  beforehand,
  block,
  call,
  definition,
  ifElse,
  initialise,
  inOrder,
  lambda,
  literal,
  logical,
  nothing,
  operate,
  read,
  record,
  temporary,
} from "../../../ir/builders.ts";
import type { Binding, Node } from "../../../ir/nodes.ts";
import { ANY, NEVER, isSubtype, type Inference, type Type } from "../../../ir/types.ts";
import type { Builtin } from "../builtins/builtin.ts";
import { BUILTINS, membersNamed } from "../builtins/index.ts";
import * as T from "../types.ts";
import { chooseBuiltin, resultOf, repeatsFlag, valuesOf, withValues, type Call } from "./builtin-calls.ts";
import { acting, byType, library, pure, typeOf } from "./library.ts";
import type { Linkage } from "./linkage.ts";

export interface Access extends Call {
  /** How the key is written, if it is a name or a plain string. */
  written?: { text: string; as: "name" | "string" | "key" };
  /** The key is a string with inserted values. */
  inserted?: boolean;
  /** The name of the member that follows it in the chain. */
  next?: string;
}

/** They are not Objects, so a string reaches their members as a name does. */
const HANDLES = T.RESULT | T.JOB | T.FAILURE | T.RESPONSE;
const HANDLE_MEMBERS = [...BUILTINS.values()].filter((builtin) => builtin.owner && ownerOf(builtin) & HANDLES);

export function accessMember(linkage: Linkage, target: Node, key: Node, access: Access): Node {
  const { written, inserted } = access;
  const named = inserted ? HANDLE_MEMBERS : written && written.as !== "key" ? membersNamed(written.text) : [];
  // `$seen.has $key` must work before `$seen = []` has got its first key.
  const owners = named.map(({ owner }) => owner);
  const takesEmptyAsObject = (type: Type): boolean =>
    (type & T.ARRAY) !== 0 && written?.as === "name" && owners.includes("Object") && !owners.includes("Array");
  const widened = (type: Type): Type => (takesEmptyAsObject(type) ? type | T.OBJECT : type);
  const candidatesFor = (type: Type): Builtin[] =>
    named.filter((builtin) => widened(type) & ownerOf(builtin) & (written?.as === "name" ? ANY : HANDLES));

  const returnType = ([type, , ...others]: Type[], flow: Inference): Type => {
    const holds = type & (T.OBJECT | T.FOREIGN);
    if (holds) for (const other of others) flow.write(linkage.stored, other);
    const item = holds || (type & T.ARRAY && !written) ? flow.read(linkage.stored) : NEVER;
    return candidatesFor(type).reduce((all, builtin) => all | resultOf(linkage, builtin, others, flow), item);
  };
  return byType("member", [target, key, ...valuesOf(access.passed)], returnType, (value, typedKey, ...values) => {
    const typed = { ...access, passed: withValues(access.passed, values) };
    const type = widened(typeOf(value));
    const receiver = takesEmptyAsObject(type) ? { ...pure("emptyAsObject", type, value), type } : value;
    return specialise(linkage, receiver, typedKey, candidatesFor(type), typed);
  });
}

function ownerOf({ owner }: Builtin): Type {
  return T.TYPES[owner!] | (owner === "String" ? T.NUMERAL : NEVER);
}

function specialise(linkage: Linkage, target: Node, key: Node, candidates: Builtin[], access: Access): Node {
  const type = typeOf(target);
  if (candidates.length === 0) return plainMember(linkage, target, key, access);
  if (access.inserted) return chooseByKey(linkage, target, key, candidates, access);
  const [first] = candidates;
  // With arguments, an Object's own key is no rival unless it can be a function.
  const keyed = type & T.OBJECT && (access.passed.length === 0 || linkage.mayHaveFunction(first.member));
  if (candidates.length > 1 || keyed || type & T.FOREIGN) return dispatch(linkage, target, candidates, access);
  const certain = isSubtype(type, ownerOf(first) & ~T.OBJECT);
  const receiver = certain
    ? target
    : acting("receiver", type & ownerOf(first), target, literal(first.owner), key, access.at);
  return typeFunction(linkage, first, receiver, access);
}

function typeFunction(linkage: Linkage, builtin: Builtin, value: Node, access: Access): Node {
  return chooseBuiltin(linkage, builtin, { ...access, passed: [{ value }, ...access.passed] });
}

/** `$result."$name"`, where only the running script knows which member is meant. */
function chooseByKey(linkage: Linkage, target: Node, key: Node, candidates: Builtin[], access: Access): Node {
  const operands = [target, key, ...valuesOf(access.passed)];
  const saved = operands.map((operand) => temporary("operand", typeOf(operand)));
  const [value, name, ...values] = saved;
  const inner = (): Access => ({ ...access, passed: withValues(access.passed, readAll(values)) });
  const choice = candidates.reduceRight(
    (otherwise, builtin) => {
      const isNamed = operate("===", read(name), literal(builtin.member));
      const offers = pure("offers", T.BOOLEAN, read(value), literal(builtin.owner), read(name));
      const receiver = { ...read(value), type: ownerOf(builtin) };
      return ifElse(logical("&&", isNamed, offers), typeFunction(linkage, builtin, receiver, inner()), otherwise);
    },
    plainMember(linkage, read(value), read(name), inner()),
  );
  return block([...operands.map((operand, index) => initialise(saved[index], operand)), choice], saved);
}

function readAll(bindings: Binding[]): Node[] {
  return bindings.map((binding) => read(binding));
}

function dispatch(linkage: Linkage, target: Node, candidates: Builtin[], access: Access): Node {
  const { passed, discarded, next, functions } = access;
  const name = candidates[0].member;
  const type = typeOf(target);
  const kinds = type & candidates.reduce((all, builtin) => all | ownerOf(builtin), T.OBJECT | T.FOREIGN);
  const meanings = candidates.map((builtin) => builtin.name);
  const shape = passed.map(({ flag, value }) => [flag, value?.type]);
  // One that is given a function of its own is not shared, since it waits if that function does.
  const identity = functions ?? JSON.stringify([meanings, kinds, shape, discarded, linkage.foreign && next]);

  const helper = linkage.helper(identity, `dot-${name}`, () => {
    const [value, at] = [temporary("value", type), temporary("at")];
    const operands = valuesOf(passed).map((operand) => temporary("operand", typeOf(operand)));
    const inner = (): Access => ({ ...access, at: read(at), passed: withValues(passed, readAll(operands)) });
    const body = candidates.reduceRight(
      (otherwise, builtin) => {
        const offers = pure("offers", T.BOOLEAN, read(value), literal(builtin.owner), literal(name));
        const receiver = { ...read(value), type: type & ownerOf(builtin) };
        return ifElse(offers, typeFunction(linkage, builtin, receiver, inner()), otherwise);
      },
      plainMember(linkage, read(value), literal(name), inner()),
    );
    const parameters = [value, ...operands, at].map((binding) => ({ binding }));
    return lambda(definition(parameters, body));
  });
  return call(Object.assign(helper, { span: access.at.span }), [target, ...valuesOf(passed), access.at]);
}

function plainMember(
  linkage: Linkage,
  target: Node,
  key: Node,
  { passed, at, written, next, functions }: Access,
): Node {
  const type = typeOf(target);
  const foreign = type & T.FOREIGN || (linkage.foreign && type & T.OBJECT);
  const callees = type & T.OBJECT ? (written ? linkage.membersNamed(written.text) : linkage.members) : undefined;
  if (functions && (!written || linkage.mayHaveFunction(written.text))) linkage.identified.members.add(functions);
  if (passed.length === 0 && !foreign) return apply(library("member", "impure"), [target, key, at], callees);

  const build = ([holder, name, ...values]: Node[]): Node => {
    const given = withValues(passed, values);
    const flagged = new Map<string, Node>();
    for (const { flag, value } of given) {
      if (!flag) continue;
      // Only the callee knows which names mean one flag, so each goes where it was last written.
      flagged.delete(flag);
      flagged.set(flag, value ?? literal(true));
    }
    const flags = flagged.size > 0 ? record(Object.fromEntries(flagged)) : nothing();
    const args = [holder, name, array(given.flatMap(({ flag, value }) => (flag ? [] : [value!]))), flags];
    if (foreign) return apply(library("anyMember", "async"), [...args, literal(next), at], callees);
    return apply(library("callMember", "impure"), [...args, at], callees);
  };
  const operands = [target, key, ...valuesOf(passed)];
  if (repeatsFlag(passed)) return beforehand(operands, build);
  return passed.slice(0, -1).some(({ flag, value }) => flag && value) ? inOrder(operands, build) : build(operands);
}
