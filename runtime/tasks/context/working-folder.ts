// A task's working folder, and the paths that are relative to it.

import type { Site } from "../../core/errors/errors.ts";
import { fileFlags, paths } from "../../platform/node.ts";
import { hostFiles } from "../host.ts";
import { current, type TaskContext } from "../task.ts";
import { getEnv, setEnv, unsetEnv } from "./environment.ts";
import { Folder } from "./folder.ts";

/** Undefined for the process's own. */
export function folderOf({ cwd, run }: TaskContext): Folder | undefined {
  return cwd ?? run.startFolder;
}

/** The absolute path of the current task's. */
export function workingFolder(): string {
  const folder = folderOf(current);
  if (folder) return folder.name;
  try {
    return hostFiles().realPath(".");
  } catch {
    // It has been removed. Node remembers the name, if it has been asked for it before.
    // eslint-disable-next-line no-restricted-properties -- the task is in the process's own folder
    return process.cwd();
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

/**
 * Turns a script's path, which is relative to its task's folder, into the one to give the host. It is not normalised,
 * because `link/..` is not `.`.
 */
export function systemPath(path: string, task: TaskContext = current): string {
  if (path.includes("\0")) throw new Error("a path cannot hold a NUL character");
  const folder = path === "" || path.startsWith("/") ? undefined : folderOf(task)?.systemPath;
  return folder === undefined ? path : `${folder === "/" ? "" : folder}/${path}`;
}

/** From the root, without `.` and `..`. Links are not resolved. */
export function absolutePath(path: string): string {
  return path.startsWith("/") ? paths.resolve(path) : paths.resolve(workingFolder(), path);
}

/** The folder at a path. It throws the system's error unless that can be entered. */
export function folderAt(path: string): Folder {
  const folder = new Folder(hostFiles(), systemPath(path));
  hostFiles().access(systemPath(path), fileFlags.X_OK);
  return folder;
}

export function changeFolder(path: string, at: Site): void {
  const folder = folderAt(path);
  current.moveTo(folder, systemPath(path));
  setEnv("PWD", folder.name, at);
}

/** Returns the function that goes back to the present folder, even if that is renamed meanwhile. */
export function rememberFolder(at: Site): () => void {
  const [task, shown] = [current, getEnv("PWD")];
  const { cwd } = task;
  cwd?.hold();
  return () => {
    task.moveTo(cwd);
    cwd?.release();
    if (shown === undefined) unsetEnv("PWD");
    else setEnv("PWD", shown, at);
  };
}
