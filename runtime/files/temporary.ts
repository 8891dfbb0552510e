// Files that are removed when the script ends.

import type { Site } from "../core/errors/errors.ts";
import { joinNames } from "../core/text/paths.ts";
import type { FileSystem, OpenFile } from "../platform/host.ts";
import { fileFlags } from "../platform/node.ts";
import { getEnv } from "../tasks/context/environment.ts";
import { randomChars } from "../tasks/context/random.ts";
import { absolutePath } from "../tasks/context/working-folder.ts";
import { handleSignals } from "../tasks/signals/handlers.ts";
import { current } from "../tasks/task.ts";
import { onFile } from "./access.ts";
import { removeQuietly } from "./remove.ts";

export function temporaryFolder(): string {
  return getEnv("TMPDIR") || "/tmp";
}

export function temporaryName(): string {
  return `deli-${randomChars(12, "0123456789abcdef")}`;
}

/** Opens a new file that only this user can read. It throws EEXIST rather than follow a link that somebody put there. */
export function createPrivateFile(fs: FileSystem, path: string, flags: number = fileFlags.O_WRONLY): OpenFile {
  return fs.open(path, flags | fileFlags.O_CREAT | fileFlags.O_EXCL, 0o600);
}

/** A new private file or folder, which is removed after the script's deferred blocks. */
export function makeTemporary(isFolder: boolean, at: Site): string {
  const base = absolutePath(temporaryFolder());
  const path = joinNames(base, temporaryName());
  handleSignals();
  onFile("make a temporary file in", base, at, (fs) => {
    if (isFolder) fs.makeFolder(path, 0o700);
    else createPrivateFile(fs, path).close();
    current.run.finalizers.add(() => removeQuietly(fs, path));
  });
  return path;
}
