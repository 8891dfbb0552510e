// Job control, as near as Node allows. Node cannot make a process group or hand the terminal to one, so the programs of
// an input share the shell's group, and the terminal's signals reach them and the shell together. Those of a background
// job each lead a session, which no key reaches.

import {
  addJob,
  attempt,
  leadsSession,
  schedule,
  signalAll,
  startTimer,
  Cancellation,
  Task,
  withDescendants,
  type Ending,
  type JobGroup,
  type Launched,
  type ListedJob,
} from "../../../runtime/index.ts";
import { rememberSettings } from "../editor/terminal.ts";

/** A program that ends this soon after Ctrl-C has ended because of it, whatever its status. */
const OBEYED_WITHIN_MS = 1000;
/** How long programs get to put the terminal in order and stop by themselves. */
const SUSPEND_GRACE_MS = 100;

const INTERRUPTED = new Cancellation("signal", 130, "SIGINT");

function ignore(): void {}

/** The programs and tasks of one input, or of one background job. */
class Group implements JobGroup {
  held: (() => void)[] | undefined;
  /** The job that it has brought forward and is waiting for. */
  guest: ListedJob | undefined;
  /** Ends the work of an input. */
  abort: () => void = ignore;
  /** For each program, whether it shares the shell's process group. */
  private readonly programs = new Map<number, boolean>();
  private interruptedAt = -Infinity;
  private restoreShell: (() => void) | undefined;
  private restoreOwn: (() => void) | undefined;
  private mayHaveLeftDisorder = false;

  constructor(
    public background: boolean,
    private readonly all: Set<Group>,
  ) {}

  fork(): Group {
    return new Group(true, this.all);
  }

  launch(start: () => Launched): Launched {
    const shares = !this.background;
    if (shares) this.restoreShell ??= rememberSettings();
    const launched = start();
    const pid = launched.child?.pid;
    if (pid === undefined) return launched;
    this.all.add(this);
    this.programs.set(pid, shares);
    // Ctrl-\ is for the program. At other times it is the way out of a computation that nothing else interrupts.
    if (shares && !process.listeners("SIGQUIT").includes(ignore)) process.on("SIGQUIT", ignore);
    void launched.exited.then((exit) => this.noteExit(pid, "signal" in exit ? exit.signal : undefined));
    return launched;
  }

  private noteExit(pid: number, signal: NodeJS.Signals | undefined): void {
    const shared = this.programs.get(pid);
    this.programs.delete(pid);
    this.mayHaveLeftDisorder ||= signal !== undefined;
    if (this.programs.size > 0) return;
    this.all.delete(this);
    const obeyed = (shared && signal === "SIGINT") || performance.now() - this.interruptedAt < OBEYED_WITHIN_MS;
    if (obeyed) this.abort();
  }

  /** Ctrl-C. As in any shell, a program that takes the key for itself and goes on is left alone. */
  interrupt(): void {
    if (this.guest) return this.guest.signal("SIGINT");
    if (this.programs.size === 0) return this.abort();
    this.interruptedAt = performance.now();
    for (const [pid, shares] of this.programs) if (!shares) signalAll([-pid], "SIGINT");
  }

  async signalPrograms(signal: NodeJS.Signals): Promise<void> {
    if (this.programs.size > 0) signalAll(await withDescendants(this.programs.keys()), signal);
  }

  async suspend(): Promise<void> {
    this.held ??= [];
    // The system stops nothing in the group of a session's leader, so there is nothing to wait for there.
    if (this.programs.size > 0 && !leadsSession()) await startTimer(SUSPEND_GRACE_MS).elapsed;
    await this.signalPrograms("SIGSTOP");
    this.restoreOwn = this.restoreShell && rememberSettings();
    this.mayHaveLeftDisorder = true;
  }

  resume(waiter?: JobGroup): void {
    this.background = !waiter;
    if (waiter && this.restoreOwn) {
      (waiter as Group).restoreShell ??= this.restoreShell = rememberSettings();
      this.restoreOwn();
      this.restoreOwn = undefined;
    }
    void this.signalPrograms("SIGCONT");
    const steps = this.held ?? [];
    this.held = undefined;
    for (const step of steps) step();
  }

  /** Settings that a program has changed on purpose stay, as those of `stty` must. */
  giveTerminalBack(): void {
    if (this.mayHaveLeftDisorder) this.restoreShell?.();
    this.mayHaveLeftDisorder = false;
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
   * Runs work as a task that starts from the shell's folder and environment, and leaves its own to the shell. The
   * `ending` is undefined if it has been suspended, and is now a job by the name of `text`.
   */
  start<T>(
    text: string,
    work: () => T | Promise<T>,
  ): { ending: Promise<Ending<T> | undefined>; stop(stop: Cancellation): void } {
    const { shell } = this;
    const task = Object.assign(new Task(shell), { jobs: shell.jobs, deferred: shell.deferred });
    const group = new Group(false, this.groups);
    // Unlike `stopTask`, this leaves the jobs alone.
    const stop = (cause: Cancellation): void => {
      task.cancellation ??= cause;
      if (task.cancelMaskDepth === 0) task.interrupt?.(task.cancellation);
    };
    group.abort = () => stop(INTERRUPTED);
    if (this.onTerminal) task.group = group;

    task.moveTo(task.cwd);
    const ended = new Promise<Ending<T>>((resolve) => schedule(task, () => resolve(attempt(work, ""))));
    const outer = this.foreground;
    const suspended = new Promise<undefined>((resolve) => {
      const onSuspend = (): void => {
        schedule(shell, () => {
          addJob(asJob(text, group, ended, stop));
          resolve(undefined);
        });
      };
      this.foreground = { group, onSuspend };
    });
    const ending = Promise.race([ended, suspended]).finally(() => {
      this.foreground = outer;
      shell.env = task.env;
      shell.moveTo(task.cwd);
      void ended.then(() => task.releaseFolder());
      group.giveTerminalBack();
      process.off("SIGQUIT", ignore);
    });
    return { ending, stop };
  }

  /** Ctrl-Z. */
  private async suspend(): Promise<void> {
    const { foreground } = this;
    const guest = foreground?.group.guest?.group as Group | undefined;
    const target = guest ?? foreground?.group;
    if (target?.held) return;
    await target?.suspend();
    // The key has also stopped the programs that `bg` has let go on.
    for (const group of this.groups) if (!group.held) await group.signalPrograms("SIGCONT");
    if (!guest) return foreground?.onSuspend();
    guest.giveTerminalBack();
    foreground!.group.abort();
  }
}

function asJob<T>(
  text: string,
  group: Group,
  ended: Promise<Ending<T>>,
  stop: (cause: Cancellation) => void,
): ListedJob {
  const job: ListedJob = {
    text,
    group,
    done: false,
    finished: ended.then(({ error }) => {
      if (!group.background) group.giveTerminalBack();
      Object.assign(job, { done: true, failure: error instanceof Cancellation ? undefined : error && (() => error) });
      return error instanceof Cancellation ? error.status : (error?.exit ?? 0);
    }),
    signal(signal) {
      if (signal === "SIGINT") return group.interrupt();
      stop(new Cancellation("kill", 143));
      group.resume();
    },
  };
  return job;
}
