// Job control, as near as Node allows. Node cannot make a process group or hand the terminal to one, so the programs of
// an input share the shell's group, and the terminal's signals reach them and the shell together. Those of a background
// job each lead a session, which no key reaches.

import * as runtime from "../../../runtime/index.ts";
import {
  Cancellation,
  Task,
  type BlockResult,
  type JobGroup,
  type Launched,
  type ListedJob,
} from "../../../runtime/index.ts";
import { saveTerminalSettings } from "./terminal-settings.ts";

/** A program that ends this soon after Ctrl-C has ended because of it, whatever its status. */
const INTERRUPT_WINDOW_MS = 1000;
/** How long programs get to restore the terminal and stop by themselves. */
const SUSPEND_GRACE_MS = 100;

const INTERRUPTED = new Cancellation("signal", 130, "SIGINT");

function ignore(): void {}

/** The programs and tasks of one input, or of one background job. */
class Group implements JobGroup {
  suspendedSteps: (() => void)[] | undefined;
  /** The job that this input has brought to the foreground with `fg`, and is waiting for. */
  foregroundJob: ListedJob | undefined;
  /** Ends the work of an input. */
  abort: () => void = ignore;
  /** For each program, whether it shares the shell's process group. */
  private readonly programs = new Map<number, boolean>();
  private interruptedAt = -Infinity;
  /** These restore the terminal's settings: the shell's, and those that the group had when it was suspended. */
  private restoreShell: (() => void) | undefined;
  private restoreOwn: (() => void) | undefined;
  private isTerminalDirty = false;

  constructor(
    public background: boolean,
    private readonly all: Set<Group>,
  ) {}

  fork(): Group {
    return new Group(true, this.all);
  }

  launch(start: () => Launched): Launched {
    const sharesGroup = !this.background;
    if (sharesGroup) this.restoreShell ??= saveTerminalSettings();
    const launched = start();
    const { pid } = launched;
    if (pid === undefined) return launched;
    this.all.add(this);
    this.programs.set(pid, sharesGroup);
    // Ctrl-\ is for the program. At other times it is the way out of a computation that nothing else interrupts.
    if (sharesGroup && !process.listeners("SIGQUIT").includes(ignore)) process.on("SIGQUIT", ignore);
    void launched.exited.then((exit) => this.onExit(pid, "signal" in exit ? exit.signal : undefined));
    return launched;
  }

  private onExit(pid: number, signal: NodeJS.Signals | undefined): void {
    const shared = this.programs.get(pid);
    this.programs.delete(pid);
    this.isTerminalDirty ||= signal !== undefined;
    if (this.programs.size > 0) return;
    this.all.delete(this);
    const wasInterrupted =
      (shared && signal === "SIGINT") || performance.now() - this.interruptedAt < INTERRUPT_WINDOW_MS;
    if (wasInterrupted) this.abort();
  }

  /** Ctrl-C. As in any shell, a program that handles the signal and continues is left alone. */
  interrupt(): void {
    if (this.foregroundJob) return this.foregroundJob.signal("SIGINT");
    if (this.programs.size === 0) return this.abort();
    this.interruptedAt = performance.now();
    for (const [pid, sharesGroup] of this.programs) if (!sharesGroup) runtime.hostProcesses().signal([-pid], "SIGINT");
  }

  async signalPrograms(signal: NodeJS.Signals): Promise<void> {
    if (this.programs.size > 0)
      runtime.hostProcesses().signal(await runtime.hostProcesses().withDescendants(this.programs.keys()), signal);
  }

  async suspend(): Promise<void> {
    this.suspendedSteps ??= [];
    // The kernel ignores Ctrl-Z in the process group of a session leader, so no program would stop by itself there.
    if (this.programs.size > 0 && !runtime.leadsSession()) await runtime.startTimer(SUSPEND_GRACE_MS).result;
    await this.signalPrograms("SIGSTOP");
    this.restoreOwn = this.restoreShell && saveTerminalSettings();
    this.isTerminalDirty = true;
  }

  resume(waiter?: JobGroup): void {
    this.background = !waiter;
    if (waiter && this.restoreOwn) {
      (waiter as Group).restoreShell ??= this.restoreShell = saveTerminalSettings();
      this.restoreOwn();
      this.restoreOwn = undefined;
    }
    void this.signalPrograms("SIGCONT");
    const steps = this.suspendedSteps ?? [];
    this.suspendedSteps = undefined;
    for (const step of steps) step();
  }

  /** Acts only after a program was killed or suspended. Deliberate changes, such as those of `stty`, must stay. */
  restoreTerminal(): void {
    if (this.isTerminalDirty) this.restoreShell?.();
    this.isTerminalDirty = false;
  }
}

export class JobControl {
  private readonly groups = new Set<Group>();
  private foreground: { group: Group; onSuspend(): void } | undefined;

  /** Without a terminal there are no keys, and signals mean what they do to a script. */
  constructor(
    private readonly shell: Task,
    private readonly onTerminal: boolean,
  ) {
    if (!onTerminal) return;
    process.on("SIGINT", () => this.foreground?.group.interrupt());
    process.on("SIGTSTP", () => void this.suspend());
  }

  /**
   * Runs `work` as a task that inherits the shell's folder and environment, and passes its changes back. `result`
   * resolves to undefined if Ctrl-Z suspends the task, which then becomes a job called `text`.
   */
  start<T>(
    text: string,
    work: () => T | Promise<T>,
  ): { result: Promise<BlockResult<T> | undefined>; stop(stop: Cancellation): void } {
    const { shell } = this;
    const task = Object.assign(new Task(shell), { jobs: runtime.jobsOf(shell), deferred: shell.deferred });
    const group = new Group(false, this.groups);
    // Unlike `cancelTask`, this leaves the jobs alone.
    const stop = (cause: Cancellation): void => {
      task.cancellation ??= cause;
      if (task.cancelMaskDepth === 0) task.interrupt?.(task.cancellation);
    };
    group.abort = () => stop(INTERRUPTED);
    if (this.onTerminal) task.group = group;

    task.moveTo(task.cwd);
    const ended = new Promise<BlockResult<T>>((resolve) =>
      runtime.schedule(task, () => resolve(runtime.tryBlock(work, ""))),
    );
    const outer = this.foreground;
    const suspended = new Promise<undefined>((resolve) => {
      const onSuspend = (): void => {
        runtime.schedule(shell, () => {
          runtime.addJob(asJob(text, group, ended, stop));
          resolve(undefined);
        });
      };
      this.foreground = { group, onSuspend };
    });
    const result = Promise.race([ended, suspended]).finally(() => {
      this.foreground = outer;
      shell.env = task.env;
      shell.moveTo(task.cwd);
      void ended.then(() => task.releaseFolder());
      group.restoreTerminal();
      process.off("SIGQUIT", ignore);
    });
    return { result, stop };
  }

  /** Ctrl-Z. */
  private async suspend(): Promise<void> {
    const { foreground } = this;
    const resumed = foreground?.group.foregroundJob?.group as Group | undefined;
    const target = resumed ?? foreground?.group;
    if (target?.suspendedSteps) return;
    await target?.suspend();
    // The key has also stopped the programs that `bg` resumed.
    for (const group of this.groups) if (!group.suspendedSteps) await group.signalPrograms("SIGCONT");
    if (!resumed) return foreground?.onSuspend();
    resumed.restoreTerminal();
    foreground!.group.abort();
  }
}

function asJob<T>(
  text: string,
  group: Group,
  ended: Promise<BlockResult<T>>,
  stop: (cause: Cancellation) => void,
): ListedJob {
  const job: ListedJob = {
    text,
    group,
    done: false,
    finished: ended.then(({ error }) => {
      if (!group.background) group.restoreTerminal();
      Object.assign(job, { done: true, failure: error instanceof Cancellation ? undefined : error && (() => error) });
      return error instanceof Cancellation ? error.status : (error?.exit ?? 0);
    }),
    signal(signal) {
      if (signal === "SIGINT") return group.interrupt();
      stop(Cancellation.kill());
      group.resume();
    },
  };
  return job;
}
