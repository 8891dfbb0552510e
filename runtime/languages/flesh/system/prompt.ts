// Captures the output of a prompt function, including that of the programs it runs.

import {
  Channel,
  createPrivateFile,
  current,
  fileFlags,
  flush,
  onFile,
  Seq,
  Stream,
  temporaryFolder,
  temporaryName,
} from "../../../index.ts";
import type { Site, Task } from "../../../index.ts";
import { display } from "../values/print.ts";
import type { Value } from "../values/value.ts";

export interface Capture {
  stdio: Task["stdio"];
  /** An unlinked file. A pipe could fill up and block the writer. */
  channel: Channel;
}

export function beginCapture(at: Site): Capture {
  const descriptor = onFile("make a temporary file in", temporaryFolder(), at, (fs, folder) => {
    const file = `${folder}/${temporaryName()}`;
    const opened = createPrivateFile(fs, file, fileFlags.O_RDWR | fileFlags.O_APPEND);
    fs.unlink(file);
    return opened;
  });
  const capture = { stdio: current.stdio, channel: new Channel(descriptor, "the prompt") };
  current.stdio = [capture.stdio[0], new Stream(capture.channel, "/dev/stdout", "write", false, 1), capture.stdio[2]];
  return capture;
}

/** The prompt's text: what the function printed, followed by its `result`. */
export function promptText({ channel: { descriptor } }: Capture, result: Value): string {
  flush();
  const bytes = Buffer.alloc(Number(descriptor.stat().size));
  descriptor.read(bytes, 0);
  return bytes.toString().replace(/\n$/, "") + (result instanceof Seq && result.length === 0 ? "" : display(result));
}

export function endCapture({ stdio, channel }: Capture): void {
  current.stdio = stdio;
  flush();
  channel.close();
}
