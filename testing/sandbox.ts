// A folder of its own for each test, and real processes in it.

import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = join(import.meta.dirname, "..");
export const DELI = join(ROOT, "dist/deli.cjs");

export interface Ended {
  /** 128 plus the number of the signal, if one ended it. */
  status: number;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  input?: string | Uint8Array;
  env?: Record<string, string | undefined>;
  cwd?: string;
}

export class Sandbox {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "deli-test-")));
  /** The working folder. */
  readonly work = join(this.root, "work");
  readonly env: Record<string, string | undefined>;
  private runs = 0;

  constructor(files: Record<string, string | Uint8Array> = {}) {
    const [home, temporary] = [join(this.root, "home"), join(this.root, "tmp")];
    for (const folder of [this.work, home, temporary]) fs.mkdirSync(folder);
    this.env = { PATH: process.env.PATH, HOME: home, TMPDIR: temporary, PWD: this.work, LANG: "C.UTF-8", TZ: "UTC" };
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string): string {
    return join(this.work, name);
  }

  /** A file that starts with `#!` is executable. */
  write(name: string, content: string | Uint8Array): void {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), content, { mode: String(content).startsWith("#!") ? 0o755 : 0o644 });
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** Opens files to be a run's standard streams. Unlike pipes, nothing that it leaves running can make them hold a test up. */
  openStreams(input: RunOptions["input"] = ""): { fds: number[]; readOutput(): Pick<Ended, "stdout" | "stderr"> } {
    const stem = join(this.root, `run-${++this.runs}`);
    const [inFile, outFile, errFile] = ["in", "out", "err"].map((name) => `${stem}.${name}`);
    fs.writeFileSync(inFile, input);
    return {
      fds: [fs.openSync(inFile, "r"), fs.openSync(outFile, "a"), fs.openSync(errFile, "a")],
      readOutput: () => ({ stdout: fs.readFileSync(outFile, "utf8"), stderr: fs.readFileSync(errFile, "utf8") }),
    };
  }

  run([program, ...args]: string[], { input, env, cwd = this.work }: RunOptions = {}): Promise<Ended> {
    const { fds: stdio, readOutput } = this.openStreams(input);
    const child = spawn(program, args, {
      cwd,
      env: { ...this.env, ...env },
      stdio,
      timeout: 100_000,
      killSignal: "SIGKILL",
    });
    stdio.forEach((fd) => fs.closeSync(fd));
    return new Promise((resolve, reject) => {
      child.on("error", reject).on("exit", (code, signal) => {
        resolve({ status: code ?? 128 + constants.signals[signal!], signal, ...readOutput() });
      });
    });
  }

  node(args: string[], options?: RunOptions): Promise<Ended> {
    return this.run([process.execPath, ...args], options);
  }

  deli(args: string[], options?: RunOptions): Promise<Ended> {
    return this.node([DELI, ...args], options);
  }

  remove(): void {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}

/** A sandbox that goes when the test ends. A concurrent test must pass its own context's `onTestFinished`. */
export function sandbox(files?: Record<string, string | Uint8Array>, whenFinished = onTestFinished): Sandbox {
  const box = new Sandbox(files);
  whenFinished(() => box.remove());
  return box;
}
