// Doing something again whenever its files change. They are polled, which also works where an editor replaces a file,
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

/** `work` gives the files that it depended on. A change to one of them while it works counts too. */
export async function watch(work: () => Promise<string[]>): Promise<never> {
  for (let files: string[] = []; ;) {
    const started = Date.now();
    const seen = new Map(files.map((file) => [file, stateOf(file).signature]));
    files = await work();
    for (const file of files.filter((each) => !seen.has(each))) {
      // Only the clock can say whether a file that is new to us changed during the work.
      const { signature, changedAt } = stateOf(file);
      if (changedAt < started || changedAt > Date.now()) seen.set(file, signature);
    }
    do await sleep(POLL_MS);
    while (files.every((file) => stateOf(file).signature === seen.get(file)));
  }
}
