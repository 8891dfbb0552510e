// The descriptors that one try of a command opens and has to close, and the copying through pipes that serves where a
// channel cannot simply be handed to a program.

import type { Processes } from "../../platform/host.ts";
import { fileFlags } from "../../platform/node.ts";
import { CHUNK_SIZE, drain, inputOf } from "../../streams/input.ts";
import { Sink } from "../../streams/sink.ts";
import { Channel } from "../../streams/stream.ts";
import { hostFiles, hostProcesses } from "../../tasks/host.ts";
import type { RunContext } from "../../tasks/run-context.ts";
import { relayTo, type Relay } from "./relay.ts";

interface PipeEnds {
  read: Channel;
  write: Channel;
}

/** Closes the read end of a pipe that only the script has read, and offers the pipe for reuse. */
export function closeAndRecycle(host: Processes, read: Channel): void {
  if (!read.closed && read.input?.isExhausted) host.recyclePipe(read.descriptor);
  read.close();
}

export class DescriptorTable {
  private readonly host: Processes;
  private readonly owned = new Set<Channel>();
  /** Each settles when some copying is over. */
  private readonly finishers: (() => Promise<void>)[] = [];
  private readonly relays = new Set<Relay>();
  private onHalt!: () => void;
  private readonly halted = new Promise<void>((resolve) => (this.onHalt = resolve));

  constructor(private readonly run: RunContext) {
    this.host = hostProcesses(run);
  }

  own(channel: Channel): Channel {
    this.owned.add(channel);
    return channel;
  }

  /** A pipe whose ends are the caller's to close. A block writes through a sink, since it must not block the process. */
  async unownedPipe(name: string, isWrittenByBlock: boolean): Promise<PipeEnds> {
    const { read, write, scriptWrite } = await this.host.openPipe(isWrittenByBlock);
    const ends = { read: new Channel(read, name, true), write: new Channel(write, name, true) };
    if (scriptWrite) ends.write.sink = new Sink(scriptWrite);
    return ends;
  }

  async pipe(name: string, isWrittenByBlock: boolean): Promise<PipeEnds> {
    const { read, write } = await this.unownedPipe(name, isWrittenByBlock);
    return { read: this.own(read), write: this.own(write) };
  }

  devNull(flags: number = fileFlags.O_RDWR, name: string = "/dev/null"): Channel {
    return this.own(new Channel(hostFiles(this.run).open("/dev/null", flags), name));
  }

  /** Node cannot start a program with a standard descriptor closed. One opened the wrong way fails in the same way. */
  closed(use: "read" | "write"): Channel {
    return this.devNull(use === "read" ? fileFlags.O_WRONLY : fileFlags.O_RDONLY, "a closed descriptor");
  }

  /** Returns a channel whose bytes go to `consume`. They have all been consumed once `finish` has settled. */
  async collect(name: string, isWrittenByBlock: boolean, consume: (bytes: Buffer) => void): Promise<Channel> {
    const { read, write } = await this.unownedPipe(name, isWrittenByBlock);
    const copying = drain(read, consume).finally(() => closeAndRecycle(this.host, read));
    copying.catch(() => {});
    this.finishers.push(() => (this.expectEnd(read), copying));
    return this.own(write);
  }

  /** Makes `finish` wait until the script has read a pipe to its end. */
  awaitScriptReading(read: Channel): void {
    const input = inputOf(read);
    if (input.ended) return;
    const ended = new Promise<void>((resolve) => (input.onEnd = resolve));
    this.finishers.push(() => (this.expectEnd(read), Promise.race([ended, this.halted])));
  }

  /** The command has been stopped, so `finish` is not to wait for anything that it has left running. */
  halt(): void {
    this.onHalt();
  }

  /** The channel to give a program that is to read `channel`. */
  async forReading(channel: Channel): Promise<Channel> {
    // A program cannot open /dev/stdin on a socket. But reading an embedder's input for it would take that from the embedder.
    const isUnopenable = channel.kind === "socket" && !this.run.isEmbedded;
    const isBuffered = channel.kind === "memory" || channel.input?.size || channel.input?.transcode;
    return isUnopenable || isBuffered ? this.feed(channel) : channel;
  }

  /** The channel to give a program that is to write `channel`, once our own output to that has gone. */
  async forWriting(channel: Channel): Promise<Channel> {
    await (channel.sink?.drained() ?? channel.nonblocking?.backlog);
    if (channel.kind !== "socket") return channel;
    const relay = await relayTo(this.host, channel);
    this.relays.add(relay);
    return relay.writeEnd;
  }

  /** Closes our copies of descriptors, so that each pipe ends when the stage that writes it does. */
  closeAllBut(kept: Iterable<Channel | undefined>): void {
    const spared = new Set(kept);
    for (const channel of this.owned) {
      if (spared.has(channel)) continue;
      this.owned.delete(channel);
      channel.close();
    }
  }

  /** Call this when the stages have ended. */
  async finish(): Promise<void> {
    this.closeAllBut([]);
    await Promise.all([
      ...this.finishers.map((finish) => finish()),
      ...Array.from(this.relays, (relay) => relay.caughtUp()),
    ]);
  }

  private expectEnd(read: Channel): void {
    const input = inputOf(read);
    input.expectEnd();
    void this.halted.then(() => input.cutOff());
  }

  /** Copies a channel into a pipe, and afterwards puts back what the program has not read. */
  private async feed(source: Channel): Promise<Channel> {
    const { read, write } = await this.host.openPipe(false);
    const pipe = new Channel(read, source.name);
    const sink = new Sink(write);
    const input = inputOf(source);
    let isFinished = false;
    let stopWaiting = (): void => {};
    const copy = async (): Promise<void> => {
      while (!isFinished && !(input.ended && input.size === 0)) {
        if (input.size > 0) {
          sink.write(Buffer.from(input.take(CHUNK_SIZE)));
          await sink.drained();
          continue;
        }
        const { result, cancel } = input.receive();
        await new Promise<void>((resume, fail) => {
          stopWaiting = () => (cancel(), resume());
          result.then(resume, fail);
        });
      }
    };
    const copying = copy().finally(() => sink.close());
    copying.catch(() => {});
    this.finishers.push(async () => {
      isFinished = true;
      stopWaiting();
      const unread: Buffer[] = [];
      await drain(pipe, (bytes) => unread.push(Buffer.from(bytes))).finally(() => pipe.close());
      input.putBack(Buffer.concat(unread));
      await copying;
    });
    return pipe;
  }
}
