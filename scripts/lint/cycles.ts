// Finds import cycles. Every kind of import counts, except a type-only one between two files of the same folder.

import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { findImports, type Import } from "./imports.ts";

/** An editor keeps the linter running, so an entry is valid only while its file is unchanged. */
const parsed = new Map<string, { changedAt: number; dependencies: string[] }>();

/** The absolute path of the imported file, if the import counts. */
function dependencyOf(file: string, { specifier, isTypeOnly }: Import): string | undefined {
  if (!/^\..*\.ts$/.test(specifier)) return undefined;
  const target = join(dirname(file), specifier);
  return isTypeOnly && dirname(target) === dirname(file) ? undefined : target;
}

function readDependencies(file: string): string[] {
  const changedAt = statSync(file, { throwIfNoEntry: false })?.ctimeMs;
  if (changedAt === undefined) return [];
  if (parsed.get(file)?.changedAt !== changedAt) {
    const dependencies = findImports(readFileSync(file, "utf8")).flatMap((each) => dependencyOf(file, each) ?? []);
    parsed.set(file, { changedAt, dependencies });
  }
  return parsed.get(file)!.dependencies;
}

/** Returns a function that finds the shortest way from one of `file`'s imports back to `file`. */
export function cycleFinder(file: string): (start: Import) => string[] | undefined {
  const graph = new Map<string, string[]>();
  return (start) => {
    const first = dependencyOf(file, start);
    if (!first) return undefined;
    // A Map's iterator also visits the entries that are added meanwhile, so this is a breadth-first search.
    const routes = new Map([[first, [first]]]);
    for (const [current, route] of routes) {
      if (current === file) return route;
      if (!graph.has(current)) graph.set(current, readDependencies(current));
      for (const next of graph.get(current)!) if (!routes.has(next)) routes.set(next, [...route, next]);
    }
  };
}
