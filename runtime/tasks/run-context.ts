// Everything that one run of a script is given or changes, and that all its tasks share. Several runs can therefore
// live in one process without touching each other.

import type { Listing, Site } from "../core/errors/errors.ts";
import type { Host } from "../platform/host.ts";
import type { Channel } from "../streams/stream.ts";
import type { Folder } from "./context/folder.ts";

export interface RunOptions {
  readonly listing: Listing;
  readonly args: readonly string[];
  /** The real host provides each service that this omits. */
  readonly host: Partial<Host>;
  /** The process belongs to another program, so its folder, environment, signals and status are not ours to change. */
  readonly isEmbedded: boolean;
  /** Commands are shown before they run, as with `--trace`. */
  readonly isTracing?: boolean;
  /** The path of the `deli` command, if that is what runs the script. */
  readonly launcher?: string;
}

export interface GensymCounter {
  /** Keeps the symbols that macros make at compile time apart from those that the script makes as it runs. */
  readonly prefix: string;
  count: number;
}

export type FatalSignal = "SIGHUP" | "SIGINT" | "SIGTERM";

/** See `signals/handlers.ts`. */
interface SignalState {
  areHandled: boolean;
  /** The signal by which the process is to die, once the script has cleaned up. */
  fatal?: FatalSignal;
  /** The signals that run a trap, and so do not end the script. */
  readonly trapped: Set<string>;
  /** Steps that kill whatever is still running, for when the process dies before its clean-up has ended. */
  readonly forceKillers: Set<() => void>;
}

/** See `streams/writing.ts`. */
interface OutputBuffer {
  /** Where `text` is going. Undefined while there is none. */
  channel: Channel | undefined;
  text: string;
  site: Site;
  /** How many writes the run has made. */
  writes: number;
  /** In `wallTime`. */
  lastFlush: number;
}

export interface RunContext extends RunOptions {
  /** The working folder of the tasks that have not changed theirs. Undefined while that is the process's. */
  startFolder?: Folder;
  readonly output: OutputBuffer;
  /** While output is queued for a slow reader: settles when it no longer is. Tasks do not resume before that. */
  backpressure?: Promise<unknown>;
  readonly signals: SignalState;
  /** Run whenever a task is about to wait. */
  readonly beforeWait: Set<() => void>;
  /** Run last, after the deferred blocks: removing temporary files, say. */
  readonly finalizers: Set<() => void>;
  /** Replaces a final status of 0, once something has gone wrong that did not end the script. */
  lateStatus: number;
  /** How many tasks have yielded to the event loop. The other tasks do not run meanwhile. */
  yieldedTasks: number;
  /** How many blocks are running as jobs. */
  runningBlocks: number;
  gensyms: GensymCounter;
  /** The state of the libraries that the script has used: see `runLocal`. */
  readonly locals: Map<object, unknown>;
}

export function newRunContext(options: RunOptions): RunContext {
  return {
    ...options,
    output: { channel: undefined, text: "", site: "", writes: 0, lastFlush: 0 },
    signals: { areHandled: false, trapped: new Set(), forceKillers: new Set() },
    beforeWait: new Set(),
    finalizers: new Set(),
    lateStatus: 0,
    yieldedTasks: 0,
    runningBlocks: 0,
    gensyms: { prefix: "", count: 0 },
    locals: new Map(),
  };
}
