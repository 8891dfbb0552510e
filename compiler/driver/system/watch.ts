// Repeats a job whenever its files change. They are polled, which also works where an editor replaces a file,
// where a file does not exist yet, and on network and container mounts.

import { setTimeout as sleep } from "node:timers/promises";
import { fs } from "../../../runtime/platform/node.ts";

const POLL_MS = 150;

function stateOf(file: string): { signature: string; changedAt: number } {
  try {
    const { ino, size, ctimeMs } = fs.statSync(file);
    return { signature: `${ino} ${size} ${ctimeMs}`, changedAt: ctimeMs };
  } catch {
    return { signature: "", changedAt: 0 };
  }
}

/** `work` returns the files that it depended on. A change while it is running counts too. */
export async function watch(work: () => Promise<string[]>): Promise<never> {
  for (let files: string[] = []; ;) {
    const started = Date.now();
    const seen = new Map(files.map((file) => [file, stateOf(file).signature]));
    files = await work();
    for (const file of files.filter((each) => !seen.has(each))) {
      // A new dependency has no earlier signature, so only its time shows whether it changed during the work.
      const { signature, changedAt } = stateOf(file);
      if (changedAt < started || changedAt > Date.now()) seen.set(file, signature);
    }
    do await sleep(POLL_MS);
    while (files.every((file) => stateOf(file).signature === seen.get(file)));
  }
}
