// `CWD` and the user's standard folders. `CWD` is only a variable, so `cd` never changes the task's working folder.

import {
  current,
  folderAt,
  folderOf,
  getEnv,
  homeFolder,
  hostFiles,
  isSameFile,
  joinNames,
  probe,
} from "../../../index.ts";
import { onFile, printLine, raise, systemPath, workingFolder, type Site } from "../../../index.ts";
import { textOf } from "../values/print.ts";
import { bind, lookUp, type Scopes } from "../scopes.ts";
import { asPathText, Path, type Value } from "../values/value.ts";

/** The path in `CWD`. After a `cd`, it follows the folder through a rename, as a shell does. */
export function currentFolder({ cwd }: Scopes, at: Site): string {
  const value = lookUp(cwd);
  if (!(value instanceof Path) || !value.entered) return asPathText(value, "CWD", at);
  const folder = value.entered === "start" ? folderOf(current) : value.entered;
  const name = folder?.name ?? workingFolder();
  // If the folder was removed, a different one may now have its name.
  const other = probe(name);
  if (other && !(folder ? folder.is(other) : isSameFile(other, probe("."))))
    raise(`the working folder ${name} has been moved or removed`, at, "`cd` with its whole path enters the new one");
  return name;
}

/** Resolves a path against `CWD`. The empty path stays empty, since it never names a file. */
export function resolvePath(scopes: Scopes, path: Value, who: string, at: Site): string {
  const spelling = asPathText(path, who, at);
  return spelling === "" || spelling.startsWith("/") ? spelling : joinNames(currentFolder(scopes, at), spelling);
}

export function enterFolder(scopes: Scopes, folder: Value, at: Site): null {
  const path = resolvePath(scopes, folder === undefined ? homeFolder() : textOf(folder), "cd", at);
  const entered = onFile("enter", path, at, () => folderAt(path));
  if (!scopes.heldFolder) current.run.finalizers.add(() => scopes.heldFolder!.release());
  entered.hold();
  scopes.heldFolder?.release();
  scopes.heldFolder = entered;
  bind(scopes.cwd, new Path(entered.name, entered));
  return null;
}

export function printFolder(scopes: Scopes, at: Site): null {
  printLine(currentFolder(scopes, at), at);
  return null;
}

/** The value of the last `NAME=VALUE` line of a settings file that is written for `sh`, if there is one. */
export function settingIn(file: string, name: string): string | undefined {
  try {
    const lines = hostFiles()
      .readFile(systemPath(file))
      .toString()
      .matchAll(new RegExp(`^\\s*${name}=(?:(["'])(.*)\\1|(\\S*))`, "gm"));
    return Array.from(lines, (match) => (match[2] ?? match[3]).replace(/\\(["$`\\])/g, "$1")).at(-1);
  } catch {
    return undefined;
  }
}

/** The folder whose default name is `usual`, such as `Desktop`, unless `user-dirs.dirs` moves it. `""` means home. */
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
