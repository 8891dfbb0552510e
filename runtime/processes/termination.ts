// Ending programs together with all that they have started.

import type { Processes } from "../platform/host.ts";
import { monotonicTime, startTimer } from "../platform/system/event-loop.ts";

/** An environment variable that lets a timeout find descendants whose parents have gone. Each timeout adds a mark. */
export const MARK_VARIABLE = "DELI_TIMEOUTS";

const KILL_AFTER_MS = 2000;
const MAX_POLL_MS = 20;

export class Termination {
  /** The processes that are still to be ended. */
  private readonly targets: Set<number>;

  constructor(
    private readonly host: Processes,
    /** The running programs by process id, each with the controller that aborts it. */
    private readonly programs: ReadonlyMap<number, AbortController>,
    private readonly mark: string | undefined,
    /** Finds descendants that have lost their parents and carry no mark. */
    private readonly findOrphans: (() => number[]) | undefined,
  ) {
    this.targets = new Set(programs.keys());
  }

  /** Sends SIGTERM after `graceMs`, and SIGKILL to whatever survives that. */
  async run(graceMs: number): Promise<void> {
    const { host, programs, targets } = this;
    if (graceMs > 0) {
      await this.addDescendants();
      await this.waitForExits(graceMs);
    }
    await this.addDescendants();
    for (const pid of targets) {
      if (programs.has(pid)) programs.get(pid)!.abort();
      else host.signal([pid], "SIGTERM");
    }
    host.signal(targets, "SIGCONT");
    await this.waitForExits(KILL_AFTER_MS);
    await this.addDescendants();
    host.signal(targets, "SIGKILL");
    await this.waitForExits(KILL_AFTER_MS);
  }

  readonly killNow = (): void => this.host.killWithDescendants(this.targets);

  private async addDescendants(): Promise<void> {
    const { host, targets, mark } = this;
    for (const pid of this.findOrphans?.() ?? []) targets.add(pid);
    if (targets.size > 0 || mark) for (const pid of await host.withDescendants(targets, mark)) targets.add(pid);
  }

  /** Drops the targets as they exit, until none is left or the time is up. */
  private async waitForExits(milliseconds: number): Promise<void> {
    const { host, targets } = this;
    const deadline = monotonicTime() + milliseconds;
    for (let delay = 1; ; delay = Math.min(2 * delay, MAX_POLL_MS)) {
      for (const pid of targets) if (!host.isAlive(pid)) targets.delete(pid);
      if (targets.size === 0 || monotonicTime() >= deadline) return;
      await startTimer(delay).result;
    }
  }
}
