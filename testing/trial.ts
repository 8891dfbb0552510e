// Tests of a script as a real process, started with `deli run` or as a compiled file.

import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { isAlive, Running } from "./running.ts";
import { routesFor, type Route } from "./routes.ts";
import { DELI, Sandbox, type Ended, type RunOptions } from "./sandbox.ts";
import { Terminal } from "./terminal.ts";
import { until } from "./transcript.ts";

/** Programs for the scripts to start. One that stays adds its process id to the file `pids` once it is ready. */
const PROGRAMS = {
  stay: "echo $$ >> pids; exec sleep 100",
  stubborn: "trap '' TERM INT HUP; echo $$ >> pids; exec sleep 100",
  chatter: "echo $$ >> pids; while echo chatter; do sleep 0.02; done",
  await: 'until [ -e "$1" ]; do sleep 0.01; done',
};

export class Trial extends Sandbox {
  private readonly started: { dispose(): void }[] = [];

  constructor(
    readonly way: Route,
    private readonly extension: string = "deli",
  ) {
    super();
    for (const [name, text] of Object.entries(PROGRAMS)) this.write(`../bin/${name}`, `#!/bin/sh\n${text}\n`);
    this.env.PATH = `${join(this.root, "bin")}:${this.env.PATH}`;
  }

  /** The words that start the script. */
  async command(source: string): Promise<string[]> {
    const [file, output] = [join(this.root, `main.${this.extension}`), join(this.root, "main.mjs")];
    fs.writeFileSync(file, source);
    if (this.way === "run") return [process.execPath, DELI, "run", file];
    const { diagnostics } = await build(file, { output });
    const error = diagnostics.find(({ severity }) => severity === "error");
    if (error) throw new Error(`The script does not compile: ${JSON.stringify(error)}`);
    return [process.execPath, output];
  }

  /** Runs the script with files as its standard streams. */
  async script(source: string, options?: RunOptions): Promise<Ended> {
    return this.run(await this.command(source), options);
  }

  /** Runs a line of `sh`, in which `"$@"` is the script. */
  async shell(line: string, source: string, options?: RunOptions): Promise<Ended> {
    return this.run(await this.inShell(line, source), options);
  }

  async inShell(line: string, source: string): Promise<string[]> {
    return ["/bin/sh", "-c", line, "sh", ...(await this.command(source))];
  }

  /** Starts a script, or any words, with sockets as the standard streams. */
  async start(script: string | string[], env?: RunOptions["env"]): Promise<Running> {
    return this.keep(new Running(this, await this.wordsOf(script), env));
  }

  async onTerminal(script: string | string[]): Promise<Terminal> {
    return this.keep(new Terminal(this, await this.wordsOf(script)));
  }

  exists(name: string): boolean {
    return fs.existsSync(this.path(name));
  }

  async appears(name: string): Promise<void> {
    await until(
      () => this.exists(name),
      () => `the file ${name}`,
    );
  }

  /** Waits until so many of the programs that stay are running. */
  async programsReady(count: number): Promise<void> {
    await until(() => this.pids().length >= count);
  }

  /** Those of the programs that stay which are still running. */
  survivors(): string[] {
    return this.pids().filter(isAlive);
  }

  temporaryFiles(): string[] {
    return fs.readdirSync(this.env.TMPDIR!);
  }

  override remove(): void {
    for (const each of this.started) each.dispose();
    super.remove();
  }

  private pids(): string[] {
    return this.exists("pids") ? (this.read("pids").match(/\d+/g) ?? []) : [];
  }

  private async wordsOf(script: string | string[]): Promise<string[]> {
    return typeof script === "string" ? this.command(script) : script;
  }

  private keep<T extends { dispose(): void }>(started: T): T {
    this.started.push(started);
    return started;
  }
}

type Body = (trial: Trial) => Promise<void>;

interface Settings {
  way?: Route;
  extension?: string;
  timeout?: number;
  skip?: boolean;
}

/** For a test that needs what macOS lacks: `/dev/full`, a second file system in `/dev/shm`, or names that are not UTF-8. */
export const ON_LINUX: Settings = { skip: process.platform !== "linux" };

/** Once is enough for what is slow, or has nothing to do with how the script was started. */
export function oneWay(name: string, body: Body, { way = "compiled", extension, ...options }: Settings = {}): void {
  test.concurrent(`${name} (${way})`, options, async ({ onTestFinished }) => {
    const trial = new Trial(way, extension);
    onTestFinished(() => trial.remove());
    await body(trial);
  });
}

/** `npm run test:full` takes both routes, and `npm test` one. */
export function bothWays(name: string, body: Body, settings?: Settings): void {
  for (const way of routesFor(name)) oneWay(name, body, { ...settings, way });
}

/** Runs `body` with the link `far` leading to a folder on another file system. */
export function withFarFolder(body: Body): Body {
  return async (trial) => {
    const folder = fs.mkdtempSync("/dev/shm/deli-test-");
    try {
      fs.symlinkSync(folder, trial.path("far"));
      expect(fs.statSync(folder).dev).not.toBe(fs.statSync(trial.work).dev);
      await body(trial);
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  };
}

/** The end of a script that succeeded, and wrote nothing but this. */
export function printed(stdout: string): Ended {
  return { status: 0, signal: null, stdout, stderr: "" };
}

/** The lines that `seq` prints. */
export function sequence(first: number, last: number): string {
  return Array.from({ length: last - first + 1 }, (_, index) => `${first + index}\n`).join("");
}
