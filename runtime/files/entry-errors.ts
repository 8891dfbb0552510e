import { codeOf, reasonOf, systemError } from "../platform/node.ts";

/** The errors that already name an entry, so that the folders around it do not put their own names first. */
const named = /* @__PURE__ */ new WeakSet<object>();

/** An error met deep inside a folder, with the name of the entry at fault in its reason. */
export function concerning(entry: string, error: unknown): unknown {
  if (named.has(error as object)) return error;
  const result = systemError(codeOf(error), `${entry}: ${reasonOf(error)}`);
  named.add(result);
  return result;
}
