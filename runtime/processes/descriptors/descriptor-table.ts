// The descriptors that one try of a command needs, and the copying that stands in where a channel cannot simply be
// handed to a program.

import { fs } from "../../platform/node.ts";
import { CHUNK_SIZE, drain, inputOf } from "../../streams/input.ts";
import { outletOf } from "../../streams/nonblocking-writer.ts";
import { Sink } from "../../streams/sink.ts";
import { Channel } from "../../streams/stream.ts";
import { openPipe, recyclePipe } from "../../platform/real/pipes.ts";
import { relayTo, type Relay } from "./relay.ts";

export interface PipeEnds {
  read: Channel;
  write: Channel;
}

/** Closes the read end of a pipe that no program was given. */
export function retire(read: Channel): void {
  if (!read.closed && read.input?.exhausted) recyclePipe(read.fd);
  read.close();
}

export class Plumbing {
  private readonly owned = new Set<Channel>();
  private readonly finishers: (() => Promise<void>)[] = [];
  private readonly relays = new Set<Relay>();
  private onHalt!: () => void;
  private readonly halted = new Promise<void>((resolve) => (this.onHalt = resolve));

  /** A host's standard input is left alone: reading it on a program's behalf would take it from the host. */
  constructor(private readonly embedded: boolean) {}

  own(channel: Channel): Channel {
    this.owned.add(channel);
    return channel;
  }

  /** A pipe whose ends are the caller's to close. A block cannot write to one as a program does: it must not block. */
  async rawPipe(name: string, writtenByBlock: boolean): Promise<PipeEnds> {
    const { read, write, ownWrite } = await openPipe(writtenByBlock);
    const ends = { read: new Channel(read, name, true, "pipe"), write: new Channel(write, name, true, "pipe") };
    if (ownWrite !== undefined) ends.write.sink = new Sink(ownWrite);
    return ends;
  }

  async pipe(name: string, writtenByBlock: boolean): Promise<PipeEnds> {
    const { read, write } = await this.rawPipe(name, writtenByBlock);
    return { read: this.own(read), write: this.own(write) };
  }

  nothing(): Channel {
    return this.own(new Channel(fs.openSync("/dev/null", "r+"), "/dev/null", false, "device"));
  }

  /** Stands for a standard descriptor that is closed, which Node cannot give a program. Using it fails in the same way. */
  unusable(use: "read" | "write"): Channel {
    const fd = fs.openSync("/dev/null", use === "read" ? "w" : "r");
    return this.own(new Channel(fd, "a closed descriptor", false, "device"));
  }

  /** Gives a channel whose bytes go to `consume`. They have all been consumed once `finish` has settled. */
  async collect(name: string, writtenByBlock: boolean, consume: (bytes: Buffer) => void): Promise<Channel> {
    const { read, write } = await this.rawPipe(name, writtenByBlock);
    const copying = drain(read, consume).finally(() => retire(read));
    copying.catch(() => {});
    this.finishers.push(() => (this.expectEnd(read), copying));
    return this.own(write);
  }

  /** Makes `finish` wait until the script has read a pipe to its end. */
  readByScript(read: Channel): void {
    const input = inputOf(read);
    if (input.ended) return;
    const ended = new Promise<void>((resolve) => (input.onEnd = resolve));
    this.finishers.push(() => (this.expectEnd(read), Promise.race([ended, this.halted])));
  }

  /** The command has been stopped, so `finish` is not to wait for anything that it has left running. */
  halt(): void {
    this.onHalt();
  }

  /** What a program is given in order to read `channel`. */
  async forReading(channel: Channel): Promise<Channel> {
    const unopenable = channel.kind === "socket" && !this.embedded;
    const readAhead = channel.kind === "memory" || channel.input?.size || channel.input?.transcode;
    return unopenable || readAhead ? this.feed(channel) : channel;
  }

  /** What a program is given in order to write `channel`. */
  async forWriting(channel: Channel): Promise<Channel> {
    await (channel.sink?.drained() ?? outletOf(channel)?.backlog);
    if (channel.kind !== "socket") return channel;
    const relay = await relayTo(channel);
    this.relays.add(relay);
    return relay.entrance;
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

  /** Pours a channel into a pipe, and afterwards puts back what the program has not read. */
  private async feed(source: Channel): Promise<Channel> {
    const { read, write } = await openPipe();
    const pipe = new Channel(read, source.name, false, "pipe");
    const sink = new Sink(write);
    const input = inputOf(source);
    let finished = false;
    let stopWaiting = (): void => {};
    const pour = async (): Promise<void> => {
      while (!finished && !(input.ended && input.size === 0)) {
        if (input.size > 0) {
          sink.write(Buffer.from(input.take(CHUNK_SIZE)));
          await sink.drained();
          continue;
        }
        const { arrived, cancel } = input.receive();
        await new Promise<void>((resume, fail) => {
          stopWaiting = () => (cancel(), resume());
          arrived.then(resume, fail);
        });
      }
    };
    const pouring = pour().finally(() => sink.close());
    pouring.catch(() => {});
    this.finishers.push(async () => {
      finished = true;
      stopWaiting();
      const unread: Buffer[] = [];
      await drain(pipe, (bytes) => unread.push(Buffer.from(bytes))).finally(() => pipe.close());
      input.putBack(Buffer.concat(unread));
      await pouring;
    });
    return pipe;
  }
}
