// One try of a command: joining its stages with pipes, starting them and waiting for their ends. This code runs on
// events, outside any task, so it must not use `current`.

import { Cancellation, Failure, systemFailure, type Site } from "../core/errors/errors.ts";
import { systemError } from "../core/errors/system-errors.ts";
import type { Descriptor, Processes } from "../platform/host.ts";
import { monotonicTime, startTimer } from "../platform/system/event-loop.ts";
import { startOpening } from "../streams/opening.ts";
import { standardStreams, Stream, type Channel } from "../streams/stream.ts";
import { send } from "../streams/writing.ts";
import { allVariables, withUmask } from "../tasks/context/variables.ts";
import { folderOf } from "../tasks/context/working-folder.ts";
import { hostProcesses, hostTerminal } from "../tasks/host.ts";
import { childTask, countNesting, runLater } from "../tasks/jobs/blocks.ts";
import type { Launched } from "../tasks/jobs/job-group.ts";
import { cancelTask } from "../tasks/scheduler.ts";
import type { Block, Task } from "../tasks/task.ts";
import { checkPassable } from "./checks.ts";
import { hasBlocks, nameOfStage, programOf } from "./command.ts";
import type { CommandOptions, Group, Program, Redirect, Stage, StageEnd } from "./command.ts";
import type { DescriptorTable } from "./descriptors/descriptor-table.ts";
import { launch } from "./launch.ts";
import { interpretExit, underLimits } from "./lookup.ts";
import { MARK_VARIABLE, Termination } from "./termination.ts";

/** A stage's channels, by descriptor number. */
export type Slots = [Channel, Channel, Channel, ...(Channel | undefined)[]];

/** A program or a block that is ready to start. */
interface Plan {
  stage: Stage;
  slots: Slots;
}

const MAX_SLOT = 1023;
/** Ctrl-C reaches the programs too, and they get this long to act on it before we send SIGTERM. */
const INTERRUPT_GRACE_MS = 500;
/** A signal sent to the whole group may end a program this long before it reaches us, and that is no failure. */
const SHARED_SIGNAL_MS = 20;

export class Pipeline {
  /** The last program's process id. */
  id: number | undefined;
  /** Where the last stage writes. */
  output: Channel | undefined;
  /** An `exit` in a block, which the task that ran the command has to throw. */
  exit: Cancellation | undefined;
  private readonly host: Processes;
  /** The running programs, by process id. */
  private readonly programs = new Map<number, AbortController>();
  /** The running blocks, with the channels that each still needs. */
  private readonly blocks = new Map<Task, (Channel | undefined)[]>();
  private readonly ends: Promise<StageEnd>[] = [];
  private firstProgram: { pid: number; startTime: number } | undefined;
  /** The script itself has sent a fatal signal. */
  private isSignalled = false;
  private stopping: Promise<void> | undefined;
  private cancelOpening: (() => void) | undefined;

  constructor(
    /** It supplies the folder and the environment, and is the parent of the blocks' tasks. */
    private readonly task: Task,
    private readonly descriptors: DescriptorTable,
    private readonly at: Site,
    /** Goes into the programs' environment, so that all their descendants can be found. */
    private readonly mark?: string,
    /** The programs are to outlive the script, however it ends. */
    private readonly isDetached: boolean = false,
  ) {
    this.host = hostProcesses(task.run);
  }

  async start(stages: readonly Stage[], slots: Slots, options: CommandOptions): Promise<void> {
    const plans = await this.plan({ stages, redirects: options.redirects }, slots);
    if (this.stopping) return;
    const cwd = folderOf(this.task)?.systemPath ?? ".";
    checkPassable(cwd, "the working folder", this.at);
    const unstarted: number[] = [];
    for (const [index, { stage, slots }] of plans.entries()) {
      const program = programOf(stage);
      this.ends.push(program ? this.runProgram(program, slots, cwd) : this.runBlock(stage as Block, slots));
      if (program && this.id === undefined) unstarted.push(index);
    }
    for (const index of options.unstartable ? unstarted : []) {
      this.reportUnstarted(plans[index], await this.ends[index], options.unstartable === "raise");
    }
    this.closeUnused();
    options.onStart?.([...this.programs.keys()]);
  }

  /** How each stage ended. */
  async ended(): Promise<StageEnd[]> {
    const ends = await Promise.all(this.ends);
    await this.stopping;
    return ends;
  }

  /** Ends all the stages and their descendants for certain. */
  stop(cancellation: Cancellation): void {
    this.stopping ??= this.terminate(cancellation);
  }

  get isStopped(): boolean {
    return this.stopping !== undefined;
  }

  /** Sends one signal, which the programs may ignore. A fatal one reaches their descendants too. */
  async signal(signal: NodeJS.Signals, isFatal: boolean): Promise<void> {
    const { host, programs } = this;
    if (!isFatal) return host.signal(programs.keys(), signal);
    this.isSignalled = true;
    for (const task of this.blocks.keys()) cancelTask(task, Cancellation.kill());
    host.signal(await host.withDescendants([...programs.keys()]), signal);
    this.descriptors.halt();
  }

  private async terminate(cancellation: Cancellation): Promise<void> {
    const { host, task, firstProgram: first } = this;
    this.cancelOpening?.();
    for (const block of this.blocks.keys()) cancelTask(block, cancellation);
    const isInterrupt = cancellation.signal === "SIGINT";
    const isFromKeyboard = isInterrupt && task.root.stdio.some(({ channel }) => channel.kind === "terminal");
    // In the interactive shell, what earlier inputs have left running is in our process group too, and must be spared.
    const findOrphans =
      first && isInterrupt && !task.group ? () => host.orphansOf(first.pid, first.startTime) : undefined;
    const termination = new Termination(host, this.programs, this.mark, findOrphans);
    task.run.signals.forceKillers.add(termination.killNow);
    await termination.run(isFromKeyboard ? INTERRUPT_GRACE_MS : 0);
    task.run.signals.forceKillers.delete(termination.killNow);
    this.descriptors.halt();
  }

  /** Opens all that the stages need, so that none starts unless all can. */
  private async plan({ stages, redirects = [] }: Group, slots: Slots): Promise<Plan[]> {
    const [input, output, ...others] = await this.applyRedirects(slots, redirects);
    const plans: Plan[] = [];
    let previous = input;
    for (const [index, stage] of stages.entries()) {
      const program = programOf(stage);
      const pipe = index < stages.length - 1 ? await this.descriptors.pipe("the pipe", hasBlocks([stage])) : undefined;
      const own = await this.applyRedirects([previous, pipe?.write ?? output, ...others], program?.redirects ?? []);
      this.output = own[1];
      if ("stages" in stage) plans.push(...(await this.plan(stage, own)));
      else plans.push({ stage, slots: program ? await this.adaptForProgram(own) : own });
      previous = pipe?.read ?? input;
    }
    return plans;
  }

  private reportUnstarted({ stage, slots }: Plan, { problem, hint }: StageEnd, raises: boolean): void {
    const message = `\`${nameOfStage(stage)}\` ${problem}`;
    if (raises) {
      this.stop(Cancellation.kill());
      throw new Failure(message, this.at, { hint });
    }
    try {
      send(slots[2], Buffer.from(`${message}\n`));
    } catch {
      // Its standard error is closed, so only the status can tell.
    }
  }

  private throwBadSlot(slot: number): never {
    throw systemFailure(`use descriptor ${slot}`, systemError("EBADF"), this.at);
  }

  private async applyRedirects(slots: Slots, redirects: readonly Redirect[]): Promise<Slots> {
    const result: Slots = [...slots];
    for (const [slot, mode, target] of redirects) {
      if (this.stopping) break;
      if (slot > MAX_SLOT) this.throwBadSlot(slot);
      if (target === null) result[slot] = slot > 2 ? undefined : this.descriptors.closed(slot === 0 ? "read" : "write");
      else if (typeof target === "number") result[slot] = result[target] ?? this.throwBadSlot(target);
      else if (typeof target === "object") result[slot] = target.channel;
      else result[slot] = (await this.openTarget(target, mode, result)) ?? result[slot];
    }
    return result;
  }

  /** As in a shell, /dev/stdout and /dev/fd/N mean the command's `slots` so far. Undefined if it is stopped meanwhile. */
  private async openTarget(path: string, mode: Redirect[1], slots: Slots): Promise<Channel | undefined> {
    const numbered = path.startsWith("/dev/fd/") ? slots[parseInt(path.slice("/dev/fd/".length))] : undefined;
    if (numbered) return numbered;
    const { run, cwd, env } = this.task;
    try {
      const opening = startOpening(path, mode, { run, cwd, env, stdio: standardStreams(slots) });
      if (!(opening instanceof Stream)) this.cancelOpening = opening.cancel;
      const { channel, ownsChannel } = opening instanceof Stream ? opening : await opening.result;
      return ownsChannel ? this.descriptors.own(channel) : channel;
    } catch (error) {
      if (!this.stopping) throw systemFailure(`open ${path}`, error, this.at);
    }
  }

  /** Puts a pipe in place of each channel that a program cannot be given as it is. */
  private async adaptForProgram(slots: Slots): Promise<Slots> {
    const { descriptors } = this;
    const given: Slots = [...slots];
    for (const [slot, channel] of slots.entries()) {
      if (slot > 2 && channel === slots[0]) given[slot] = given[0];
      else if (slot === 0 || channel?.kind === "memory") given[slot] = await descriptors.forReading(channel!);
      else if (channel) given[slot] = await descriptors.forWriting(channel);
    }
    return given;
  }

  /**
   * Adds the inherited descriptors that the script passes on by name, as in `script <(ls)`. Node keeps those below 16
   * from its children unless they are asked for, and zsh's are among them.
   */
  private stdioFor(words: readonly string[], slots: Slots): (Descriptor | "ignore")[] {
    const { run } = this.task;
    const stdio = slots.map((channel) => channel?.descriptor);
    for (const word of words) {
      const [name, fd] = /\/(?:dev|proc\/self)\/fd\/([3-9]|1[0-5])$/.exec(word) ?? [];
      const inherited = name && run.args.some((arg) => arg.endsWith(name)) && hostTerminal(run).descriptor(Number(fd));
      if (inherited) stdio[Number(fd)] ??= inherited;
    }
    return Array.from(stdio, (descriptor) => descriptor ?? "ignore");
  }

  private async runProgram({ words, environment, env: own }: Program, slots: Slots, cwd: string): Promise<StageEnd> {
    const { host, task, mark, isDetached } = this;
    const { forceKillers } = task.run.signals;
    let env = environment ?? allVariables(task.env);
    if (own) env = { ...env, ...Object.fromEntries(own) };
    if (mark) env = { ...env, [MARK_VARIABLE]: `${env[MARK_VARIABLE] ?? ""}${mark}` };
    const [startTime, abort] = [monotonicTime(), new AbortController()];
    const detached = isDetached || task.group?.background === true;
    const options = { cwd, env, stdio: this.stdioFor(words, slots), detached, abort };
    const start = (): Launched => withUmask(task.env, () => launch(host, underLimits(words, env.PATH, task), options));
    const { pid, exited } = task.group?.launch(start) ?? start();
    const killNow = (): void => host.killWithDescendants([pid!]);
    this.id = pid;
    if (pid !== undefined) {
      this.firstProgram ??= { pid, startTime };
      this.programs.set(pid, abort);
      if (!isDetached) forceKillers.add(killNow);
    }
    const exit = await exited;
    this.programs.delete(pid!);
    forceKillers.delete(killNow);
    const mayBeShared = "signal" in exit && ["SIGINT", "SIGTERM", "SIGHUP"].includes(exit.signal);
    if (mayBeShared && !this.stopping && !this.isSignalled) await startTimer(SHARED_SIGNAL_MS).result;
    return interpretExit(exit, words[0], env.PATH, task);
  }

  private async runBlock(block: Block, slots: Slots): Promise<StageEnd> {
    const task = childTask(this.task);
    task.stdio = standardStreams(slots);
    task.descriptors = slots.slice(3);
    this.blocks.set(task, slots);
    const { error } = await runLater(task, () => (countNesting(task, this.at), block()), this.at);
    // The stage before may be blocked on us, and the one after on that, so our input is closed before we drain.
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
    this.descriptors.closeAllBut([...this.blocks.values()].flat());
  }
}
