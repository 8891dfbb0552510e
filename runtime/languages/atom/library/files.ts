// Atom's file built-ins. A relative path is resolved against `CWD`.

import {
  absolutePath,
  appendFile,
  hostFiles,
  probe,
  readFile,
  systemPath,
  writeFile,
  type Site,
} from "../../../index.ts";
import { resolvePath } from "./folders.ts";
import type { Scopes } from "../scopes.ts";
import { asPathText, asString, Path, type Value } from "../values/value.ts";

export function exists(scopes: Scopes, given: Value, at: Site): boolean {
  return probe(resolvePath(scopes, given, "exists", at)) !== undefined;
}

export function absolute(scopes: Scopes, given: Value, at: Site): Path {
  const path = resolvePath(scopes, asPathText(given, "absolute", at) || ".", "absolute", at);
  try {
    return new Path(hostFiles().realPath(systemPath(path)));
  } catch {
    return new Path(absolutePath(path));
  }
}

export function readPath(scopes: Scopes, given: Value, at: Site): Promise<string> {
  return readFile(resolvePath(scopes, given, "file@read", at), undefined, at);
}

export function writePath(scopes: Scopes, given: Value, text: Value, at: Site): null | Promise<null> {
  return writeFile(resolvePath(scopes, given, "file@write", at), asString(text, "file@write", at), null, at);
}

export function appendToPath(scopes: Scopes, given: Value, text: Value, at: Site): null {
  appendFile(resolvePath(scopes, given, "file@append", at), asString(text, "file@append", at), at);
  return null;
}
