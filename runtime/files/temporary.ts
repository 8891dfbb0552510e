// Files that go when the script does.

import type { Site } from "../core/errors/errors.ts";
import { fs } from "../platform/node.ts";
import { getEnv } from "../tasks/context/environment.ts";
import { guard } from "../tasks/signals/handlers.ts";
import { current } from "../tasks/task.ts";
import { absolutePath } from "../tasks/context/working-folder.ts";
import { onFile } from "./access.ts";
import { joinNames } from "../core/text/paths.ts";
import { discard } from "./remove.ts";
import { systemPath } from "./stats.ts";

export function temporaryFolder(): string {
  return getEnv("TMPDIR") || "/tmp";
}

/** A new private file or folder, which is removed after the script's deferred blocks. */
export function makeTemporary(folder: boolean, at: Site): string {
  const base = absolutePath(temporaryFolder());
  const path = joinNames(base, `deli-${crypto.randomUUID().slice(-12)}`);
  guard();
  onFile("make a temporary file in", base, at, () => {
    if (folder) fs.mkdirSync(systemPath(path), 0o700);
    else fs.closeSync(fs.openSync(systemPath(path), "wx", 0o600));
  });
  current.run.finalizers.add(() => discard(path));
  return path;
}
