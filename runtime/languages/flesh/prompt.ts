// Capturing what a prompt function prints, and what the programs that it runs do.

import { Channel, current, flush, fs, onFile, Seq, Stream, systemPath, temporaryFolder } from "../../index.ts";
import type { Site, Task } from "../../index.ts";
import { display } from "./print.ts";
import type { Value } from "./values.ts";

export interface Capture {
  stdio: Task["stdio"];
  /** An unlinked file, which unlike a pipe never has to be emptied. */
  channel: Channel;
}

export function beginCapture(at: Site): Capture {
  const fd = onFile("make a temporary file in", temporaryFolder(), at, (_, folder) => {
    const file = systemPath(`${folder}/deli-${crypto.randomUUID()}`);
    const opened = fs.openSync(file, "ax+", 0o600);
    fs.unlinkSync(file);
    return opened;
  });
  const capture = { stdio: current.stdio, channel: new Channel(fd, "the prompt", false, "file") };
  current.stdio = [capture.stdio[0], new Stream(capture.channel, "/dev/stdout", "write", false, 1), capture.stdio[2]];
  return capture;
}

/** The text of a prompt function that has given `result`. */
export function promptText({ channel: { fd } }: Capture, result: Value): string {
  flush();
  const bytes = Buffer.alloc(fs.fstatSync(fd).size);
  fs.readSync(fd, bytes, 0, bytes.length, 0);
  return bytes.toString().replace(/\n$/, "") + (result instanceof Seq && result.length === 0 ? "" : display(result));
}

export function endCapture({ stdio, channel }: Capture): void {
  current.stdio = stdio;
  flush();
  channel.close();
}
