import { raise, type Site } from "../core/errors/errors.ts";
import { fs } from "../platform/node.ts";
import { current } from "../tasks/task.ts";
import type { Input } from "./input.ts";
import type { Sink } from "./sink.ts";

export type ChannelKind = "file" | "device" | "terminal" | "pipe" | "socket" | "memory";
export type Access = "read" | "write" | "both";

/** A descriptor and its buffers. Several streams may share one: `open > /dev/stdout` gives a second way to `out`. */
export class Channel {
  input: Input | undefined;
  /** Takes the output instead of `fd`, where writing must not block. */
  sink: Sink | undefined;
  /** Turns text into bytes, if those are not UTF-8. */
  encode: ((text: string) => Uint8Array) | undefined;
  /** Where a file that is both read and written is being written, once that is not where the system thinks. */
  position: number | undefined;
  /** How many bytes have been read or written. */
  offset = 0;
  closed = false;

  constructor(
    readonly fd: number,
    /** What messages call it. */
    readonly name: string,
    /** Losing the reader is a normal way to end, as SIGPIPE is for a program. */
    readonly standard: boolean = false,
    private knownKind?: ChannelKind,
  ) {}

  get kind(): ChannelKind {
    return (this.knownKind ??= kindOf(this.fd));
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.sink?.close();
    if (!this.input?.release() && this.fd > 2) fs.closeSync(this.fd);
  }
}

function kindOf(fd: number): ChannelKind {
  const stats = fs.fstatSync(fd);
  if (stats.isFIFO()) return "pipe";
  if (stats.isSocket()) return "socket";
  if (!stats.isCharacterDevice()) return "file";
  return process.getBuiltinModule("node:tty").isatty(fd) ? "terminal" : "device";
}

/** A script's handle on a channel. */
export class Stream {
  readonly type = "Stream";
  open = true;

  constructor(
    readonly channel: Channel,
    readonly path: string,
    readonly access: Access,
    /** Closing the stream closes the channel. */
    readonly owner: boolean,
    /** The descriptor as the script knows it: in a pipeline's block, `out` is still 1. */
    readonly number: number = channel.fd,
  ) {}

  toString(): string {
    return String(this.number);
  }
}

let standardChannels: Channel[] | undefined;

export function standardStreams(channels?: readonly Channel[]): [Stream, Stream, Stream] {
  standardChannels ??= ["input", "output", "error"].map((name, fd) => new Channel(fd, `standard ${name}`, true));
  const [input, output, error] = channels ?? standardChannels;
  return [
    new Stream(input, "/dev/stdin", "read", false, 0),
    new Stream(output, "/dev/stdout", "write", false, 1),
    new Stream(error, "/dev/stderr", "write", false, 2),
  ];
}

export function stdin(): Stream {
  return current.stdio[0];
}

export function stdout(): Stream {
  return current.stdio[1];
}

export function stderr(): Stream {
  return current.stdio[2];
}

/** The channel of a stream that is open and goes the right way. */
export function channelFor(stream: Stream, use: "read" | "write", at: Site): Channel {
  const { channel, access } = stream;
  if (!stream.open || channel.closed) raise(`cannot ${use} ${channel.name}: the stream is closed`, at);
  if (access !== use && access !== "both") {
    raise(`cannot ${use} ${channel.name}: the stream is open only for ${use === "read" ? "writing" : "reading"}`, at);
  }
  return channel;
}
