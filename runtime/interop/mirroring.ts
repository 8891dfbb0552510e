// JavaScript sees only the process's environment and working folder. So before a script that has the process to itself
// calls any, the current task's are copied there.

import { Folder } from "../tasks/context/folder.ts";
import { folderOf, knownWorkingFolder } from "../tasks/context/working-folder.ts";
import { hostFiles } from "../tasks/host.ts";
import { current, runLocal } from "../tasks/task.ts";

/** The folder that the run last gave the process, and what Node then called it. */
const mirrored = /* @__PURE__ */ runLocal((): { folder?: Folder; name?: string } => ({}));

export function mirrorEnvironment(): void {
  const { overwritten, changes } = current.env;
  const put = (name: string, text: string | undefined): void => {
    if (text === undefined) delete process.env[name];
    else process.env[name] = text;
  };
  for (const [name, text] of overwritten) put(name, text);
  overwritten.clear();
  for (const [name, text] of changes) {
    overwritten.set(name, process.env[name]);
    put(name, text);
  }
}

export function mirrorFolder(): void {
  const { run } = current;
  try {
    // From now on the process may be anywhere, and the tasks that have not changed folder must not move with it.
    if (!run.startFolder) (run.startFolder = new Folder(hostFiles(), ".", knownWorkingFolder() ?? ".")).hold(".");
    const folder = folderOf(current)!;
    if (folder === mirrored().folder && process.cwd() === mirrored().name) return;
    process.chdir(folder.systemPath);
    Object.assign(mirrored(), { folder, name: process.cwd() });
  } catch {
    // The folder has been removed. Most JavaScript never looks at it, so that is no reason to fail the call.
  }
}
