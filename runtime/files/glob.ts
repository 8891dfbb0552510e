// Finding the files that a pattern matches.

import type { FolderEntry } from "../platform/host.ts";
import { hostFiles } from "../tasks/host.ts";
import { flush } from "../streams/writing.ts";
import { systemPath } from "../tasks/context/working-folder.ts";
import { compareText } from "../core/text/text.ts";
import { probe } from "./access.ts";
import { escapeGlob, isAnyDepth, literalOf, matchesName, parseSegments } from "./patterns.ts";

/** The literal texts around a pattern's stars. In this form, a star inside an inserted value is not a wildcard. */
export type Glob = readonly string[];

export function matchGlob(glob: Glob): string[] {
  return matchPattern(glob.map(escapeGlob).join("*"));
}

/**
 * The paths that match, spelt as the pattern is, in code point order. See `patterns.ts` for the syntax. A wildcard
 * matches a leading dot only with `dots`.
 */
export function matchPattern(pattern: string, { dots = false }: { dots?: boolean } = {}): string[] {
  const segments = parseSegments(pattern);
  const matches = new Set<string>();
  const visit = (prefix: string, index: number): void => {
    const segment = segments[index];
    const last = index === segments.length - 1;
    const literal = literalOf(segment);
    if (literal !== undefined) {
      if (!last) return visit(`${prefix}${literal}/`, index + 1);
      if (probe(prefix + literal, false)) matches.add(prefix + literal);
      return;
    }
    const anyDepth = !last && isAnyDepth(segment);
    if (anyDepth) visit(prefix, index + 1);
    for (const entry of entriesOf(prefix)) {
      const hidden = !dots && entry.name.startsWith(".") && segment[0] !== ".";
      if (hidden || !matchesName(segment, entry.name)) continue;
      if (last) matches.add(prefix + entry.name);
      else if (entry.isDirectory()) visit(`${prefix}${entry.name}/`, anyDepth ? index : index + 1);
      else if (entry.isSymbolicLink() && !anyDepth) visit(`${prefix}${entry.name}/`, index + 1);
    }
  };
  flush();
  visit("", 0);
  return [...matches].sort(compareText);
}

function entriesOf(prefix: string): FolderEntry[] {
  if (prefix.includes("\0")) return [];
  const folder = systemPath(prefix || ".");
  try {
    return hostFiles().readFolder(folder);
  } catch {
    // As in a shell, a folder that cannot be listed has no matches.
    return [];
  }
}
