// A command from its first try to its outcome: where its output goes, its timeout and its retries.

import { placeOf, systemFailure, type Site } from "../core/errors/errors.ts";
import { channelFor, type Channel } from "../streams/stream.ts";
import { flush, writeDiagnostic } from "../streams/writing.ts";
import { childTask } from "../tasks/jobs/blocks.ts";
import { getEnv } from "../tasks/context/environment.ts";
import type { JobGroup } from "../tasks/jobs/job-table.ts";
import { guard } from "../tasks/signals/handlers.ts";
import { current, Cancellation } from "../tasks/task.ts";
import { startTimer } from "../time/clock.ts";
import { checkProgram } from "./checks.ts";
import { describeCommand, hasBlocks, leavesOf, nameOfStage, programOf, redirectsIn } from "./command.ts";
import type { CommandOptions, Outcome, Redirect, Stage, StageEnd } from "./command.ts";
import { withDescendants } from "./termination.ts";
import { Pipeline, type Slots } from "./pipeline.ts";
import { Plumbing } from "./descriptors/descriptor-table.ts";

export interface Use {
  /** Where standard output goes; a function is given the channel to read it from. */
  output: "shown" | "captured" | ((pipe: Channel) => void);
  /** It runs beside the script, and so does not share its input. */
  background?: boolean;
  /** Its programs outlive the script, however that ends. */
  detached?: boolean;
}

const SIGPIPE_STATUS = 141;
const TIMEOUT_STATUS = 124;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 5000;
/** How much of a quiet command's standard error is kept when only a report can show it. */
const ERROR_TAIL_CHUNKS = 64;

let tracing = false;
let timeouts = 0;

export function enableTrace(): void {
  tracing = true;
}

export class Execution {
  /** Settles once the first try's programs are running, and rejects if its files cannot be opened. */
  readonly started: Promise<void>;
  readonly outcome: Promise<Outcome>;
  /** The script has sent a signal that is meant to end it. */
  killed = false;
  private readonly where = childTask(current);
  private readonly leaves: Stage[];
  private pipeline: Pipeline | undefined;
  /** What a line loop reads. */
  private linePipe: Channel | undefined;
  private noMoreTries = false;
  private endBackoff: (() => void) | undefined;

  constructor(
    private readonly stages: readonly Stage[],
    private readonly options: CommandOptions,
    private readonly use: Use,
    private readonly at: Site,
  ) {
    this.leaves = leavesOf(stages);
    if (use.background) this.where.group = this.where.group?.fork();
    this.check();
    flush();
    if ((tracing || getEnv("DELI_TRACE") === "1") && this.leaves.some(programOf)) {
      const { file, line } = placeOf(at, current.run.listing);
      writeDiagnostic(`${file}:${line}: ${describeCommand(stages, options)}\n`);
    }
    guard();
    let onStart!: () => void;
    const started = new Promise<void>((resolve) => (onStart = resolve));
    this.where.moveTo(options.folder ?? this.where.cwd);
    this.outcome = this.tryRepeatedly(onStart).finally(() => this.where.releaseFolder());
    this.started = Promise.race([started, this.outcome.then(() => {})]);
    this.started.catch(() => {});
  }

  get group(): JobGroup | undefined {
    return this.where.group;
  }

  get id(): number | undefined {
    return this.pipeline?.id;
  }

  /** Ends the command and its descendants for certain. Settles when they have gone. */
  stop(stop: Cancellation): Promise<unknown> {
    this.giveUp();
    this.pipeline?.stop(stop);
    return this.outcome.catch(() => {});
  }

  signal(signal: NodeJS.Signals): void {
    const fatal = ["SIGTERM", "SIGKILL", "SIGINT", "SIGHUP", "SIGQUIT"].includes(signal);
    if (fatal) this.giveUp();
    this.killed ||= fatal;
    void this.pipeline?.signal(signal, fatal);
  }

  private giveUp(): void {
    this.noMoreTries = true;
    this.endBackoff?.();
  }

  private get allRedirects(): Redirect[] {
    return [...(this.options.redirects ?? []), ...redirectsIn(this.stages)];
  }

  private check(): void {
    for (const stage of this.leaves) {
      const program = programOf(stage);
      if (program) checkProgram(program, this.where.env.changes, this.at);
    }
    for (const [slot, mode, target] of this.allRedirects) {
      const reads = slot === 0 || (slot > 2 && mode === "<");
      if (target && typeof target === "object") channelFor(target, reads ? "read" : "write", this.at);
    }
  }

  private async tryRepeatedly(onStart: () => void): Promise<Outcome> {
    const rewind = this.textRewinder();
    for (let tries = 1; ; tries++) {
      const outcome = await this.tryOnce(tries, onStart).catch((error) => {
        throw systemFailure(`run \`${nameOfStage(this.leaves[0])}\``, error, this.at);
      });
      if (outcome.status === 0 || outcome.readerGone || tries > (this.options.retry ?? 0)) return outcome;
      const backoff = startTimer(Math.min(FIRST_RETRY_MS * 2 ** (tries - 1), LONGEST_RETRY_MS));
      if (!this.noMoreTries) await Promise.race([backoff.elapsed, new Promise<void>((end) => (this.endBackoff = end))]);
      backoff.cancel();
      if (this.noMoreTries) return outcome;
      rewind();
    }
  }

  /** Each try is fed the same text, just as each opens its files anew. */
  private textRewinder(): () => void {
    const texts = (this.options.retry ? this.allRedirects : []).flatMap(([, , target]) => {
      const input = typeof target === "object" && target?.channel.kind === "memory" ? target.channel.input : undefined;
      return input ? [{ input, text: Buffer.from(input.bytes.subarray(input.start, input.end)) }] : [];
    });
    return () => texts.forEach(({ input, text }) => (input.take(), input.putBack(text)));
  }

  private async tryOnce(tries: number, onStart: () => void): Promise<Outcome> {
    const { stages, leaves, where } = this;
    const { timeout, lastStatus } = this.options;
    const plumbing = new Plumbing(where.run.embedded);
    const mark = timeout === undefined ? undefined : `[${process.pid}-${Date.now()}-${++timeouts}]`;
    const pipeline = (this.pipeline = new Pipeline(where, plumbing, this.at, mark, this.use.detached));
    const out: Buffer[] = [];
    const err: Buffer[] = [];
    const timer = timeout === undefined ? undefined : startTimer(timeout * 1000);
    let timedOut = false;
    let onlyReading = false;
    void timer?.elapsed.then(async () => {
      // The time that a loop takes over the last lines is not the command's, unless something of it is still running.
      if (onlyReading && (await withDescendants([], mark)).size === 0) return;
      timedOut = !pipeline.stopped;
      pipeline.stop(new Cancellation("kill", TIMEOUT_STATUS));
    });
    let ends: StageEnd[];
    try {
      await pipeline.start(stages, await this.slots(plumbing, out, err), this.options);
      onStart();
      await pipeline.ended();
      onlyReading = this.linePipe !== undefined;
      if (this.linePipe) plumbing.readByScript(this.linePipe);
    } finally {
      // The timeout still counts while something that the programs left behind is writing.
      await plumbing.finish().finally(() => timer?.cancel());
      ends = await pipeline.ended();
    }
    if (pipeline.exit) throw pipeline.exit;

    const last = leaves.length - 1;
    const failed = ends.findLastIndex(
      ({ status, failure }, index) =>
        status !== 0 && (index === last || (lastStatus ? failure !== undefined : status !== SIGPIPE_STATUS)),
    );
    const end: StageEnd = timedOut
      ? { status: TIMEOUT_STATUS, what: `timed out after ${timeout} s` }
      : (ends[failed] ?? { status: ends.length === 0 ? 143 : 0 });
    const { channel } = where.stdio[1];
    const piped = pipeline.output === channel && (channel.kind === "pipe" || channel.kind === "socket");
    return {
      ...end,
      culprit: timedOut || failed < 0 ? leaves.map(nameOfStage).join(" | ") : nameOfStage(leaves[failed]),
      id: pipeline.id,
      out: Buffer.concat(out),
      err: Buffer.concat(err),
      tries,
      readerGone: piped && failed === last && end.signal === "SIGPIPE",
      readerLikelyGone: piped && failed === last && end.status === SIGPIPE_STATUS && !end.failure,
    };
  }

  /** Where the descriptors point before any redirection. */
  private async slots(plumbing: Plumbing, out: Buffer[], err: Buffer[]): Promise<Slots> {
    const { output, background } = this.use;
    const { quiet } = this.options;
    const blocks = hasBlocks(this.stages);
    const name = `the output of \`${nameOfStage(this.leaves.at(-1)!)}\``;
    const inherit = (slot: 0 | 1 | 2): Channel => {
      const { open, channel } = this.where.stdio[slot];
      return open && !channel.closed ? channel : plumbing.nothing();
    };
    const keepError = (bytes: Buffer): void => {
      if (err.push(Buffer.from(bytes)) > ERROR_TAIL_CHUNKS && output !== "captured") err.shift();
    };
    const outputSlot = async (): Promise<Channel> => {
      if (output === "shown") return quiet ? plumbing.nothing() : inherit(1);
      if (output === "captured") return plumbing.collect(name, blocks, (bytes) => out.push(Buffer.from(bytes)));
      const { read, write } = await plumbing.rawPipe(name, blocks);
      output(read);
      this.linePipe = read;
      return plumbing.own(write);
    };
    return [
      background || this.group?.background ? plumbing.nothing() : inherit(0),
      await outputSlot(),
      quiet ? await plumbing.collect("standard error", blocks, keepError) : inherit(2),
      ...this.where.descriptors.map((channel) => (channel?.closed ? undefined : channel)),
    ];
  }
}
