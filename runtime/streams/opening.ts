// Opening and closing files as streams.

import { raise, systemFailure, type Site } from "../core/errors/errors.ts";
import { fs, systemError } from "../platform/node.ts";
import { withUmask } from "../tasks/context/environment.ts";
import { current, wait, type TaskContext } from "../tasks/task.ts";
import { locate } from "../tasks/context/working-folder.ts";
import { markedEncoding, unicodeEncoder } from "./encoding.ts";
import { Channel, Stream, type Access } from "./stream.ts";
import { flush } from "./writing.ts";

/** Read; create or truncate; create or append; create if need be, then read and write, or read and append. */
export type OpenMode = "<" | ">" | ">>" | "<>" | "<>>";

/** A number is the flags of open(2). */
type ModeOrFlags = OpenMode | number;

export interface Opening {
  opened: Promise<Stream>;
  cancel(): void;
}

/** The standard stream that a path names. Opening it for real would fail on a socket, and miss a block's pipes. */
export function standardStream(path: string, { stdio }: TaskContext = current): Stream | undefined {
  const number = ["/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd/0", "/dev/fd/1", "/dev/fd/2"].indexOf(path);
  return number < 0 ? undefined : stdio[number % 3];
}

function flagsOf(mode: ModeOrFlags): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND } = fs.constants;
  if (typeof mode === "number") return mode;
  if (mode === "<") return O_RDONLY;
  const placing = mode === ">" ? O_TRUNC : mode.endsWith(">>") ? O_APPEND : 0;
  return O_CREAT | (mode.startsWith("<") ? O_RDWR : O_WRONLY) | placing;
}

/** Starts opening a file. Only a named pipe takes time: it opens when its other end does. Rejects with the system's error. */
export function startOpening(path: string, mode: ModeOrFlags, where: TaskContext): Opening {
  const flags = flagsOf(mode);
  const access: Access = flags & fs.constants.O_RDWR ? "both" : flags & fs.constants.O_WRONLY ? "write" : "read";
  const own = (fd: number): Stream => new Stream(new Channel(fd, path), path, access, true);
  let cancel = (): void => {};
  const opened = new Promise<Stream>((resolve, reject) => {
    const standard = standardStream(path, where);
    if (standard) return resolve(new Stream(standard.channel, path, standard.access, false, standard.number));
    const file = locate(path, where);
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return reject(systemError("EISDIR"));
    if (!stats?.isFIFO()) return resolve(own(withUmask(where.env, () => fs.openSync(file, flags))));

    let otherEnd: number | undefined;
    fs.open(file, flags, (error, fd) => {
      cancel = () => {};
      if (otherEnd !== undefined) fs.closeSync(otherEnd);
      if (error) return reject(error);
      if (otherEnd === undefined) return resolve(own(fd));
      fs.closeSync(fd);
      reject(systemError("ECANCELED"));
    });
    // The thread that is blocked in `open` would keep the process from ending. Being the other end frees it.
    cancel = () => void (otherEnd ??= fs.openSync(file, fs.constants.O_RDWR | fs.constants.O_NONBLOCK));
  });
  return { opened, cancel: () => cancel() };
}

/** Opens a file for the current task. `action` is what an error says could not be done. */
export async function openStream(path: string, mode: ModeOrFlags, action: string, at: Site): Promise<Stream> {
  flush();
  try {
    const named = fs.statSync(locate(path), { throwIfNoEntry: false })?.isFIFO();
    const { opened, cancel } = startOpening(path, mode, current);
    return await (named ? wait(opened, cancel) : opened);
  } catch (error) {
    throw systemFailure(`${action} ${path}`, error, at);
  }
}

/** Opens a file that stays open until the script closes it or ends. */
export async function openFile(path: string, mode: ModeOrFlags, at: Site): Promise<Stream> {
  const stream = await openStream(path, mode, "open", at);
  const { run } = current;
  const flags = flagsOf(mode);
  if (stream.owner && stream.access !== "read") followMark(stream.channel, (flags & fs.constants.O_APPEND) !== 0, at);
  if (stream.owner && run.embedded) {
    const close = (): void => stream.channel.close();
    closers.set(stream, close);
    run.finalizers.add(close);
  }
  return stream;
}

/** Text that is added to a UTF-16 file has to be UTF-16 too. Elsewhere in one, we would not know the position. */
function followMark(channel: Channel, appends: boolean, at: Site): void {
  const refuse = (): never =>
    raise(`cannot write inside ${channel.name}: it is UTF-16 text`, at, "append to it, or replace all of its text");
  try {
    const encode = unicodeEncoder(markedEncoding(locate(channel.name)));
    channel.encode = encode && (appends ? encode : refuse);
  } catch (error) {
    channel.encode = () => {
      throw systemFailure(`write to ${channel.name}`, error, at);
    };
  }
}

const closers = /* @__PURE__ */ new WeakMap<Stream, () => void>();

export function closeStream(stream: Stream, at: Site): void {
  if (!stream.open) raise(`cannot close ${stream.channel.name}: the stream is closed`, at);
  try {
    flush();
  } finally {
    stream.open = false;
    current.run.finalizers.delete(closers.get(stream)!);
    closeOwnChannel(stream, at);
  }
}

function closeOwnChannel({ owner, channel }: Stream, at: Site): void {
  try {
    if (owner) channel.close();
  } catch (error) {
    throw systemFailure(`close ${channel.name}`, error, at);
  }
}

/** A stream on a descriptor that the process already has. */
export function descriptorStream(fd: number, at: Site): Stream {
  if (current.stdio[fd]) return current.stdio[fd];
  try {
    fs.fstatSync(fd);
  } catch {
    throw systemFailure(`use descriptor ${fd}`, systemError("EBADF"), at);
  }
  // It may be one of Node's own, so closing the stream leaves it open.
  return new Stream(new Channel(fd, `descriptor ${fd}`), `/dev/fd/${fd}`, "both", false);
}
