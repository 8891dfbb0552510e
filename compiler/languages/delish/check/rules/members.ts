// What `$value.name` can mean: a built-in of the value's type, an Object's key, or a member of a JavaScript value.

import { ANY, NEVER, type Inference, type Type } from "../../../../ir/types.ts";
import type { Builtin } from "../../builtins/builtin.ts";
import { BUILTINS, MEMBERS, membersNamed } from "../../builtins/index.ts";
import type { Key } from "../../syntax/nodes.ts";
import { constantText } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import { builtinType, type Heap } from "./results.ts";

/** These have no keys, so a string reaches their built-ins as a name does. */
const HANDLES = T.RESULT | T.JOB | T.FAILURE | T.RESPONSE;
const TEXT_OWNERS = new Map(
  MEMBERS.map(({ member }) => [
    member,
    membersNamed(member).reduce((type, { owner }) => (owner === "String" ? type : type & ~T.TYPES[owner!]), T.TEXT),
  ]),
);
const HANDLE_MEMBERS = [...BUILTINS.values()].filter((builtin) => builtin.owner && T.TYPES[builtin.owner] & HANDLES);

/** The types that have a function as a member. A Path and a Result have those of String that they lack themselves. */
export function ownerType({ owner, member }: Builtin): Type {
  return owner === "String" ? TEXT_OWNERS.get(member)! : T.TYPES[owner!];
}

export class MemberLookup {
  /** The key's text, if it is known while compiling. */
  readonly text: string | undefined;
  /** The key is a string with inserted values. */
  readonly isInterpolated: boolean;
  private readonly isName: boolean;
  private readonly builtins: Builtin[];

  /** The last key of `$o.len += 1` is `isAssigned`, and so never a built-in. */
  constructor(key: Key, isAssigned: boolean = false) {
    this.text = key.kind === "name" ? key.text : isAssigned ? undefined : constantText(key);
    this.isName = key.kind === "name";
    this.isInterpolated = key.kind === "string" && this.text === undefined;
    this.builtins = isAssigned ? [] : this.isInterpolated ? HANDLE_MEMBERS : membersNamed(this.text ?? "");
  }

  /** `$seen.has $key` must work before `$seen = []` has got its first key. */
  takesEmptyArrayAsObject(type: Type): boolean {
    const isOwnedBy = (name: string): boolean => this.builtins.some(({ owner }) => owner === name);
    return (type & T.ARRAY) !== 0 && this.isName && isOwnedBy("Object") && !isOwnedBy("Array");
  }

  receiverType(type: Type): Type {
    return this.takesEmptyArrayAsObject(type) ? type | T.OBJECT : type;
  }

  /** The built-ins that it may be, on a value of this type. */
  candidates(type: Type): Builtin[] {
    const reachable = this.receiverType(type) & (this.isName ? ANY : HANDLES);
    return this.builtins.filter((builtin) => reachable & ownerType(builtin));
  }

  /** The built-in that it is, unless only the running script can tell what it is. */
  soleBuiltin(heap: Heap, type: Type, hasArguments: boolean): Builtin | undefined {
    const [first, second] = this.candidates(type);
    if (!first || second || this.isInterpolated || type & T.FOREIGN) return undefined;
    // An Object's own key comes first, but with arguments only if it can be a function.
    const mayBeKey = this.receiverType(type) & T.OBJECT && (!hasArguments || heap.mayHaveFunction(first.member));
    return mayBeKey ? undefined : first;
  }

  resultType(heap: Heap, type: Type, args: Type[], flow: Inference): Type {
    const hasKeys = type & (T.OBJECT | T.FOREIGN);
    const hasItems = hasKeys || (type & T.ARRAY && this.text === undefined);
    const item = hasItems ? flow.read(heap.stored) : NEVER;
    // One stored Function makes every key a possible call, so that of `$data.map { … }` must not count.
    const mayCall = this.text === undefined || heap.mayHaveFunction(this.text);
    if (hasItems) for (const arg of args) flow.write(heap.stored, mayCall ? arg : arg & ~T.FUNCTION);
    return this.candidates(type).reduce((all, builtin) => all | builtinType(heap, builtin, args, flow), item);
  }
}
