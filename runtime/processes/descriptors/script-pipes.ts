// Pipes between the script and a command that runs beside it.

import { systemFailure, type Site } from "../../core/errors/errors.ts";
import { systemError } from "../../platform/node.ts";
import { inputOf } from "../../streams/input.ts";
import { Sink } from "../../streams/sink.ts";
import { Channel, Stream } from "../../streams/stream.ts";
import { holdTasks, wait } from "../../tasks/task.ts";
import { startTimer } from "../../time/clock.ts";
import { openPipe, type Pipe } from "../../platform/real/pipes.ts";

export interface ScriptPipe {
  /** The script's end. */
  readonly near: Stream;
  /** The target of the command's redirection. */
  readonly far: Stream;
  /** Call this when the command has ended, or will never start. */
  release(): void;
  /** Closes the script's end. Settles when the command has been given all that was written. */
  hangUp(): Promise<void>;
}

/** A reader that takes nothing for so long may be waiting for the script, which is then let write so much more. */
const PATIENCE_MS = 100;
const ALLOWANCE_BYTES = 1_048_576;

/** Holds the script back while its reader is behind, but never for good: `cat` stops until its own output is read. */
class Feed extends Sink {
  private allowance = 0;
  private holding = false;

  override write(bytes: Uint8Array): void {
    super.write(bytes);
    if (this.holding || !this.congestion || this.socket.writableLength <= this.allowance) return;
    this.holding = true;
    holdTasks(this.catchUp());
  }

  override close(): void {
    if (this.socket.writableLength === 0) super.close();
    else void this.drained().then(() => super.close());
  }

  breakOff(): void {
    this.error ??= systemError("EPIPE");
    super.close();
  }

  private async catchUp(): Promise<void> {
    const timer = startTimer(PATIENCE_MS);
    const stuck = await Promise.race([this.drained(), timer.elapsed.then(() => true)]);
    timer.cancel();
    this.allowance = stuck ? this.socket.writableLength + ALLOWANCE_BYTES : 0;
    this.holding = false;
  }
}

function newPipe(withOwnWrite: boolean, at: Site): Promise<Pipe> {
  return wait(openPipe(withOwnWrite)).catch((error) => {
    throw systemFailure("make a pipe", error, at);
  });
}

export async function pipeToCommand(at: Site): Promise<ScriptPipe> {
  const { read, write } = await newPipe(false, at);
  const feed = new Feed(write);
  const near = new Channel(-1, "the pipe to the command", false, "pipe");
  const far = new Channel(read, "the pipe", true, "pipe");
  near.sink = feed;
  return {
    near: new Stream(near, "", "write", true),
    far: new Stream(far, "", "read", true),
    release: () => (far.close(), feed.breakOff()),
    hangUp: () => (near.close(), feed.drained()),
  };
}

export async function pipeFromCommand(at: Site): Promise<ScriptPipe> {
  const { read, write, ownWrite } = await newPipe(true, at);
  const near = new Channel(read, "the pipe from the command", false, "pipe");
  const far = new Channel(write, "the pipe", true, "pipe");
  far.sink = new Sink(ownWrite!);
  // Scripts rarely close what they have read to its end.
  const input = inputOf(near);
  input.onEnd = () => ((input.onEnd = undefined), input.release());
  return {
    near: new Stream(near, "", "read", true),
    far: new Stream(far, "/dev/stdout", "write", true),
    release: () => far.close(),
    hangUp: async () => near.close(),
  };
}
