// Pipes between the script and a command that runs beside it.

import { systemFailure, type Site } from "../../core/errors/errors.ts";
import { systemError } from "../../core/errors/system-errors.ts";
import type { Pipe } from "../../platform/host.ts";
import { startTimer } from "../../platform/system/event-loop.ts";
import { inputOf } from "../../streams/input.ts";
import { Sink } from "../../streams/sink.ts";
import { Channel, noDescriptor, Stream } from "../../streams/stream.ts";
import { hostProcesses } from "../../tasks/host.ts";
import { applyBackpressure, wait } from "../../tasks/scheduler.ts";
import { current } from "../../tasks/task.ts";

export interface ScriptPipe {
  readonly scriptEnd: Stream;
  /** The target of the command's redirection. */
  readonly commandEnd: Stream;
  /** Call this when the command has ended, or will never start. */
  release(): void;
  /** Closes the script's end. Settles when the command has been given all that was written. */
  hangUp(): Promise<void>;
}

/** A reader that takes nothing for so long may be waiting for the script, which may then write so much more. */
const STALL_MS = 100;
const ALLOWANCE_BYTES = 1_048_576;

/** Holds the script back while its reader is behind, but never for good: `cat` stalls until its own output is read. */
class ThrottledSink extends Sink {
  private readonly run = current.run;
  private allowance = 0;
  private isThrottling = false;

  override write(bytes: Uint8Array): void {
    super.write(bytes);
    if (this.isThrottling || !this.congestion || this.socket.writableLength <= this.allowance) return;
    this.isThrottling = true;
    applyBackpressure(this.run, this.throttle());
  }

  override close(): void {
    if (this.socket.writableLength === 0) super.close();
    else void this.drained().then(() => super.close());
  }

  /** Drops what is queued, and makes later writes fail as on a broken pipe. */
  breakPipe(): void {
    this.error ??= systemError("EPIPE");
    super.close();
  }

  private async throttle(): Promise<void> {
    const timer = startTimer(STALL_MS);
    const isStalled = await Promise.race([this.drained(), timer.result.then(() => true)]);
    timer.cancel();
    this.allowance = isStalled ? this.socket.writableLength + ALLOWANCE_BYTES : 0;
    this.isThrottling = false;
  }
}

function newPipe(withScriptWrite: boolean, at: Site): Promise<Pipe> {
  return wait(hostProcesses().openPipe(withScriptWrite)).catch((error) => {
    throw systemFailure("make a pipe", error, at);
  });
}

export async function pipeToCommand(at: Site): Promise<ScriptPipe> {
  const { read, write } = await newPipe(false, at);
  const sink = new ThrottledSink(write);
  const own = new Channel(noDescriptor("pipe"), "the pipe to the command");
  const other = new Channel(read, "the pipe", true);
  own.sink = sink;
  return {
    scriptEnd: new Stream(own, "", "write", true),
    commandEnd: new Stream(other, "", "read", true),
    release: () => (other.close(), sink.breakPipe()),
    hangUp: () => (own.close(), sink.drained()),
  };
}

export async function pipeFromCommand(at: Site): Promise<ScriptPipe> {
  const { read, write, scriptWrite } = await newPipe(true, at);
  const own = new Channel(read, "the pipe from the command");
  const other = new Channel(write, "the pipe", true);
  other.sink = new Sink(scriptWrite!);
  // Scripts rarely close what they have read to its end, so the descriptor is released then.
  const input = inputOf(own);
  input.onEnd = () => ((input.onEnd = undefined), input.release());
  return {
    scriptEnd: new Stream(own, "", "read", true),
    commandEnd: new Stream(other, "/dev/stdout", "write", true),
    release: () => other.close(),
    hangUp: async () => own.close(),
  };
}
