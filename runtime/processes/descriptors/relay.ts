// A program cannot open /dev/stdout if that is a socket. So it writes to a pipe instead, and a relay copies from there.
//
// A script has sockets only as descriptors that the process was started with and never closes. Each gets one relay for
// the life of the process, which all programs share as they would the socket.

import type { Pipe, Processes } from "../../platform/host.ts";
import { nextPoll } from "../../platform/system/event-loop.ts";
import { drain, inputOf, MAX_CHUNKS_IN_PIPE, type Input } from "../../streams/input.ts";
import { Channel } from "../../streams/stream.ts";
import { send } from "../../streams/writing.ts";

/** By host and then by socket, since one host's programs cannot use another's pipe. */
const relaysByHost = /* @__PURE__ */ new WeakMap<Processes, Map<string | number, Promise<Relay>>>();

export function relayTo(host: Processes, socket: Channel): Promise<Relay> {
  if (!relaysByHost.has(host)) relaysByHost.set(host, new Map());
  const relays = relaysByHost.get(host)!;
  // Output and errors that go to one socket must stay in order, so they share a pipe.
  const { dev, ino } = socket.descriptor.stat();
  const key = ino ? `${dev}:${ino}` : socket.descriptor.fd;
  let relay = relays.get(key);
  if (!relay) {
    relays.set(key, (relay = host.openPipe(false).then((pipe) => new Relay(pipe, socket))));
    relay.catch(() => relays.delete(key));
  }
  return relay;
}

export class Relay {
  /** The write end, for programs. It stays open when the socket's reader has gone, and they then get SIGPIPE. */
  readonly writeEnd: Channel;
  private readonly input: Input;
  private chunks = 0;

  constructor(
    { read, write }: Pipe,
    private readonly socket: Channel,
  ) {
    this.writeEnd = new Channel(write, socket.name, true);
    const exit = new Channel(read, socket.name, true);
    drain(exit, (bytes) => this.forward(bytes)).catch(() => exit.close());
    this.input = inputOf(exit);
    this.input.unref();
  }

  /** Settles when what is in the pipe now has been forwarded. */
  async caughtUp(): Promise<void> {
    // Each poll forwards a chunk or more, so with a margin this many cover a full pipe. The rest was written later.
    for (let polls = 0; polls < MAX_CHUNKS_IN_PIPE + 4; polls++) {
      const seen = this.chunks;
      await this.socket.nonblocking?.backlog;
      await nextPoll();
      if (this.chunks === seen && this.input.size === 0) return;
    }
  }

  private forward(bytes: Buffer): Promise<void> | undefined {
    this.chunks++;
    send(this.socket, bytes);
    return this.socket.nonblocking?.backlog;
  }
}
