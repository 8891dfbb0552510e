import type { DocEntry, Naming } from "../../shared/front-end.ts";
import { resultsOf, usageOf, type Builtin } from "./builtin.ts";
import { ARRAY, OBJECT } from "./collections.ts";
import { FAILURE, GENERAL, JOB, RESPONSE, RESULT, STREAM } from "./general.ts";
import { DATETIME, DECIMAL, INTEGER } from "./numbers.ts";
import { PATH } from "./paths.ts";
import { STRING } from "./text.ts";

const ALL = [
  GENERAL,
  STRING,
  ARRAY,
  OBJECT,
  INTEGER,
  DECIMAL,
  DATETIME,
  PATH,
  STREAM,
  RESULT,
  JOB,
  FAILURE,
  RESPONSE,
].flat();

/** By full name. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(ALL.map((builtin) => [builtin.name, builtin]));

/** The type functions that are members of values. */
export const MEMBERS = ALL.filter(({ owner, standalone }) => owner && !standalone);

const BY_MEMBER = new Map<string, Builtin[]>();
for (const builtin of MEMBERS) BY_MEMBER.set(builtin.member, [...membersNamed(builtin.member), builtin]);

export const naming: Naming = { character: /[\w$-]/, separator: ".", members: MEMBERS };

/** The type functions that `$value.name` can mean. */
export function membersNamed(name: string): Builtin[] {
  return BY_MEMBER.get(name) ?? [];
}

export function reference(): DocEntry[] {
  return ALL.map((builtin) => {
    const { name, owner, doc, example } = builtin;
    const kinds = resultsOf(builtin).map((kind) =>
      kind === "Item" ? "any value" : kind === "Never" ? "nothing" : kind,
    );
    return { name, group: owner ?? "General", usage: usageOf(builtin), returnType: kinds.join(" or "), doc, example };
  });
}
