// A command from its first try to its outcome: where its output goes, its timeout and its retries.

import { Cancellation, positionOf, systemFailure, type Site } from "../core/errors/errors.ts";
import { uniqueSuffix } from "../platform/real/random.ts";
import { startTimer } from "../platform/system/event-loop.ts";
import { channelFor, type Channel } from "../streams/stream.ts";
import { flush } from "../streams/writing.ts";
import { getEnv } from "../tasks/context/environment.ts";
import { hostClock, hostProcesses } from "../tasks/host.ts";
import { childTask } from "../tasks/jobs/blocks.ts";
import type { JobGroup } from "../tasks/jobs/job-group.ts";
import { handleSignals } from "../tasks/signals/handlers.ts";
import { current } from "../tasks/task.ts";
import { checkProgram } from "./checks.ts";
import { describeCommand, hasBlocks, leavesOf, nameOfStage, programOf, redirectsIn } from "./command.ts";
import type { CommandOptions, Outcome, Redirect, Stage, StageEnd } from "./command.ts";
import { DescriptorTable } from "./descriptors/descriptor-table.ts";
import { trace } from "./launch.ts";
import { Pipeline, type Slots } from "./pipeline.ts";

export interface ExecutionMode {
  /** Where standard output goes. A function is given the pipe to read it from. */
  output: "shown" | "captured" | ((pipe: Channel) => void);
  /** It runs beside the script, and so does not share its input. */
  background?: boolean;
  /** Its programs outlive the script, however that ends. */
  detached?: boolean;
}

const SIGPIPE_STATUS = 141;
const TIMEOUT_STATUS = 124;
const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 5000;
/** How much of a quiet command's standard error is kept, if it is wanted only for an error report. */
const ERROR_TAIL_CHUNKS = 64;

export class Execution {
  /** Settles once the first try's programs are running, and rejects if its files cannot be opened. */
  readonly started: Promise<void>;
  readonly outcome: Promise<Outcome>;
  /** The script has sent it a fatal signal. */
  isKilled = false;
  /** Keeps the folder and environment that the script had when it started the command. */
  private readonly task = childTask(current);
  private readonly leaves: Stage[];
  private pipeline: Pipeline | undefined;
  /** The pipe that a loop over its lines reads. */
  private linePipe: Channel | undefined;
  private mayRetry = true;
  private endBackoff: (() => void) | undefined;

  constructor(
    private readonly stages: readonly Stage[],
    private readonly options: CommandOptions,
    private readonly mode: ExecutionMode,
    private readonly at: Site,
  ) {
    const { task } = this;
    this.leaves = leavesOf(stages);
    if (mode.background) task.group = task.group?.fork();
    this.check();
    flush();
    if ((task.run.isTracing || getEnv("DELI_TRACE") === "1") && this.leaves.some(programOf)) {
      const { file, line } = positionOf(at, task.run.listing);
      trace(`${file}:${line}: ${describeCommand(stages, options)}`);
    }
    handleSignals();
    let onStart!: () => void;
    const started = new Promise<void>((resolve) => (onStart = resolve));
    task.moveTo(options.folder ?? task.cwd);
    this.outcome = this.tryRepeatedly(onStart).finally(() => task.releaseFolder());
    this.started = Promise.race([started, this.outcome.then(() => {})]);
    this.started.catch(() => {});
  }

  get group(): JobGroup | undefined {
    return this.task.group;
  }

  get id(): number | undefined {
    return this.pipeline?.id;
  }

  /** Ends the command and its descendants for certain. Settles when they have gone. */
  stop(cancellation: Cancellation): Promise<unknown> {
    this.stopRetrying();
    this.pipeline?.stop(cancellation);
    return this.outcome.catch(() => {});
  }

  signal(signal: NodeJS.Signals): void {
    const isFatal = ["SIGTERM", "SIGKILL", "SIGINT", "SIGHUP", "SIGQUIT"].includes(signal);
    if (isFatal) this.stopRetrying();
    this.isKilled ||= isFatal;
    void this.pipeline?.signal(signal, isFatal);
  }

  private stopRetrying(): void {
    this.mayRetry = false;
    this.endBackoff?.();
  }

  private get allRedirects(): Redirect[] {
    return [...(this.options.redirects ?? []), ...redirectsIn(this.stages)];
  }

  private check(): void {
    for (const stage of this.leaves) {
      const program = programOf(stage);
      if (program) checkProgram(program, this.task.env.changes, this.at);
    }
    for (const [slot, mode, target] of this.allRedirects) {
      const reads = slot === 0 || (slot > 2 && mode === "<");
      if (target && typeof target === "object") channelFor(target, reads ? "read" : "write", this.at);
    }
  }

  private async tryRepeatedly(onStart: () => void): Promise<Outcome> {
    const rewindInput = this.saveInputTexts();
    for (let tries = 1; ; tries++) {
      const outcome = await this.tryOnce(tries, onStart).catch((error) => {
        throw systemFailure(`run \`${nameOfStage(this.leaves[0])}\``, error, this.at);
      });
      if (outcome.status === 0 || outcome.readerGone || tries > (this.options.retry ?? 0)) return outcome;
      if (this.mayRetry) await this.backOff(Math.min(FIRST_RETRY_MS * 2 ** (tries - 1), MAX_RETRY_MS));
      if (!this.mayRetry) return outcome;
      rewindInput();
    }
  }

  private async backOff(milliseconds: number): Promise<void> {
    const { result, cancel } = hostClock(this.task.run).sleep(milliseconds);
    await Promise.race([result, new Promise<void>((end) => (this.endBackoff = end))]);
    cancel();
  }

  /** Each try is fed the same text, just as each opens its files anew. Returns the function that puts the text back. */
  private saveInputTexts(): () => void {
    const texts = (this.options.retry ? this.allRedirects : []).flatMap(([, , target]) => {
      const input = typeof target === "object" && target?.channel.kind === "memory" ? target.channel.input : undefined;
      return input ? [{ input, text: Buffer.from(input.bytes.subarray(input.start, input.end)) }] : [];
    });
    return () => texts.forEach(({ input, text }) => (input.take(), input.putBack(text)));
  }

  private async tryOnce(tries: number, onStart: () => void): Promise<Outcome> {
    const { stages, leaves, task } = this;
    const { timeout, lastStatus } = this.options;
    const descriptors = new DescriptorTable(task.run);
    const mark = timeout === undefined ? undefined : `[${process.pid}-${uniqueSuffix()}]`;
    const pipeline = (this.pipeline = new Pipeline(task, descriptors, this.at, mark, this.mode.detached));
    const out: Buffer[] = [];
    const err: Buffer[] = [];
    const timer = timeout === undefined ? undefined : startTimer(timeout * 1000);
    let hasTimedOut = false;
    let isOnlyReading = false;
    void timer?.result.then(async () => {
      // The time that a loop takes over the last lines does not count, unless some descendant is still running.
      if (isOnlyReading && (await hostProcesses(task.run).withDescendants([], mark)).size === 0) return;
      hasTimedOut = !pipeline.isStopped;
      pipeline.stop(new Cancellation("kill", TIMEOUT_STATUS));
    });
    let ends: StageEnd[];
    try {
      await pipeline.start(stages, await this.initialSlots(descriptors, out, err), this.options);
      onStart();
      await pipeline.ended();
      isOnlyReading = this.linePipe !== undefined;
      if (this.linePipe) descriptors.awaitScriptReading(this.linePipe);
    } finally {
      // The timeout still counts while something that the programs left behind is writing.
      await descriptors.finish().finally(() => timer?.cancel());
      ends = await pipeline.ended();
    }
    if (pipeline.exit) throw pipeline.exit;

    // As with `pipefail`, the last stage to fail decides. One that only lost its reader has not failed.
    const last = leaves.length - 1;
    const failed = ends.findLastIndex(
      ({ status, failure }, index) =>
        status !== 0 && (index === last || (lastStatus ? failure !== undefined : status !== SIGPIPE_STATUS)),
    );
    const end: StageEnd = hasTimedOut
      ? { status: TIMEOUT_STATUS, problem: `timed out after ${timeout} s` }
      : (ends[failed] ?? { status: ends.length === 0 ? 143 : 0 });
    const { channel } = task.stdio[1];
    const wroteOwnPipe = pipeline.output === channel && (channel.kind === "pipe" || channel.kind === "socket");
    return {
      ...end,
      stageName: hasTimedOut || failed < 0 ? leaves.map(nameOfStage).join(" | ") : nameOfStage(leaves[failed]),
      id: pipeline.id,
      out: Buffer.concat(out),
      err: Buffer.concat(err),
      tries,
      readerGone: wroteOwnPipe && failed === last && end.signal === "SIGPIPE",
      readerLikelyGone: wroteOwnPipe && failed === last && end.status === SIGPIPE_STATUS && !end.failure,
    };
  }

  /** The channels before any redirection. */
  private async initialSlots(descriptors: DescriptorTable, out: Buffer[], err: Buffer[]): Promise<Slots> {
    const { output, background } = this.mode;
    const { quiet } = this.options;
    const blocks = hasBlocks(this.stages);
    const name = `the output of \`${nameOfStage(this.leaves.at(-1)!)}\``;
    const inherit = (slot: 0 | 1 | 2): Channel => {
      const { open, channel } = this.task.stdio[slot];
      return open && !channel.closed ? channel : descriptors.devNull();
    };
    const keepError = (bytes: Buffer): void => {
      if (err.push(Buffer.from(bytes)) > ERROR_TAIL_CHUNKS && output !== "captured") err.shift();
    };
    const outputSlot = async (): Promise<Channel> => {
      if (output === "shown") return quiet ? descriptors.devNull() : inherit(1);
      if (output === "captured") return descriptors.collect(name, blocks, (bytes) => out.push(Buffer.from(bytes)));
      const { read, write } = await descriptors.unownedPipe(name, blocks);
      output(read);
      this.linePipe = read;
      return descriptors.own(write);
    };
    return [
      background || this.group?.background ? descriptors.devNull() : inherit(0),
      await outputSlot(),
      quiet ? await descriptors.collect("standard error", blocks, keepError) : inherit(2),
      ...this.task.descriptors.map((channel) => (channel?.closed ? undefined : channel)),
    ];
  }
}
