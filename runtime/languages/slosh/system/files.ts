// slosh's `fs-` functions and temporary files.

import type { BigIntStats } from "node:fs";
import {
  baseName,
  codeOf,
  createPrivateFile,
  folderName,
  hostFiles,
  isInteger,
  isSameFile,
  joinNames,
  onFile,
  probe,
  randomChars,
  removePath,
  removeQuietly,
  temporaryFolder,
  type FileSystem,
  type Site,
} from "../../../index.ts";
import { asSequence } from "../forms/collections.ts";
import { asCount, asOption, asString } from "../values/errors.ts";
import { asPath } from "./handles.ts";
import { ALPHANUMERIC } from "../library/random.ts";
import { keyword, Text, type HashMap, type Value } from "../values/value.ts";

const MAX_TRIES = 1000;

export function exists(path: Value, at: Site): boolean {
  return probe(asPath(path, "fs-exists?", at)) !== undefined;
}

export function isFile(path: Value, at: Site): boolean {
  return probe(asPath(path, "fs-file?", at))?.isFile() ?? false;
}

export function isFolder(path: Value, at: Site): boolean {
  return probe(asPath(path, "fs-dir?", at))?.isDirectory() ?? false;
}

function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

export function areSameFile(left: Value, right: Value, at: Site): boolean {
  const [one, other] = [left, right].map((path) => probe(asPath(path, "fs-same?", at)));
  return isSameFile(one, other);
}

function statsOf(path: Value, who: string, at: Site): BigIntStats {
  return onFile("examine", asPath(path, who, at), at, (fs, file) => fs.stat(file));
}

export function fileSize(path: Value, at: Site): number {
  return Number(statsOf(path, "fs-len", at).size);
}

export function modifiedTime(path: Value, at: Site): number {
  return Number(statsOf(path, "fs-modified", at).mtimeMs);
}

export function accessedTime(path: Value, at: Site): number {
  return Number(statsOf(path, "fs-accessed", at).atimeMs);
}

export function metadata(path: Value, at: Site): HashMap {
  const stats = statsOf(path, "fs-meta", at);
  const type = keyword(stats.isFile() ? "file" : stats.isDirectory() ? "dir" : "unknown");
  const facts = { type, len: Number(stats.size), readonly: (stats.mode & 0o222n) === 0n };
  return new Map(Object.entries(facts).map(([name, value]) => [keyword(name), value]));
}

export function lastComponent(path: Value, at: Site): Text {
  return new Text(baseName(asPath(path, "fs-base", at)));
}

function canonical(path: string, at: Site): string {
  return onFile("examine", path, at, (fs, file) => fs.realPath(file));
}

export function fullPath(value: Value, at: Site): Text | null {
  const path = asPath(value, "fs-fullpath", at);
  return probe(path) ? new Text(canonical(path, at)) : null;
}

export function parentFolder(path: Value, at: Site): Text {
  return new Text(folderName(canonical(asPath(path, "fs-parent", at), at)));
}

export function removeTree(value: Value, at: Site): boolean {
  const path = asPath(value, "fs-rm", at);
  onFile("remove", path, at, (fs, file) => fs.lstat(file));
  removePath(path, true, at);
  return true;
}

/** A folder is listed only after it has been yielded, so that the script may change or remove it first. */
function* pathsFrom(path: string, depth: number, follows: boolean, above: string[], at: Site): Generator<string> {
  yield path;
  const stats = depth > 0 ? probe(path, follows || above.length === 0) : undefined;
  if (!stats?.isDirectory() || above.includes(identityOf(stats))) return;
  for (const { name } of onFile("list", path, at, (fs, file) => fs.readFolder(file)))
    yield* pathsFrom(joinNames(path, name), depth - 1, follows, [...above, identityOf(stats)], at);
}

export function startCrawl(path: Value, options: Value, at: Site): Iterator<string> {
  let [depth, follows] = [Infinity, false];
  for (const option of asSequence(options, "fs-crawl", at)) {
    if (isInteger(option)) depth = asCount(option, "fs-crawl", at);
    else follows = Boolean(asOption(option, ["follow-syms"], "fs-crawl", at));
  }
  statsOf(path, "fs-crawl", at);
  return pathsFrom(asPath(path, "fs-crawl", at), depth, follows, [], at);
}

export function nextPath(crawl: Iterator<string>): Text | null {
  const { done, value } = crawl.next();
  return done ? null : new Text(value);
}

export function temporaryPath(): Text {
  return new Text(temporaryFolder());
}

/** Builds a function that creates a uniquely named entry. A nil argument takes its default, as `with-temp` needs. */
function temporaryMaker(
  who: string,
  create: (fs: FileSystem, file: string) => void,
): (folder: Value, prefix: Value, suffix: Value, count: Value, at: Site) => Text {
  return (folder, prefix, suffix, count, at) => {
    const within = asPath(folder ?? temporaryFolder(), who, at);
    const [start, end] = [asString(prefix ?? ".tmp", who, at), asString(suffix ?? "", who, at)];
    const length = Math.min(asCount(count ?? 5, who, at), 1024);
    return onFile("make a temporary file in", within, at, (fs, base) => {
      for (let tries = 1; ; tries++) {
        const name = start + randomChars(length, ALPHANUMERIC) + end;
        try {
          create(fs, joinNames(base, name));
          return new Text(joinNames(within, name));
        } catch (error) {
          if (codeOf(error) !== "EEXIST" || tries === MAX_TRIES) throw error;
        }
      }
    });
  };
}

export const newTemporaryFolder = /* @__PURE__ */ temporaryMaker("get-temp", (fs, file) => fs.makeFolder(file, 0o700));
export const newTemporaryFile = /* @__PURE__ */ temporaryMaker("get-temp-file", (fs, file) =>
  createPrivateFile(fs, file).close(),
);

export function discardTemporary({ text }: Text): null {
  removeQuietly(hostFiles(), text);
  return null;
}
