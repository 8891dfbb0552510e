// The pipes that programs write in place of a socket, on which they could not open /dev/stdout.
//
// A script has sockets only as descriptors that it was started with and never closes. Each gets one pipe for good, which
// all programs share as they would the script's own.

import { fs } from "../../platform/node.ts";
import { drain, inputOf, type Input } from "../../streams/input.ts";
import { outletOf } from "../../streams/nonblocking-writer.ts";
import { Channel } from "../../streams/stream.ts";
import { send } from "../../streams/writing.ts";
import { openPipe, type Pipe } from "../../platform/real/pipes.ts";

/** A pipe holds fewer chunks than this, so any further ones were written later. */
const MAX_TURNS = 20;

const relays = new Map<string | number, Promise<Relay>>();

export function relayTo(socket: Channel): Promise<Relay> {
  // Output and errors that go to one socket must stay in order, so they share a pipe.
  const { dev, ino } = fs.fstatSync(socket.fd);
  const key = ino ? `${dev}:${ino}` : socket.fd;
  let relay = relays.get(key);
  if (!relay) {
    relays.set(key, (relay = openPipe().then((pipe) => new Relay(pipe, socket))));
    relay.catch(() => relays.delete(key));
  }
  return relay;
}

export class Relay {
  /** For programs. It stays open when the socket's reader has gone, and gives them SIGPIPE. */
  readonly entrance: Channel;
  private readonly input: Input;
  private chunks = 0;

  constructor(
    { read, write }: Pipe,
    private readonly socket: Channel,
  ) {
    this.entrance = new Channel(write, socket.name, true, "pipe");
    const exit = new Channel(read, socket.name, true, "pipe");
    drain(exit, (bytes) => this.pass(bytes)).catch(() => exit.close());
    this.input = inputOf(exit);
    this.input.detach();
  }

  /** Settles when what is in the pipe now has been passed on. */
  async caughtUp(): Promise<void> {
    for (let turns = 0; turns < MAX_TURNS; turns++) {
      const seen = this.chunks;
      await outletOf(this.socket)?.backlog;
      await new Promise((resume) => setImmediate(() => setImmediate(resume)));
      if (this.chunks === seen && this.input.size === 0) return;
    }
  }

  private pass(bytes: Buffer): Promise<void> | undefined {
    this.chunks++;
    send(this.socket, bytes);
    return outletOf(this.socket)?.backlog;
  }
}
