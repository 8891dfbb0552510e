// Runs a command list in the background, for `&` and for handles.
//
// As in any shell, the programs may outlive the script. But the script is what starts each command of a list, so it does
// not exit until the last one has started.

import {
  Cancellation,
  childTask,
  current,
  Failure,
  hostProcesses,
  Job,
  jobsOf,
  reportFailure,
  runLater,
  startTimer,
} from "../../../index.ts";
import { cancelTask, wait, type JobControl, type ListedJob, type ScriptPipe, type Site } from "../../../index.ts";

/**
 * Called with the process ids of each pipeline as it starts. `last` means that the script has nothing more to start.
 */
export type OnStart = (ids: number[], last: boolean) => void;

/** How long a script waits at exit for a command that it has written to, which may still be printing. */
const LAST_OUTPUT_MS = 1000;

export class Background {
  /** The process id of the first pipeline's last program. A list of builtins has none. */
  id: number | undefined;
  done = false;
  readonly finished: Promise<void>;
  private readonly task = childTask(current);
  private ids: number[] = [];
  /** The error that kept it from starting. */
  private failure: Failure | undefined;
  private independent = false;
  private readonly started: Promise<void>;
  private readonly lastStarted: Promise<void>;
  private detaching: Promise<void> | undefined;

  constructor(
    run: (onStart: OnStart) => Promise<unknown>,
    private readonly pipes: readonly ScriptPipe[],
    at: Site,
  ) {
    let [onFirst, onLast] = [(): void => {}, (): void => {}];
    this.started = new Promise((resolve) => (onFirst = resolve));
    this.lastStarted = new Promise((resolve) => (onLast = resolve));
    const onStart: OnStart = (ids, last) => {
      this.ids = ids;
      this.id ??= ids.at(-1);
      this.independent ||= last;
      if (this.id !== undefined) onFirst();
      if (last) onLast();
    };
    // The task touches none of the script's variables, so it may run while the script is computing.
    this.task.isUrgent = true;
    this.task.group = this.task.group?.fork();
    this.finished = runLater(this.task, () => run(onStart).catch((error) => this.fail(error)), at).then(() => {
      this.done = true;
      onFirst();
      onLast();
    });
    this.register();
  }

  /** Waits until a program is running or the list has ended. Throws if it could not start. */
  async begin(): Promise<void> {
    await wait(this.started);
    if (this.failure) throw this.failure;
  }

  listing(text: string): ListedJob {
    const signal = (name: NodeJS.Signals): void =>
      name === "SIGCONT"
        ? hostProcesses(this.task.run).signal(this.ids, name)
        : cancelTask(this.task, Cancellation.kill());
    const job = { text, id: this.id, group: this.task.group, done: this.done, signal };
    return Object.assign(job, { finished: this.finished.then(() => ((job.done = true), 0)) });
  }

  private fail(error: unknown): void {
    if (!(error instanceof Failure)) throw error;
    if (this.id === undefined) this.failure = error;
    else reportFailure(error);
  }

  private register(): void {
    const { root, stdio, descriptors } = current;
    const stop = (cause: Cancellation): void => cancelTask(this.task, cause);
    const control: JobControl = {
      stop,
      kill: () => stop(Cancellation.kill()),
      detach: (early) => this.detach(early),
    };
    const work = this.finished.then(() => ({}));
    new Job(work, control, jobsOf(root));
    // A subshell closes its descriptors when it ends, so it too must wait until the last command has inherited them.
    const borrows = descriptors.length > 0 || [1, 2].some((slot) => stdio[slot].channel !== root.stdio[slot].channel);
    if (borrows) new Job(work, { ...control, detach: () => this.lastStarted }, jobsOf(current));
  }

  private detach(early: boolean): Promise<void> {
    if (early && !this.independent) cancelTask(this.task, Cancellation.kill());
    return (this.detaching ??= this.hangUp());
  }

  private async hangUp(): Promise<void> {
    await Promise.all([...this.pipes.map((pipe) => pipe.hangUp()), this.lastStarted]);
    if (!this.pipes.some(({ scriptEnd }) => scriptEnd.access === "write")) return;
    const timer = startTimer(LAST_OUTPUT_MS);
    await Promise.race([this.finished, timer.result]);
    timer.cancel();
  }
}
