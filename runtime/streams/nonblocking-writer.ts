// Standard output and error when their reader has stalled, as a pager does.
//
// A write that blocks stops the event loop, and with it timeouts and signal handlers. So while handlers are installed,
// a pipe or socket is written without blocking. What it will not take is kept as a backlog, which the script waits for
// at its next wait or pause.

import { codeOf, fs, setBlocking } from "../platform/node.ts";
import { fatalSignal, guarded } from "../tasks/signals/handlers.ts";
import { holdTasks } from "../tasks/task.ts";
import { nap, writeAll } from "../platform/real/descriptors.ts";
import type { Channel } from "./stream.ts";

/** A reader that is merely slower than we are makes room within this, and costs no backlog. */
const PATIENCE_MS = 5;
const NAP_MS = 0.05;
const LONGEST_POLL_MS = 20;
/** Code that never pauses blocks after all, rather than fill the memory. */
const LARGEST_BACKLOG = 4_194_304;
/** How long a script that is dying by a signal waits for a reader that takes nothing. */
const FAREWELL_MS = 1000;

/** Writes what fits and gives the count, or throws EAGAIN. */
type TryWrite = (bytes: Uint8Array) => number;

/** By descriptor. Output and errors that go to one place share an outlet, and so stay in order. */
const outlets: (Outlet | null | undefined)[] = [];

let open: typeof openOutlet | undefined;

/** This is called with the first handler, so that a script which can have none carries little of this file. */
export function allowOutlets(): void {
  open = openOutlet;
}

/** The outlet that a channel is to be written through, if any. */
export function outletOf(channel: Channel): Outlet | undefined {
  const { fd } = channel;
  if (fd !== 1 && fd !== 2) return undefined;
  if (guarded && outlets[fd] === undefined) outlets[fd] = open!(channel);
  return guarded || outlets[fd]?.backlog ? (outlets[fd] ?? undefined) : undefined;
}

/** Waits until all output has left the process. Gives false if a reader went away first. */
export async function delivered(): Promise<boolean> {
  for (const outlet of outlets) await outlet?.backlog;
  return outlets.every((outlet) => !outlet?.error);
}

function openOutlet({ fd, kind }: Channel): Outlet | null {
  if (kind !== "pipe" && kind !== "socket") return null;
  const [own, other] = [fd, 3 - fd].map((each) => fs.fstatSync(each));
  if (outlets[3 - fd] && own.ino && own.ino === other.ino && own.dev === other.dev) return outlets[3 - fd]!;
  try {
    return new Outlet(fd, kind === "pipe" ? pipeWriter(fd) : socketWriter(fd));
  } catch {
    // There is no /proc, or the pipe is another user's. Writes then block.
    return null;
  }
}

/** Children share the descriptor and expect it to block, so the pipe is opened a second time. */
function pipeWriter(fd: number): TryWrite {
  const twin = fs.openSync(`/proc/self/fd/${fd}`, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
  return (bytes) => fs.writeSync(twin, bytes);
}

/** A socket cannot be opened again, but children are never given it. */
function socketWriter(fd: number): TryWrite {
  const socket = new (process.getBuiltinModule("node:net").Socket)({ fd, readable: false, writable: true });
  setBlocking(socket, true);
  return (bytes) => {
    setBlocking(socket, false);
    try {
      return fs.writeSync(fd, bytes);
    } finally {
      setBlocking(socket, true);
    }
  };
}

class Outlet {
  /** Settles when the reader has caught up, or gone. */
  backlog: Promise<void> | undefined;
  /** What the backlog met with. */
  error: unknown;
  private queue: Uint8Array[] = [];
  private queued = 0;
  private givenUp = false;

  constructor(
    private readonly fd: number,
    private readonly tryWrite: TryWrite,
  ) {}

  /** Throws the system's error. */
  write(bytes: Uint8Array): void {
    if (this.error) throw this.error;
    if (this.queued > LARGEST_BACKLOG && !fatalSignal) {
      this.queued = 0;
      for (const chunk of this.queue.splice(0)) writeAll(this.fd, chunk);
    }
    const rest = this.queue.length > 0 ? bytes : this.offer(bytes, this.givenUp ? 0 : PATIENCE_MS);
    if (rest.length === 0 || this.givenUp) return;
    this.queue.push(Buffer.from(rest));
    this.queued += rest.length;
    if (!this.backlog) holdTasks((this.backlog = this.catchUp()));
  }

  /** Gives the bytes that the reader had no room for. */
  private offer(bytes: Uint8Array, milliseconds: number): Uint8Array {
    for (let deadline: number | undefined; bytes.length > 0;) {
      try {
        bytes = bytes.subarray(this.tryWrite(bytes));
      } catch (error) {
        if (codeOf(error) !== "EAGAIN") throw error;
        if (performance.now() >= (deadline ??= performance.now() + milliseconds)) break;
        nap(NAP_MS);
      }
    }
    return bytes;
  }

  private async catchUp(): Promise<void> {
    let idle = 0;
    let dying = 0;
    try {
      while (this.queue.length > 0 && !this.givenUp) {
        const delay = Math.min(++idle, LONGEST_POLL_MS);
        await new Promise((resume) => setTimeout(resume, delay));
        if (this.offerQueue(idle === 1 ? PATIENCE_MS : 0)) idle = dying = 0;
        else if (fatalSignal) this.givenUp = (dying += delay) >= FAREWELL_MS;
      }
    } catch (error) {
      this.error = error;
    }
    this.queue = [];
    this.queued = 0;
    this.backlog = undefined;
  }

  /** Gives whether the reader took anything. */
  private offerQueue(milliseconds: number): boolean {
    const { queue, queued } = this;
    while (queue.length > 0) {
      const rest = this.offer(queue[0], milliseconds);
      this.queued -= queue[0].length - rest.length;
      queue[0] = rest;
      if (rest.length > 0) break;
      queue.shift();
    }
    return this.queued < queued;
  }
}
