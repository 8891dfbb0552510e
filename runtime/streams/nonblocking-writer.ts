// Standard output and error when their reader has stalled, as a pager does.
//
// A write that blocks stops the event loop, and with it timeouts and signal handlers. So while handlers are installed,
// a pipe or socket is written without blocking. What it will not take is queued as a backlog, which the script waits for
// when it next waits or yields.

import { codeOf } from "../core/errors/system-errors.ts";
import { isSameFile } from "../files/stats.ts";
import type { Descriptor } from "../platform/host.ts";
import { blockFor, callAfter, monotonicTime } from "../platform/system/event-loop.ts";
import { tryWriter, type TryWrite } from "../platform/system/sockets.ts";
import { hostTerminal } from "../tasks/host.ts";
import type { RunContext } from "../tasks/run-context.ts";
import { applyBackpressure } from "../tasks/scheduler.ts";
import { inheritedStreams, type BackloggedWriter } from "./stream.ts";

/** A reader that is merely slower than we are makes room within this time, and so causes no backlog. */
const BLOCKING_LIMIT_MS = 5;
const RETRY_MS = 0.05;
const MAX_POLL_MS = 20;
/** Past this, code that never yields blocks after all, rather than fill the memory. */
const MAX_BACKLOG_BYTES = 4_194_304;
/** How long a script that is dying by a signal waits for a reader that takes nothing. */
const DYING_TIMEOUT_MS = 1000;

export function avoidBlockingOutput(run: RunContext): void {
  const [, out, err] = inheritedStreams(hostTerminal(run)).map(({ channel }) => channel);
  if (out.nonblocking || err.nonblocking) return;
  const [outStats, errStats] = [out.descriptor.stat(), err.descriptor.stat()];
  if (outStats.isFIFO() || outStats.isSocket()) out.nonblocking = new NonblockingWriter(out.descriptor, run);
  // Output and errors that go to one place share a writer, and so stay in order.
  if (outStats.ino && isSameFile(outStats, errStats)) err.nonblocking = out.nonblocking;
  else if (errStats.isFIFO() || errStats.isSocket()) err.nonblocking = new NonblockingWriter(err.descriptor, run);
}

class NonblockingWriter implements BackloggedWriter {
  backlog: Promise<void> | undefined;
  /** What writing the backlog threw. */
  private error: unknown;
  private queue: Uint8Array[] = [];
  private queuedBytes = 0;
  private hasGivenUp = false;
  /** Null if the system offers none, and writes then block. */
  private tryWrite: TryWrite | null | undefined;

  constructor(
    private readonly descriptor: Descriptor,
    private readonly run: RunContext,
  ) {}

  get isActive(): boolean {
    if (!this.run.signals.areHandled) return this.backlog !== undefined;
    try {
      if (this.tryWrite === undefined) this.tryWrite = tryWriter(this.descriptor);
    } catch {
      this.tryWrite = null;
    }
    return this.tryWrite !== null;
  }

  write(bytes: Uint8Array): void {
    if (this.error) throw this.error;
    if (this.queuedBytes > MAX_BACKLOG_BYTES && !this.run.signals.fatal) {
      this.queuedBytes = 0;
      for (const chunk of this.queue.splice(0)) this.descriptor.write(chunk);
    }
    const rest = this.queue.length > 0 ? bytes : this.offer(bytes, this.hasGivenUp ? 0 : BLOCKING_LIMIT_MS);
    if (rest.length === 0 || this.hasGivenUp) return;
    this.queue.push(Buffer.from(rest));
    this.queuedBytes += rest.length;
    if (!this.backlog) applyBackpressure(this.run, (this.backlog = this.drainQueue()));
  }

  async delivered(): Promise<boolean> {
    await this.backlog;
    return !this.error;
  }

  /** Writes for at most so long, and returns the bytes that the reader had no room for. */
  private offer(bytes: Uint8Array, milliseconds: number): Uint8Array {
    for (let deadline: number | undefined; bytes.length > 0;) {
      try {
        bytes = bytes.subarray(this.tryWrite!(bytes));
      } catch (error) {
        if (codeOf(error) !== "EAGAIN") throw error;
        if (monotonicTime() >= (deadline ??= monotonicTime() + milliseconds)) break;
        blockFor(RETRY_MS);
      }
    }
    return bytes;
  }

  private async drainQueue(): Promise<void> {
    let idlePolls = 0;
    let dyingFor = 0;
    try {
      while (this.queue.length > 0 && !this.hasGivenUp) {
        const delay = Math.min(++idlePolls, MAX_POLL_MS);
        await new Promise<void>((resume) => callAfter(delay, resume));
        if (this.offerQueue(idlePolls === 1 ? BLOCKING_LIMIT_MS : 0)) idlePolls = dyingFor = 0;
        else if (this.run.signals.fatal) this.hasGivenUp = (dyingFor += delay) >= DYING_TIMEOUT_MS;
      }
    } catch (error) {
      this.error = error;
    }
    this.queue = [];
    this.queuedBytes = 0;
    this.backlog = undefined;
  }

  /** Returns whether the reader took anything. */
  private offerQueue(milliseconds: number): boolean {
    const { queue, queuedBytes } = this;
    while (queue.length > 0) {
      const rest = this.offer(queue[0], milliseconds);
      this.queuedBytes -= queue[0].length - rest.length;
      queue[0] = rest;
      if (rest.length > 0) break;
      queue.shift();
    }
    return this.queuedBytes < queuedBytes;
  }
}
