// When to analyse which script. They take turns, but one that is slow is left to itself, and holds no other up.

import { EventEmitter, once } from "node:events";
import { Analyser } from "../analysis/analyser.ts";
import type { Analysis, Request } from "../analysis/analysis.ts";
import type { Script } from "./workspace.ts";

/** In milliseconds: the pause in typing after which a script is analysed. */
const PAUSE = 100;
/** After this many milliseconds an analysis is slow. */
const PATIENCE = 3000;
const MAX_RUNS = 3;

interface Run {
  controller: AbortController;
  slow: boolean;
  /** The paths that have changed since it began. Which of them it reads is known only at its end. */
  changed: Set<string | undefined>;
}

export interface Listener {
  /** Nothing is left to do but what is slow. */
  settled(): void;
  /** The compiler itself has gone wrong. */
  failed(fault: string): void;
}

export class Scheduler {
  private readonly analyser = new Analyser();
  private readonly stale = new Set<Script>();
  private readonly runs = new Map<Script, Run>();
  private readonly events = new EventEmitter().setMaxListeners(0);
  private pause: NodeJS.Timeout | undefined;

  constructor(
    private readonly requestFor: (script: Script) => Request,
    private readonly listener: Listener,
  ) {}

  isPending(script: Script): boolean {
    return this.stale.has(script) || this.runs.has(script);
  }

  /** Has those of `scripts` analysed that depend on a path. Without one, any file may have changed. */
  changed(scripts: Iterable<Script>, path?: string): void {
    for (const script of scripts) {
      const run = this.runs.get(script);
      if (run && script.path !== path) run.changed.add(path);
      else if (script.path === path || dependsOn(script, path)) this.stale.add(script);
    }
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.hurry(), PAUSE);
  }

  drop(script: Script): void {
    this.stale.delete(script);
    if (this.runs.has(script)) this.stop(script);
  }

  /** Waits for all analyses but the slow ones. */
  async settle(): Promise<void> {
    if (this.pause) this.hurry();
    if (!this.isSettled()) await once(this.events, "settled");
  }

  /** Waits until each of `scripts` has been analysed as it is, however slow that may be. */
  async finish(scripts: Script[]): Promise<void> {
    for (const script of scripts) if (!script.analysis && !this.isPending(script)) this.stale.add(script);
    this.hurry();
    while (scripts.some((script) => this.isPending(script))) await once(this.events, "settled");
  }

  private isSettled(): boolean {
    return [...this.runs.values()].every(({ slow }) => slow);
  }

  private hurry(): void {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.advance();
  }

  private advance(): void {
    // Someone is waiting for an answer, so the typing has paused.
    if (this.pause) return void (this.events.listenerCount("settled") > 0 && this.hurry());
    for (const script of this.stale) if (this.runs.get(script)?.slow) this.stop(script);
    const [next] = this.stale;
    if (next && this.isSettled() && this.runs.size < MAX_RUNS) void this.run(next);
    if (!this.isSettled()) return;
    this.listener.settled();
    this.events.emit("settled");
  }

  private stop(script: Script): void {
    this.runs.get(script)!.controller.abort();
    this.runs.delete(script);
  }

  private async run(script: Script): Promise<void> {
    const run: Run = { controller: new AbortController(), slow: false, changed: new Set() };
    const { signal } = run.controller;
    this.stale.delete(script);
    this.runs.set(script, run);
    const timer = setTimeout(() => {
      run.slow = true;
      this.advance();
    }, PATIENCE);
    const outcome = await this.analyser.analyse(this.requestFor(script), signal).catch((error: Error) => error);
    clearTimeout(timer);
    if (signal.aborted) return;
    this.runs.delete(script);
    script.analysis = outcome instanceof Error ? abandoned(script, outcome.message) : outcome;
    script.names = script.analysis.names ?? script.names;
    for (const fault of script.analysis.faults) this.listener.failed(fault);
    if ([...run.changed].some((path) => dependsOn(script, path))) this.stale.add(script);
    this.advance();
  }
}

function dependsOn({ analysis }: Script, path: string | undefined): boolean {
  return path === undefined || analysis?.asked.has(path) === true;
}

function abandoned({ path, analysis }: Script, reason: string): Analysis {
  const place = { file: path, line: 1, column: 1, endLine: 1, endColumn: 1, source: "" };
  const message = `this script is not checked: ${reason}`;
  const hint = "it may be very large, or have a macro that never ends";
  const diagnostics = [{ severity: "warning", code: "not-checked", message, hint, ...place } as const];
  return { diagnostics, files: [path], asked: analysis?.asked ?? new Set(), names: undefined, faults: [] };
}
