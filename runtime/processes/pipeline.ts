// One try of a command: its stages, joined, started and seen to their end. It runs on events alone, as no task.

import { Failure, systemFailure, type Site } from "../core/errors/errors.ts";
import { systemError } from "../platform/node.ts";
import { startOpening } from "../streams/opening.ts";
import { standardStreams, type Channel, type Stream } from "../streams/stream.ts";
import { send } from "../streams/writing.ts";
import { childTask, countNesting, runLater } from "../tasks/jobs/blocks.ts";
import { allVariables, withUmask } from "../tasks/context/environment.ts";
import { lastResorts } from "../tasks/signals/handlers.ts";
import { Cancellation, cancelTask, type Block, type Task } from "../tasks/task.ts";
import { startTimer } from "../time/clock.ts";
import { folderOf } from "../tasks/context/working-folder.ts";
import { checkPassable } from "./checks.ts";
import { hasBlocks, nameOfStage, programOf } from "./command.ts";
import type { CommandOptions, Group, Program, Redirect, Stage, StageEnd } from "./command.ts";
import { killWithDescendants, MARK_VARIABLE, orphansOf, signalAll, terminate, withDescendants } from "./termination.ts";
import { descriptorsHandedOn, launch, type Launched } from "./launch.ts";
import { interpretExit, underLimits } from "./lookup.ts";
import type { Plumbing } from "./descriptors/descriptor-table.ts";

/** Where each descriptor points. */
export type Slots = [Channel, Channel, Channel, ...(Channel | undefined)[]];

/** A program or a block, and its descriptors. */
interface Plan {
  stage: Stage;
  slots: Slots;
}

const HIGHEST_SLOT = 1023;
/** Ctrl-C reaches the programs too, and they get this long to act on it before we send SIGTERM. */
const INTERRUPT_GRACE_MS = 500;
/** We may hear of a program's death before we hear the signal that was sent to us both, and that is no failure. */
const SHARED_SIGNAL_MS = 20;

export class Pipeline {
  /** The last program's process id. */
  id: number | undefined;
  /** Where the last stage writes. */
  output: Channel | undefined;
  /** An `exit` in a block, which is for the task that ran the command. */
  exit: Cancellation | undefined;
  private readonly pids = new Set<number>();
  private readonly blocks = new Map<Task, (Channel | undefined)[]>();
  private readonly ends: Promise<StageEnd>[] = [];
  private first: { pid: number; time: number } | undefined;
  private signalled = false;
  private stopping: Promise<void> | undefined;
  private cancelOpening: (() => void) | undefined;

  constructor(
    private readonly where: Task,
    private readonly plumbing: Plumbing,
    private readonly at: Site,
    /** Marks the programs' environment, so that all their descendants can be found. */
    private readonly mark?: string,
    /** The programs are to outlive the script, however it ends. */
    private readonly detached: boolean = false,
  ) {}

  async start(stages: readonly Stage[], slots: Slots, options: CommandOptions): Promise<void> {
    const plans = await this.plan({ stages, redirects: options.redirects }, slots);
    if (this.stopping) return;
    const cwd = folderOf(this.where)?.route;
    if (cwd !== undefined) checkPassable(cwd, "the working folder", this.at);
    const unstarted: number[] = [];
    for (const { stage, slots } of plans) {
      const program = programOf(stage);
      const count = this.ends.push(
        program ? this.startProgram(program, slots, cwd) : this.startBlock(stage as Block, slots),
      );
      if (program && this.id === undefined) unstarted.push(count - 1);
    }
    for (const index of options.unstartable ? unstarted : []) {
      this.explain(plans[index], await this.ends[index], options.unstartable === "raise");
    }
    this.closeUnused();
    options.onStart?.([...this.pids]);
  }

  /** How each stage ended. */
  async ended(): Promise<StageEnd[]> {
    const ends = await Promise.all(this.ends);
    await this.stopping;
    return ends;
  }

  stop(stop: Cancellation): void {
    this.stopping ??= this.terminate(stop);
  }

  get stopped(): boolean {
    return this.stopping !== undefined;
  }

  /** Sends a signal and leaves the rest to the programs. One that is meant to end them reaches their descendants too. */
  async signal(signal: NodeJS.Signals, fatal: boolean): Promise<void> {
    if (!fatal) return signalAll(this.pids, signal);
    this.signalled = true;
    for (const task of this.blocks.keys()) cancelTask(task, new Cancellation("kill", 143));
    signalAll(await withDescendants(this.pids), signal);
    this.plumbing.halt();
  }

  private async terminate(stop: Cancellation): Promise<void> {
    this.cancelOpening?.();
    for (const task of this.blocks.keys()) cancelTask(task, stop);
    const doomed = new Set(this.pids);
    const killNow = (): void => killWithDescendants(doomed);
    const typed = stop.signal === "SIGINT" && this.where.root.stdio.some(({ channel }) => channel.kind === "terminal");
    lastResorts.add(killNow);
    const { first } = this;
    // In an interactive shell, what earlier inputs have left running is in our group too.
    const strays =
      first && stop.signal === "SIGINT" && !this.where.group ? () => orphansOf(first.pid, first.time) : undefined;
    await terminate(doomed, typed ? INTERRUPT_GRACE_MS : 0, this.mark, strays);
    lastResorts.delete(killNow);
    this.plumbing.halt();
  }

  /** Opens all that the stages need, so that none starts unless all can. */
  private async plan({ stages, redirects = [] }: Group, slots: Slots): Promise<Plan[]> {
    const [input, output, ...others] = await this.redirected(slots, redirects);
    const plans: Plan[] = [];
    let previous = input;
    for (const [index, stage] of stages.entries()) {
      const program = programOf(stage);
      const pipe = index < stages.length - 1 ? await this.plumbing.pipe("the pipe", hasBlocks([stage])) : undefined;
      const own = await this.redirected([previous, pipe?.write ?? output, ...others], program?.redirects ?? []);
      this.output = own[1];
      if ("stages" in stage) plans.push(...(await this.plan(stage, own)));
      else plans.push({ stage, slots: program ? await this.forProgram(own) : own });
      previous = pipe?.read ?? input;
    }
    return plans;
  }

  /** Says why a program did not start. */
  private explain({ stage, slots }: Plan, { what, hint }: StageEnd, raises: boolean): void {
    const message = `\`${nameOfStage(stage)}\` ${what}`;
    if (raises) {
      this.stop(new Cancellation("kill", 143));
      throw new Failure(message, this.at, { hint });
    }
    try {
      send(slots[2], Buffer.from(`${message}\n`));
    } catch {
      // Its standard error is closed, and the status still tells.
    }
  }

  private refuseSlot(slot: number): never {
    throw systemFailure(`use descriptor ${slot}`, systemError("EBADF"), this.at);
  }

  private async redirected(slots: Slots, redirects: readonly Redirect[]): Promise<Slots> {
    const result: Slots = [...slots];
    for (const [slot, mode, target] of redirects) {
      if (this.stopping) break;
      if (slot > HIGHEST_SLOT) this.refuseSlot(slot);
      if (target === null) {
        result[slot] = slot > 2 ? undefined : this.plumbing.unusable(slot === 0 ? "read" : "write");
        continue;
      }
      if (typeof target !== "string") {
        result[slot] = typeof target === "number" ? (result[target] ?? this.refuseSlot(target)) : target.channel;
        continue;
      }
      const numbered = target.startsWith("/dev/fd/") ? result[parseInt(target.slice("/dev/fd/".length))] : undefined;
      if (numbered) {
        result[slot] = numbered;
        continue;
      }
      // As in a shell, /dev/stdout is wherever the command's output goes so far.
      const { run, cwd, env } = this.where;
      const { opened, cancel } = startOpening(target, mode, { run, cwd, env, stdio: streamsOf(result) });
      this.cancelOpening = cancel;
      try {
        const { channel, owner } = await opened;
        result[slot] = owner ? this.plumbing.own(channel) : channel;
      } catch (error) {
        if (!this.stopping) throw systemFailure(`open ${target}`, error, this.at);
      }
    }
    return result;
  }

  private async forProgram(slots: Slots): Promise<Slots> {
    const { plumbing } = this;
    const given: Slots = [...slots];
    for (const [slot, channel] of slots.entries()) {
      if (slot > 2 && channel === slots[0]) given[slot] = given[0];
      else if (slot === 0 || channel?.kind === "memory") given[slot] = await plumbing.forReading(channel!);
      else if (channel) given[slot] = await plumbing.forWriting(channel);
    }
    return given;
  }

  private async startProgram({ words, environment, env: own }: Program, slots: Slots, cwd?: string): Promise<StageEnd> {
    const { where, mark, detached } = this;
    let env = environment ?? allVariables(where.env);
    if (own) env = { ...env, ...Object.fromEntries(own) };
    if (mark) env = { ...env, [MARK_VARIABLE]: `${env[MARK_VARIABLE] ?? ""}${mark}` };
    const time = performance.now();
    const fds = slots.map((channel) => channel?.fd);
    for (const fd of descriptorsHandedOn(words, where.run.args)) fds[fd] ??= fd;
    const stdio = Array.from(fds, (fd) => fd ?? "ignore");
    const options = { cwd, env, stdio, detached: detached || where.group?.background };
    const start = (): Launched => withUmask(where.env, () => launch(underLimits(words, env.PATH, where), options));
    const { child, exited } = where.group?.launch(start) ?? start();
    const pid = (this.id = child?.pid);
    const killNow = (): void => killWithDescendants([pid!]);
    if (pid !== undefined) {
      this.first ??= { pid, time };
      this.pids.add(pid);
      if (!detached) lastResorts.add(killNow);
    }
    const exit = await exited;
    this.pids.delete(pid!);
    lastResorts.delete(killNow);
    const shared = "signal" in exit && ["SIGINT", "SIGTERM", "SIGHUP"].includes(exit.signal);
    if (shared && !this.stopping && !this.signalled) await startTimer(SHARED_SIGNAL_MS).elapsed;
    return interpretExit(exit, words[0], env.PATH, where);
  }

  private async startBlock(block: Block, slots: Slots): Promise<StageEnd> {
    const task = childTask(this.where);
    task.stdio = streamsOf(slots);
    task.descriptors = slots.slice(3);
    this.blocks.set(task, slots);
    const { error } = await runLater(task, () => (countNesting(task, this.at), block()), this.at);
    // The stage before may be blocked on us, and the one after on it, so our input goes first.
    this.blocks.set(task, slots.slice(1));
    this.closeUnused();
    await Promise.all(slots.map((channel) => channel?.sink?.drained()));
    this.blocks.delete(task);
    this.closeUnused();
    if (!(error instanceof Cancellation)) return { status: error?.exit ?? 0, failure: error };
    if (error.cause === "exit" && error !== task.cancellation) this.stop((this.exit = error));
    return { status: error.status, signal: error.cause === "closed pipe" ? "SIGPIPE" : "SIGTERM" };
  }

  private closeUnused(): void {
    this.plumbing.closeAllBut([...this.blocks.values()].flat());
  }
}

function streamsOf([input, output, error]: Slots): [Stream, Stream, Stream] {
  return standardStreams([input, output, error]);
}
