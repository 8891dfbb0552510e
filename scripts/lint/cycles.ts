// Finds import cycles. Every kind of import counts. A cycle is allowed only if all its files are in one folder and it is
// gone at run time, because one of its imports is type-only.

import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { findImports, type Import } from "./imports.ts";

/** An editor keeps the linter running, so an entry is valid only while its file is unchanged. */
const parsed = new Map<string, { changedAt: number; imports: Import[] }>();

function readImports(file: string): Import[] {
  const changedAt = statSync(file, { throwIfNoEntry: false })?.ctimeMs;
  if (changedAt === undefined) return [];
  if (parsed.get(file)?.changedAt !== changedAt)
    parsed.set(file, { changedAt, imports: findImports(readFileSync(file, "utf8")) });
  return parsed.get(file)!.imports;
}

/** A chain of imports, from the file that is being checked. */
interface Route {
  files: string[];
  leavesFolder: boolean;
  hasTypeImport: boolean;
}

/** Returns a function that finds the shortest forbidden way from one of `file`'s imports back to `file`. */
export function cycleFinder(file: string): (start: Import) => string[] | undefined {
  const graph = new Map<string, Import[]>();
  return (start) => {
    const routes = new Map<string, Route>();
    const follow = (route: Route, { specifier, isTypeOnly }: Import): void => {
      if (!/^\..*\.ts$/.test(specifier)) return;
      const target = join(dirname(route.files.at(-1) ?? file), specifier);
      const leavesFolder = route.leavesFolder || dirname(target) !== dirname(file);
      const hasTypeImport = route.hasTypeImport || isTypeOnly;
      // An allowed way to a file must not hide a longer one that is forbidden.
      const key = `${leavesFolder || (hasTypeImport && "types")} ${target}`;
      if (!routes.has(key)) routes.set(key, { files: [...route.files, target], leavesFolder, hasTypeImport });
    };
    follow({ files: [], leavesFolder: false, hasTypeImport: false }, start);
    // A Map's iterator also visits the entries that are added meanwhile, so this is a breadth-first search.
    for (const route of routes.values()) {
      const last = route.files.at(-1)!;
      if (last !== file) {
        if (!graph.has(last)) graph.set(last, readImports(last));
        for (const each of graph.get(last)!) follow(route, each);
      } else if (route.leavesFolder || !route.hasTypeImport) return route.files;
    }
  };
}
