// Opening and closing streams.

import { raise, systemFailure, type Site } from "../core/errors/errors.ts";
import { systemError } from "../core/errors/system-errors.ts";
import { unicodeEncoder } from "../core/text/encoding.ts";
import { markedEncoding } from "../files/byte-order-marks.ts";
import type { Cancellable, Descriptor } from "../platform/host.ts";
import { fileFlags } from "../platform/node.ts";
import { withUmask } from "../tasks/context/variables.ts";
import { systemPath } from "../tasks/context/working-folder.ts";
import { hostFiles, hostTerminal } from "../tasks/host.ts";
import { waitFor } from "../tasks/scheduler.ts";
import { current, runLocal, type TaskContext } from "../tasks/task.ts";
import { Channel, Stream, type Access } from "./stream.ts";
import { flush } from "./writing.ts";

/** Read; create or truncate; create or append; create if need be, then read and write, or read and append. */
export type OpenMode = "<" | ">" | ">>" | "<>" | "<>>";

/** A number is the flags of open(2). */
type ModeOrFlags = OpenMode | number;

/** The finalizer that closes each open file of an embedded run, whose end is not the process's. */
const closers = /* @__PURE__ */ runLocal(() => new WeakMap<Stream, () => void>());

export function stdin(): Stream {
  return current.stdio[0];
}

export function stdout(): Stream {
  return current.stdio[1];
}

export function stderr(): Stream {
  return current.stdio[2];
}

/** The standard stream that a path names. Opening it for real would fail on a socket, and miss a block's pipes. */
export function standardStream(path: string, { stdio }: TaskContext = current): Stream | undefined {
  const number = ["/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd/0", "/dev/fd/1", "/dev/fd/2"].indexOf(path);
  return number < 0 ? undefined : stdio[number % 3];
}

export function flagsOf(mode: ModeOrFlags): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND } = fileFlags;
  if (typeof mode === "number") return mode;
  if (mode === "<") return O_RDONLY;
  const placing = mode === ">" ? O_TRUNC : mode.endsWith(">>") ? O_APPEND : 0;
  return O_CREAT | (mode.startsWith("<") ? O_RDWR : O_WRONLY) | placing;
}

/** Opens a file, or throws the system's error. A named pipe takes time, since it opens only when its other end does. */
export function startOpening(path: string, mode: ModeOrFlags, task: TaskContext): Stream | Cancellable<Stream> {
  const standard = standardStream(path, task);
  if (standard) return new Stream(standard.channel, path, standard.access, false, standard.number);
  const flags = flagsOf(mode);
  const access: Access = flags & fileFlags.O_RDWR ? "both" : flags & fileFlags.O_WRONLY ? "write" : "read";
  const streamOn = (descriptor: Descriptor): Stream => new Stream(new Channel(descriptor, path), path, access, true);
  const [fs, file] = [hostFiles(task.run), systemPath(path, task)];
  const stats = fs.tryStat(file);
  if (stats?.isDirectory()) throw systemError("EISDIR");
  if (!stats?.isFIFO()) return streamOn(withUmask(task.env, () => fs.open(file, flags)));
  const { result, cancel } = fs.openNamedPipe(file, flags);
  return { result: result.then(streamOn), cancel };
}

/** Opens a file for the current task. An error says "cannot ACTION PATH". */
export async function openStream(path: string, mode: ModeOrFlags, action: string, at: Site): Promise<Stream> {
  flush();
  try {
    const opening = startOpening(path, mode, current);
    return opening instanceof Stream ? opening : await waitFor(opening);
  } catch (error) {
    throw systemFailure(`${action} ${path}`, error, at);
  }
}

/** Opens a file that stays open until the script closes it or ends. */
export async function openFile(path: string, mode: ModeOrFlags, at: Site): Promise<Stream> {
  const stream = await openStream(path, mode, "open", at);
  if (!stream.ownsChannel) return stream;
  if (stream.access !== "read") keepEncoding(stream.channel, (flagsOf(mode) & fileFlags.O_APPEND) !== 0, at);
  if (current.run.isEmbedded) {
    const close = (): void => stream.channel.close();
    closers().set(stream, close);
    current.run.finalizers.add(close);
  }
  return stream;
}

/** Text that is appended to a UTF-16 file has to be UTF-16 too. Writing inside one raises, since we lack the position. */
function keepEncoding(channel: Channel, appends: boolean, at: Site): void {
  const cannotWrite = (): never =>
    raise(`cannot write inside ${channel.name}: it is UTF-16 text`, at, "append to it, or replace all of its text");
  try {
    const encode = unicodeEncoder(markedEncoding(hostFiles(), systemPath(channel.name)));
    channel.encode = encode && (appends ? encode : cannotWrite);
  } catch (error) {
    channel.encode = () => {
      throw systemFailure(`write to ${channel.name}`, error, at);
    };
  }
}

export function closeStream(stream: Stream, at: Site): void {
  if (!stream.open) raise(`cannot close ${stream.channel.name}: the stream is closed`, at);
  try {
    flush();
  } finally {
    stream.open = false;
    current.run.finalizers.delete(closers().get(stream)!);
    closeOwnChannel(stream, at);
  }
}

function closeOwnChannel({ ownsChannel, channel }: Stream, at: Site): void {
  try {
    if (ownsChannel) channel.close();
  } catch (error) {
    throw systemFailure(`close ${channel.name}`, error, at);
  }
}

/** A stream on a descriptor that the process already has. */
export function descriptorStream(fd: number, at: Site): Stream {
  if (current.stdio[fd]) return current.stdio[fd];
  const descriptor = hostTerminal().descriptor(fd);
  if (!descriptor) throw systemFailure(`use descriptor ${fd}`, systemError("EBADF"), at);
  // It may be one of Node's own, so closing the stream leaves it open.
  return new Stream(new Channel(descriptor, `descriptor ${fd}`), `/dev/fd/${fd}`, "both", false);
}
