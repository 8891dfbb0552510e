// What `.name` may be, on a value whose type has been inferred.

import type { Builtin } from "../../builtins/builtin.ts";
import * as T from "../../types.ts";
import { ownerType, type MemberLookup } from "../rules/members.ts";
import type { Store } from "./store.ts";
import { isOpaque, NO_VALUE, NONE, union, UNKNOWN, type Routine, type Value } from "./values.ts";

export interface Meanings {
  builtins: Builtin[];
  /** Function members, and the functions of an imported script. */
  routines: Routine[];
  /** An item, or the value under a key. */
  stored: Value;
}

const ANYTHING: Meanings = { builtins: [], routines: [], stored: UNKNOWN };

export function meaningsOf(store: Store, target: Value, lookup: MemberLookup): Meanings {
  const { kinds, shapes } = target;
  const { text } = lookup;
  if (kinds & T.FOREIGN) return ANYTHING;
  // An Array that is known to be one is not the `[]` that has an Object's functions.
  const builtins = lookup.candidates(kinds).filter((builtin) => kinds & ownerType(builtin) || isOpaque(target));
  if (kinds & T.OBJECT && isOpaque(target)) return ANYTHING;
  const routines = shapes.flatMap(({ functions }) =>
    text === undefined ? [...(functions?.values() ?? [])] : (functions?.get(text) ?? []),
  );
  if (text !== undefined) return { builtins, routines, stored: kinds & T.OBJECT ? store.get(target, text) : NO_VALUE };
  const stored = store.get(target, undefined);
  return { builtins, routines, stored: kinds & T.ARRAY ? union(stored, NONE) : stored };
}
