// Doing something again whenever its files change. They are polled, which also works where an editor replaces a file,
// where a file does not exist yet, and on network and container mounts.

import { setTimeout as sleep } from "node:timers/promises";
import { fs } from "../runtime/node.ts";

const POLL_MS = 150;

function stateOf(file: string): { signature: string; changedAt: number } {
  try {
    const { ino, size, ctimeMs } = fs.statSync(file);
    return { signature: `${ino} ${size} ${ctimeMs}`, changedAt: ctimeMs };
  } catch {
    return { signature: "", changedAt: 0 };
  }
}

/** `work` gives the files that it depended on. */
export async function watch(work: () => Promise<string[]>): Promise<never> {
  for (;;) {
    const started = Date.now();
    const files = await work();
    const states = files.map(stateOf);
    const changedMeanwhile = states.some(({ changedAt }) => changedAt >= started && changedAt <= Date.now());
    do await sleep(POLL_MS);
    while (!changedMeanwhile && files.every((file, index) => stateOf(file).signature === states[index].signature));
  }
}
