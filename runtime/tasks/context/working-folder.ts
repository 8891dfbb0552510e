// A task's working folder, and the paths that are relative to it.

import type { Site } from "../../core/errors/errors.ts";
import { realPath, systemPath, type SystemPath } from "../../files/stats.ts";
import { fs, paths } from "../../platform/node.ts";
import { setEnv } from "./environment.ts";
import { Folder } from "./folder.ts";
import { current, type TaskContext } from "../task.ts";

/** The folder that the runtime last gave the process, and what Node then called it. */
let mirrored: { folder: Folder; name: string } | undefined;

/** Undefined for the process's own. */
export function folderOf({ cwd, run }: TaskContext): Folder | undefined {
  return cwd ?? run.startFolder;
}

/** Its absolute path. */
export function workingFolder(): string {
  const folder = folderOf(current);
  if (folder) return folder.name;
  try {
    return realPath(".");
  } catch {
    // It has been removed. Node remembers the name, if it has been asked for it before.
    return process.cwd();
  }
}

/** A path that leads this process to where `path` leads the task. It is not normalised, because `link/..` is not `.`. */
export function routeTo(path: string, where: TaskContext = current): string {
  if (path.includes("\0")) throw new Error("a path cannot hold a NUL character");
  const route = path === "" || path.startsWith("/") ? undefined : folderOf(where)?.route;
  return route === undefined ? path : `${route === "/" ? "" : route}/${path}`;
}

/** `routeTo`, in the form that Node's `fs` takes. */
export function locate(path: string, where: TaskContext = current): SystemPath {
  return systemPath(routeTo(path, where));
}

/** From the root, without `.` and `..`. Links stay. */
export function absolutePath(path: string): string {
  return path.startsWith("/") ? paths.resolve(path) : paths.resolve(workingFolder(), path);
}

/** The folder at a path, if it can be entered. Otherwise it throws the system's error. */
export function folderAt(path: string): Folder {
  const folder = new Folder(routeTo(path));
  fs.accessSync(locate(path), fs.constants.X_OK);
  return folder;
}

export function changeFolder(path: string, at: Site): void {
  const folder = folderAt(path);
  current.moveTo(folder, routeTo(path));
  setEnv("PWD", folder.name, at);
}

/** Gives the process the current task's folder, for JavaScript that the script calls. */
export function mirrorFolder(): void {
  const { run } = current;
  try {
    // From now on the process may be anywhere, and the tasks that have not changed folder must not go with it.
    if (!run.startFolder) (run.startFolder = new Folder(".", knownWorkingFolder() ?? ".")).hold(".");
    const folder = folderOf(current)!;
    if (folder === mirrored?.folder && process.cwd() === mirrored.name) return;
    process.chdir(folder.route);
    mirrored = { folder, name: process.cwd() };
  } catch {
    // The folder has been removed. Most JavaScript never looks at it, so that is no reason to refuse the call.
  }
}

/** As `workingFolder`, but undefined if the folder was removed before the script started. */
export function knownWorkingFolder(): string | undefined {
  try {
    return workingFolder();
  } catch {
    return undefined;
  }
}
