// What the runtime knows of the interactive shell's job control.

import type { Failure } from "../../core/errors/errors.ts";

/** How a program ended, or why it never started. */
export type Exit = { code: number } | { signal: NodeJS.Signals } | { error: unknown };

export interface Launched {
  /** Undefined if it did not start. */
  pid: number | undefined;
  /** Settles when the program itself has gone, whatever it has left running. */
  exited: Promise<Exit>;
}

/** The tasks and programs of one input of the interactive shell, or of one background job. A script has none. */
export interface JobGroup {
  /** Its programs get no input, and the terminal's keys do not reach them. */
  readonly background: boolean;
  /** While it is suspended: the next steps of its tasks. */
  suspendedSteps: (() => void)[] | undefined;
  /** The job that it has brought to the foreground and is waiting for. */
  foregroundJob: ListedJob | undefined;
  /** The group of a background job that it starts. */
  fork(): JobGroup;
  /** Calls `start`, and makes the program a member. */
  launch(start: () => Launched): Launched;
  /** Lets it go on: in the foreground, if another group is going to wait for it. */
  resume(waiter?: JobGroup): void;
}

/** An entry of the job table. */
export interface ListedJob {
  readonly text: string;
  /** The process id of one of its programs. */
  readonly id?: number;
  readonly group?: JobGroup;
  readonly done: boolean;
  /** Settles with its status. */
  readonly finished: Promise<number>;
  /** The error that it ended with, if nothing has reported that. */
  readonly failure?: () => Failure;
  /** It stays in the table after its end, until it has been waited for. */
  readonly staysUntilAwaited?: boolean;
  signal(signal: NodeJS.Signals): void;
}
