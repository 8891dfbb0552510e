// The building blocks of Tab completion. A candidate includes what follows it: a space, or the `/` of a folder.

import { expandHome, getEnv, hostFiles, probe, systemPath } from "../../../runtime/index.ts";

/** A pattern that ends in `$` is tried at every position, so its input is limited to this many characters. */
const MAX_LOOK_BACK = 1000;

export interface Completion {
  /** The text before the cursor that a candidate replaces. */
  word: string;
  candidates: string[];
}

/** Offers the names that start with `word`, sorted and each followed by `suffix`. */
export function completeFrom(word: string, names: Iterable<string>, suffix: string = ""): Completion {
  const matching = [...new Set(names)].filter((name) => name.startsWith(word) && !/\p{Cc}/u.test(name));
  return { word, candidates: matching.sort().map((name) => name + suffix) };
}

function namesIn(folder: string): string[] {
  try {
    return hostFiles()
      .readFolder(systemPath(folder))
      .map(({ name }) => name);
  } catch {
    return [];
  }
}

/** The programs whose names start with `start`, and need no quotes. */
export function findPrograms(start: string, path: string = getEnv("PATH") ?? ""): string[] {
  return path.split(":").flatMap((folder) =>
    namesIn(folder || ".").filter((name) => {
      const stats = name.startsWith(start) && /^[\w.+-]+$/.test(name) && probe(`${folder || "."}/${name}`);
      return stats && !stats.isDirectory() && (stats.mode & 0o111n) !== 0n;
    }),
  );
}

/** The paths that start with `start`, each folder with a final `/`. */
function pathsFrom(start: string, base: string = "."): string[] {
  const folder = start.slice(0, start.lastIndexOf("/") + 1);
  const name = start.slice(folder.length);
  const location = /^~?\//.test(folder) ? expandHome(folder) : `${base}/${folder}`;
  const { candidates } = completeFrom(name, namesIn(location));
  return candidates
    .filter((each) => name !== "" || !each.startsWith("."))
    .map((each) => folder + each + (probe(location + each)?.isDirectory() ? "/" : ""));
}

/** How a language writes a file's name that has special characters: with backslashes as `sh` does, or as a string. */
type Quoting = "backslash" | "string";

/** The string that is open at the end of a line, from its quote on. */
function openString(before: string): string | undefined {
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const [last] = [...line.matchAll(/\\.|"(?:\\.|[^"\\])*("?)|'[^']*'/g)].slice(-1);
  return last?.[1] === "" ? last[0] : undefined;
}

export function completePath(before: string, quoting: Quoting, base?: string): Completion {
  const open = openString(before);
  const word = open ?? lastWord(before, /(?:\\.|[^\s\\"'()[\]{}|;&<>=,])*$/);
  const start = word.slice(open ? 1 : 0).replace(/\\(.)/g, "$1");
  const candidates = pathsFrom(start, base).map((path) => {
    const end = (closing: string): string => (path.endsWith("/") ? "" : `${closing} `);
    const special = /(?<!^(?=~\/))[^\p{L}\p{M}\p{N}_./+@%:-]/gu;
    if (!open && (quoting === "backslash" || !special.test(path))) return path.replace(special, "\\$&") + end("");
    return `"${path.replace(quoting === "backslash" ? /["\\$]/g : /["\\]/g, "\\$&")}${end('"')}`;
  });
  return { word, candidates };
}

/** Whether the cursor is in a string, or after something that can only be a path. */
export function looksLikePath(before: string): boolean {
  return openString(before) !== undefined || lastWord(before, /(?:^|[\s([=,])(?:\.\.?|~)?\/(?:\\.|[^\s()])*$/) !== "";
}

/** What `pattern`, which must end in `$`, matches just before the cursor. */
export function lastWord(before: string, pattern: RegExp): string {
  return pattern.exec(before.slice(-MAX_LOOK_BACK))?.[0] ?? "";
}
