// Files, by places that are relative to `CWD`.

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
import { resolvePlace } from "./folders.ts";
import type { Scopes } from "../scopes.ts";
import { asPlace, asString, Path, type Value } from "../values/value.ts";

export function exists(scopes: Scopes, place: Value, at: Site): boolean {
  return probe(resolvePlace(scopes, place, "exists", at)) !== undefined;
}

export function absolute(scopes: Scopes, place: Value, at: Site): Path {
  const path = resolvePlace(scopes, asPlace(place, "absolute", at) || ".", "absolute", at);
  try {
    return new Path(hostFiles().realPath(systemPath(path)));
  } catch {
    return new Path(absolutePath(path));
  }
}

export function readPlace(scopes: Scopes, place: Value, at: Site): Promise<string> {
  return readFile(resolvePlace(scopes, place, "file@read", at), undefined, at);
}

export function writePlace(scopes: Scopes, place: Value, text: Value, at: Site): null | Promise<null> {
  return writeFile(resolvePlace(scopes, place, "file@write", at), asString(text, "file@write", at), null, at);
}

export function appendToPlace(scopes: Scopes, place: Value, text: Value, at: Site): null {
  appendFile(resolvePlace(scopes, place, "file@append", at), asString(text, "file@append", at), at);
  return null;
}
