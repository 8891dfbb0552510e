// The functions of Path that work on names, and that read, write, copy and remove files.

import {
  absolutePath,
  appendFile,
  baseName,
  copyPath,
  folderName,
  homeFolder,
  joinNames,
  probe,
} from "../../../index.ts";
import { makeTemporary, movePath, onFile, readFile, removePath, splitExtension } from "../../../index.ts";
import { narrow, splitLines, workingFolder, writeFile, type Int, type Site } from "../../../index.ts";
import { asPath } from "../conversions/checks.ts";
import { parseJson } from "../json/parse.ts";
import { List } from "../values/list.ts";
import { Path } from "../values/simple.ts";
import type { Value } from "../values/value.ts";
import { oneOrEach } from "../library/number.ts";

export function pwd(): Path {
  return new Path(workingFolder());
}

export function home(): Path {
  return new Path(joinNames(homeFolder(), ""));
}

export function basename(values: Value[], at: Site): Value {
  return oneOrEach(values, (value) => new Path(baseName(asPath(value, "the P of Path.basename", at))));
}

export function dirname(values: Value[], at: Site): Value {
  return oneOrEach(values, (value) => new Path(folderName(asPath(value, "the P of Path.dirname", at))));
}

export function stem(path: string): string {
  return splitExtension(path)[0];
}

export function extension(path: string): string {
  return splitExtension(path)[1];
}

export function absolute(path: string): Path {
  return new Path(absolutePath(path));
}

export function exists(path: string): boolean {
  return probe(path) !== undefined;
}

export function fileSize(path: string, at: Site): Int {
  return onFile("get the size of", path, at, (fs, file) => narrow(fs.stat(file).size));
}

export async function fileLines(path: string, encoding: string | undefined, at: Site): Promise<List> {
  return new List(splitLines(await readFile(path, encoding, at)));
}

export async function fileJson(path: string, at: Site): Promise<Value> {
  return parseJson(await readFile(path, undefined, at), at, path);
}

export function writePath(path: string, text: string, encoding: string | undefined, at: Site): null | Promise<null> {
  return writeFile(path, text, null, at, encoding);
}

export function appendPath(path: string, text: string, encoding: string | undefined, at: Site): null {
  appendFile(path, text, at, encoding);
  return null;
}

export async function copy(from: string, to: string, at: Site): Promise<null> {
  await copyPath(from, to, at);
  return null;
}

export async function move(from: string, to: string, at: Site): Promise<null> {
  await movePath(from, to, at);
  return null;
}

export function remove(path: string, recursive: boolean | undefined, at: Site): null {
  removePath(path, recursive === true, at);
  return null;
}

export function temp(folder: boolean | undefined, at: Site): Path {
  return new Path(makeTemporary(folder === true, at));
}
