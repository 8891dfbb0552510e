// The standard streams, files, and time.

import {
  appendFile,
  current,
  EMPTY,
  escapeGlob,
  probe,
  matchPattern,
  onFile,
  printLine,
  printLineTo,
  readFile,
  readLine,
  seq,
  sleep,
  stderr,
  stdin,
  stdout,
  write,
  writeFile,
  type Seq,
  type Site,
} from "../../../index.ts";
import { asSeconds, asString } from "../values/errors.ts";
import { display, displayAll } from "../values/print.ts";
import type { Value } from "../values/value.ts";

export function echo(values: Value[], at: Site): Seq {
  printLine(displayAll(values), at);
  return EMPTY;
}

export function print(values: Value[], at: Site): Seq {
  write(stdout(), displayAll(values), at);
  return EMPTY;
}

export function echoError(values: Value[], at: Site): Seq {
  printLineTo(stderr(), displayAll(values), at);
  return EMPTY;
}

export async function input(prompt: Value, at: Site): Promise<string | false> {
  if (prompt !== undefined) write(stdout(), display(prompt), at);
  return (await readLine(stdin(), at, true))?.replace(/\n$/, "") ?? false;
}

export function readToString(path: Value, at: Site): Promise<string> {
  return readFile(asString(path, "read-to-string", at), undefined, at);
}

export function writeToFile(path: Value, text: Value, at: Site): Seq | Promise<Seq> {
  return writeFile(asString(path, "write-to-file", at), asString(text, "write-to-file", at), EMPTY, at);
}

export function appendToFile(path: Value, text: Value, at: Site): Seq {
  appendFile(asString(path, "append-file", at), asString(text, "append-file", at), at);
  return EMPTY;
}

export function exists(path: Value, at: Site): boolean {
  return probe(asString(path, "exists?", at)) !== undefined;
}

export function deleteFile(path: Value, at: Site): Seq {
  onFile("delete", asString(path, "delete-file", at), at, (fs, file) => fs.unlink(file));
  return EMPTY;
}

export function glob(pattern: Value, at: Site): Seq {
  const onlyStarsAndMarks = asString(pattern, "glob", at)
    .replace(/\*+/g, "*")
    .replace(/[^*?]+/g, escapeGlob);
  return seq(matchPattern(onlyStarsAndMarks));
}

export async function sleepFor(seconds: Value, at: Site): Promise<Seq> {
  await sleep(asSeconds(seconds, "sleep", at));
  return EMPTY;
}

export function scriptArguments(): Seq {
  return seq([...current.run.args]);
}
