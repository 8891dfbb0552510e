// Schedules the analyses of scripts. They run one at a time, except that a slow one continues in parallel.

import { EventEmitter, once } from "node:events";
import { Analyser } from "../analysis/analyser.ts";
import type { Analysis, Request } from "../analysis/analysis.ts";
import type { Script } from "./workspace.ts";

/** The pause in typing after which a script is analysed. */
const DEBOUNCE_MS = 100;
const SLOW_AFTER_MS = 3000;
const MAX_RUNS = 3;

interface Run {
  controller: AbortController;
  slow: boolean;
  /** The paths that have changed since it began. Which of them it reads is known only at its end. */
  changed: Set<string | undefined>;
}

export interface Listener {
  /** Every analysis has finished, apart from slow ones. */
  onIdle(): void;
  /** The compiler has crashed. */
  onCrash(stack: string): void;
}

export class Scheduler {
  private readonly analyser = new Analyser();
  private readonly stale = new Set<Script>();
  private readonly runs = new Map<Script, Run>();
  private readonly events = new EventEmitter().setMaxListeners(0);
  private debounce: NodeJS.Timeout | undefined;

  constructor(
    private readonly requestFor: (script: Script) => Request,
    private readonly listener: Listener,
  ) {}

  isPending(script: Script): boolean {
    return this.stale.has(script) || this.runs.has(script);
  }

  /** Schedules those of `scripts` that depend on `path`. Without a path, any file may have changed. */
  changed(scripts: Iterable<Script>, path?: string): void {
    for (const script of scripts) {
      const run = this.runs.get(script);
      if (run && script.path !== path) run.changed.add(path);
      else if (script.path === path || dependsOn(script, path)) this.stale.add(script);
    }
    clearTimeout(this.debounce);
    this.debounce = setTimeout(() => this.flush(), DEBOUNCE_MS);
  }

  drop(script: Script): void {
    this.stale.delete(script);
    if (this.runs.has(script)) this.stop(script);
  }

  /** Waits for all analyses but the slow ones. */
  async untilIdle(): Promise<void> {
    if (this.debounce) this.flush();
    if (!this.isIdle()) await once(this.events, "idle");
  }

  /** Waits until each of `scripts` has a current analysis, however slow that may be. */
  async finish(scripts: Script[]): Promise<void> {
    for (const script of scripts) if (!script.analysis && !this.isPending(script)) this.stale.add(script);
    this.flush();
    while (scripts.some((script) => this.isPending(script))) await once(this.events, "idle");
  }

  private isIdle(): boolean {
    return [...this.runs.values()].every(({ slow }) => slow);
  }

  private flush(): void {
    clearTimeout(this.debounce);
    this.debounce = undefined;
    this.advance();
  }

  private advance(): void {
    // If a request is waiting for the result, there is no reason to wait for a pause in typing.
    if (this.debounce) return void (this.events.listenerCount("idle") > 0 && this.flush());
    for (const script of this.stale) if (this.runs.get(script)?.slow) this.stop(script);
    const [next] = this.stale;
    if (next && this.isIdle() && this.runs.size < MAX_RUNS) void this.run(next);
    if (!this.isIdle()) return;
    this.listener.onIdle();
    this.events.emit("idle");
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
    }, SLOW_AFTER_MS);
    const outcome = await this.analyser.analyse(this.requestFor(script), signal).catch((error: Error) => error);
    clearTimeout(timer);
    if (signal.aborted) return;
    this.runs.delete(script);
    script.analysis = outcome instanceof Error ? failedAnalysis(script, outcome.message) : outcome;
    script.symbols = script.analysis.symbols ?? script.symbols;
    for (const stack of script.analysis.crashes) this.listener.onCrash(stack);
    if ([...run.changed].some((path) => dependsOn(script, path))) this.stale.add(script);
    this.advance();
  }
}

function dependsOn({ analysis }: Script, path: string | undefined): boolean {
  return path === undefined || analysis?.requested.has(path) === true;
}

function failedAnalysis({ path, analysis }: Script, reason: string): Analysis {
  const location = { file: path, line: 1, column: 1, endLine: 1, endColumn: 1, source: "" };
  const message = `this script is not checked: ${reason}`;
  const hint = "it may be very large, or have a macro that never ends";
  const diagnostics = [{ severity: "warning", code: "not-checked", message, hint, ...location } as const];
  return { diagnostics, files: [path], requested: analysis?.requested ?? new Set(), symbols: undefined, crashes: [] };
}
