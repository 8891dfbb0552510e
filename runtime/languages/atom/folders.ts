// `CWD`, and the folders that have names. The task's own folder never changes: `CWD` is only a variable.

import { fs, getEnv, homeFolder, joinNames, onFile, printLine, realFolder, type Site } from "../../index.ts";
import { textOf } from "./print.ts";
import { bind, lookUp, type Scopes } from "./scopes.ts";
import { asPlace, Path, type Value } from "./values.ts";

export function currentFolder({ cwd }: Scopes, at: Site): string {
  return asPlace(lookUp(cwd), "CWD", at);
}

/** A place, with `CWD` before it if it is relative. The empty path names nothing, wherever it is used. */
export function resolvePlace(scopes: Scopes, place: Value, who: string, at: Site): string {
  const spelling = asPlace(place, who, at);
  return spelling === "" || spelling.startsWith("/") ? spelling : joinNames(currentFolder(scopes, at), spelling);
}

export function enterFolder(scopes: Scopes, folder: Value, at: Site): null {
  const place = resolvePlace(scopes, folder === undefined ? homeFolder() : textOf(folder), "cd", at);
  bind(scopes.cwd, new Path(onFile("enter", place, at, realFolder)));
  return null;
}

export function printFolder(scopes: Scopes, at: Site): null {
  printLine(currentFolder(scopes, at), at);
  return null;
}

/** The value of the last `NAME=VALUE` line of a settings file that is written for `sh`, if there is one. */
export function settingIn(file: string, name: string): string | undefined {
  try {
    const lines = fs.readFileSync(file, "utf8").matchAll(new RegExp(`^\\s*${name}=(?:(["'])(.*)\\1|(\\S*))`, "gm"));
    return Array.from(lines, (match) => (match[2] ?? match[3]).replace(/\\(["$`\\])/g, "$1")).at(-1);
  } catch {
    return undefined;
  }
}

/** The home folder for `""`, or else the one whose usual name inside it is `usual`. */
export function userFolder(usual: string): Path {
  const home = homeFolder();
  if (usual === "") return new Path(home);
  const settings = joinNames(getEnv("XDG_CONFIG_HOME") || joinNames(home, ".config"), "user-dirs.dirs");
  const chosen = settingIn(settings, `XDG_${usual === "Downloads" ? "DOWNLOAD" : usual.toUpperCase()}_DIR`);
  return new Path(chosen?.replace(/^\$HOME(?=\/|$)/, () => home) || joinNames(home, usual));
}

export function enterUserFolder(scopes: Scopes, usual: string): null {
  bind(scopes.cwd, userFolder(usual));
  return null;
}
