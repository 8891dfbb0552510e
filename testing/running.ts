// A process that a test talks to while it runs. Its standard streams are sockets, as whenever Node starts a program.

import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from "node:child_process";
import { constants } from "node:os";
import type { Ended, Sandbox } from "./sandbox.ts";
import { Transcript, until } from "./transcript.ts";

export class Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly stdout = new Transcript();
  readonly stderr = new Transcript();

  /** It leads a process group, so that `dispose` can end whatever it has left behind. */
  constructor(box: Sandbox, [program, ...args]: string[], env: Record<string, string | undefined> = {}) {
    this.child = spawn(program, args, { cwd: box.work, env: { ...box.env, ...env }, detached: true });
    this.child.stdout.setEncoding("utf8").on("data", (text) => (this.stdout.text += text));
    this.child.stderr.setEncoding("utf8").on("data", (text) => (this.stderr.text += text));
    // A script need not read all of its input.
    this.child.stdin.on("error", () => {});
  }

  kill(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  /** Waits for the process alone, whatever still holds its output open. */
  async exited(): Promise<Pick<Ended, "status" | "signal">> {
    const { child } = this;
    await until(
      () => child.exitCode !== null || child.signalCode,
      () => `the end of the process that wrote ${JSON.stringify(this.stdout.text.slice(-500) + this.stderr.text)}`,
    );
    return { status: child.exitCode ?? 128 + constants.signals[child.signalCode!], signal: child.signalCode };
  }

  /** Waits for the process and for the end of its output. */
  async ended(): Promise<Ended> {
    const end = await this.exited();
    await until(() => this.child.stdout.closed && this.child.stderr.closed);
    return { ...end, stdout: this.stdout.text, stderr: this.stderr.text };
  }

  dispose(): void {
    killGroup(this.child.pid!);
  }
}

export function killGroup(leader: number): void {
  try {
    process.kill(-leader, "SIGKILL");
  } catch {
    // Nothing is left of it.
  }
}

/** A zombie does not count: in a container, nothing may be there to collect an orphan. */
export function isAlive(pid: number | string): boolean {
  return /^[^Z]/.test(stateOf(pid));
}

export function isStopped(pid: number): boolean {
  return stateOf(pid).startsWith("T");
}

function stateOf(pid: number | string): string {
  const { stdout, error } = spawnSync("ps", ["-o", "state=", "-p", String(pid)], { encoding: "utf8" });
  if (error) throw error;
  return stdout.trim();
}
