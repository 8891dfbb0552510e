// Streams, which scripts hold, and the channels under them.

import { raise, type Site } from "../core/errors/errors.ts";
import type { Descriptor, DescriptorKind, Terminal } from "../platform/host.ts";
import { SystemDescriptor } from "../platform/real/descriptors.ts";
import type { Input } from "./input.ts";
import type { Sink } from "./sink.ts";

export type Access = "read" | "write" | "both";

/** See `nonblocking-writer.ts`. */
export interface BackloggedWriter {
  /** Whether the channel has to be written through it just now. */
  readonly isActive: boolean;
  /** While bytes are queued: settles when the reader has caught up, or gone. */
  readonly backlog: Promise<void> | undefined;
  /** Throws the system's error. */
  write(bytes: Uint8Array): void;
  /** Waits until all output has left the process. Returns false if the reader went away first. */
  delivered(): Promise<boolean>;
}

/** A descriptor and its buffers. Several streams may share one: `open > /dev/stdout` makes a second stream on `out`. */
export class Channel {
  input: Input | undefined;
  /** Takes the output instead of the descriptor, for a pipe that only this process can empty. */
  sink: Sink | undefined;
  /** Takes the output of a standard descriptor while signals are handled. */
  nonblocking: BackloggedWriter | undefined;
  /** Turns text into bytes, if those are not UTF-8. */
  encode: ((text: string) => Uint8Array) | undefined;
  /** In a file that is both read and written, our position once reading ahead has moved the system's past it. */
  position: number | undefined;
  /** How many bytes have been read or written. */
  offset = 0;
  closed = false;

  constructor(
    readonly descriptor: Descriptor,
    /** What messages call it. */
    readonly name: string,
    /** Losing the reader ends the writer silently, as SIGPIPE does a program. Otherwise it is an error. */
    readonly isStandard: boolean = false,
  ) {}

  get kind(): DescriptorKind {
    return this.descriptor.kind;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.sink?.close();
    if (!this.input?.release()) this.descriptor.close();
  }
}

/** For a channel whose bytes are all in its `input` already, or all go to its `sink`. */
export function noDescriptor(kind: DescriptorKind): Descriptor {
  return new SystemDescriptor(-1, kind);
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
    readonly ownsChannel: boolean,
    /** The descriptor's number as the script knows it: in a pipeline's block, `out` is still 1. */
    readonly number: number = channel.descriptor.fd,
  ) {}

  toString(): string {
    return String(this.number);
  }
}

export function standardStreams([input, output, error]: readonly (Channel | undefined)[]): [Stream, Stream, Stream] {
  return [
    new Stream(input!, "/dev/stdin", "read", false, 0),
    new Stream(output!, "/dev/stdout", "write", false, 1),
    new Stream(error!, "/dev/stderr", "write", false, 2),
  ];
}

/** Runs that share a terminal share its channels. Otherwise the input that one has read ahead would be lost to the next. */
const inheritedChannels = /* @__PURE__ */ new WeakMap<Terminal, Channel[]>();

/** The standard streams that a run starts with. */
export function inheritedStreams(terminal: Terminal): [Stream, Stream, Stream] {
  const open = (name: string, fd: number): Channel => new Channel(terminal.descriptor(fd)!, `standard ${name}`, true);
  if (!inheritedChannels.has(terminal)) inheritedChannels.set(terminal, ["input", "output", "error"].map(open));
  return standardStreams(inheritedChannels.get(terminal)!);
}

/** The channel of a stream. It raises unless the stream is open for that use. */
export function channelFor(stream: Stream, use: "read" | "write", at: Site): Channel {
  const { channel, access } = stream;
  if (!stream.open || channel.closed) raise(`cannot ${use} ${channel.name}: the stream is closed`, at);
  if (access !== use && access !== "both") {
    raise(`cannot ${use} ${channel.name}: the stream is open only for ${use === "read" ? "writing" : "reading"}`, at);
  }
  return channel;
}
