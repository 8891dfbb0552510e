// Running Deli where writing a file goes wrong. A limit on the size of files does that for root too, and on any system.

import { DELI, type Ended, type Sandbox } from "./sandbox.ts";

/** Node ignores the signal that comes with the limit, but leaves it fatal once its last listener has gone. */
const FATAL = 'data:text/javascript,process.on("SIGXFSZ", Object).off("SIGXFSZ", Object)';

function limited(box: Sandbox, nodeArgs: string[]): Promise<Ended> {
  return box.run(["sh", "-c", 'ulimit -c 0; ulimit -f 8; exec "$@"', "sh", process.execPath, ...nodeArgs]);
}

/** A write fails once its file has 4 or 8 kB, as the shell counts blocks. */
export function withFullDisk(box: Sandbox, args: string[]): Promise<Ended> {
  return limited(box, [DELI, ...args]);
}

/** At that point the system ends the process instead, by SIGXFSZ, and nothing is cleaned up. */
export function killedInMidWrite(box: Sandbox, args: string[]): Promise<Ended> {
  return limited(box, ["--import", FATAL, DELI, ...args]);
}
