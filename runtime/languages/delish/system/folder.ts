// Listing, making and entering folders, and changing modes.

import {
  changeFolder,
  codeOf,
  compareText,
  Failure,
  isMissing,
  joinNames,
  probe,
  statQuietly,
  type FileSystem,
} from "../../../index.ts";
import { escapeGlob, expandBraces, matchGlob, matchPattern, onFile, parseModeClause } from "../../../index.ts";
import { raise, MAX_WORDS } from "../../../index.ts";
import type { FolderEntry, Int, Site } from "../../../index.ts";
import { asPath, asString, checkSize } from "../conversions/checks.ts";
import { intOf } from "../numbers/integer.ts";
import { List } from "../values/list.ts";
import { Path } from "../values/simple.ts";
import { quoted, type Value } from "../values/value.ts";
import { statObject } from "./stat.ts";

/** Lists a folder: first its folders, then its files, then links to folders, then other links. */
export function namesIn(folder: string, at: Site): Path[] {
  const entries = onFile("list", folder, at, (fs, file) => {
    try {
      return fs.readFolder(file);
    } catch (error) {
      if (isMissing(error)) return [];
      throw error;
    }
  });
  const group = (entry: FolderEntry): number => {
    if (!entry.isSymbolicLink()) return entry.isDirectory() ? 0 : 1;
    return probe(joinNames(folder, entry.name))?.isDirectory() ? 2 : 3;
  };
  return entries
    .map((entry) => ({ name: entry.name, group: group(entry) }))
    .sort((left, right) => left.group - right.group || compareText(left.name, right.name))
    .map(({ name }) => new Path(name));
}

export function listFolder(folder: string, long: boolean | undefined, at: Site): List {
  const names = namesIn(folder, at);
  return new List(long ? names.flatMap((name) => statObject(joinNames(folder, name.text), name, at) ?? []) : names);
}

export function glob(folder: string, pattern: string): List {
  const [first, ...rest] = pattern.split("*");
  return new List(matchGlob([joinNames(folder, first), ...rest]).map((match) => new Path(match)));
}

/** Under `strict` a pattern has all of bash's signs, unless there are files that have them in their names. */
export function globStrictly(folder: string, pattern: string, at: Site): List {
  const patterns =
    expandBraces(pattern.match(/\\?[^]/gu) ?? []) ?? raise(`braces make more than ${MAX_WORDS} patterns`, at);
  const literal = /[?[{\\]/.test(pattern) ? glob(folder, pattern) : undefined;
  if (literal?.items.length) return literal;
  const matches = patterns.flatMap((characters) => {
    const text = characters.join("");
    // A final `**` is everything at any depth, and also the folder that is named before it.
    const whole = /(?:^|\/)\*\*$/.test(text) ? [`${text}/*`, ...(text === "**" ? [] : [text.slice(0, -2)])] : [text];
    return whole.flatMap((each) => matchPattern(joinNames(escapeGlob(folder), each)));
  });
  return new List([...new Set(matches)].sort(compareText).map((match) => new Path(match)));
}

/** Returns false if a system call fails. An invalid argument still throws. */
function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof Failure && error.details.code !== undefined) return false;
    throw error;
  }
}

export function chdir(path: string, at: Site): true {
  onFile("enter", path, at, () => changeFolder(path, at));
  return true;
}

export function tryChdir(path: string, at: Site): boolean {
  return succeeds(() => chdir(path, at));
}

export function mkdir(folders: Value[], parents: boolean | undefined, mode: Int | undefined, at: Site): true {
  const bits = checkSize(mode ?? 0o777, "the MODE of Path.mkdir", at, 0o7777);
  const names = folders.flatMap((folder) => (folder instanceof List ? folder.items : [folder]));
  for (const path of names.map((name) => asPath(name, "the P of Path.mkdir", at))) {
    try {
      onFile("make the folder", path, at, (fs, file) => makeFolder(fs, file, parents === true, bits));
    } catch (error) {
      if (error instanceof Failure && !parents && /^E(?:EXIST|NOENT)$/.test(error.details.code ?? ""))
        error.details.hint = "with `-p` it makes the folders above, and accepts one that is there";
      throw error;
    }
  }
  return true;
}

/** As with mkdir(1), the mode is for the last folder alone. */
function makeFolder(fs: FileSystem, file: string, parents: boolean, mode: number): void {
  try {
    fs.makeFolder(file, mode);
  } catch (error) {
    const parent = file.replace(/\/+[^/]+\/*$/, "");
    if (!parents || (codeOf(error) === "ENOENT" && (parent === file || statQuietly(fs, parent)))) throw error;
    if (codeOf(error) === "ENOENT") {
      makeFolder(fs, parent, true, 0o777);
      makeFolder(fs, file, true, mode);
    } else if (!statQuietly(fs, file)?.isDirectory()) {
      throw error;
    }
  }
}

export function tryMkdir(folders: Value[], parents: boolean | undefined, mode: Int | undefined, at: Site): boolean {
  return succeeds(() => mkdir(folders, parents, mode, at));
}

export function chmod(path: string, mode: Value, at: Site): true {
  const what = "the MODE of Path.chmod";
  const int = intOf(mode);
  if (int !== undefined) {
    const bits = checkSize(int, what, at, 0o177777) & 0o7777;
    onFile("change the mode of", path, at, (fs, file) => fs.chmod(file, bits));
    return true;
  }
  const clause = asString(mode, what, at);
  const hint = 'use an Integer such as 0644, or one clause such as "u+x"';
  const change = parseModeClause(clause) ?? raise(`${quoted(clause)} is not a mode`, at, hint);
  onFile("change the mode of", path, at, (fs, file) => {
    const stats = fs.stat(file);
    fs.chmod(file, change(Number(stats.mode), stats.isDirectory()));
  });
  return true;
}

export function tryChmod(path: string, mode: Value, at: Site): boolean {
  return succeeds(() => chmod(path, mode, at));
}
