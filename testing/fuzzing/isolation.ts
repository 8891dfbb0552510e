// Compiling in a process of its own, which can be ended if it hangs.
//
// The compiler itself keeps macros from the world. A fuzzer is there to find where the compiler is wrong, so Node is
// also told to let this process write no file and start no program.

import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import type { Input } from "./corpus.ts";
import type { Fault, Verdict } from "./faults.ts";

const PERMISSION = process.allowedNodeEnvironmentFlags.has("--permission")
  ? "--permission"
  : "--experimental-permission";

/** What the CommonJS packages in the bundle expect to find. */
const COMMONJS = `const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
const __dirname = import.meta.dirname;`;

export class IsolatedCompiler {
  private readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "deli-fuzz-")));
  private readonly program = join(this.folder, "worker.mjs");
  private child: ChildProcess | undefined;

  constructor() {
    // Loading TypeScript would take a helper process, which the worker may not start.
    buildSync({
      entryPoints: [join(import.meta.dirname, "worker.ts")],
      outfile: this.program,
      bundle: true,
      format: "esm",
      platform: "node",
      external: ["zx/core"],
      banner: { js: COMMONJS },
    });
    // The compiler loads acorn in a way that no bundler follows, and the worker may read only its own folder.
    const acorn = dirname(createRequire(import.meta.url).resolve("acorn/package.json"));
    cpSync(acorn, join(this.folder, "node_modules/acorn"), { recursive: true });
  }

  /** An input that takes more than `patience` milliseconds is a hang. */
  async judge(input: Input, patience: number): Promise<Verdict> {
    const child = (this.child ??= await this.start());
    return new Promise((resolve) => {
      const finish = (verdict: Verdict): void => {
        clearTimeout(timer);
        child.off("message", finish).off("exit", died);
        resolve(verdict);
      };
      const abandon = (fault: Fault): void => {
        this.stop();
        finish({ accepted: false, fault });
      };
      const died = (code: number | null, signal: string | null): void =>
        abandon({ kind: "crash", summary: `the process ended with ${signal ?? code}` });
      const timer = setTimeout(abandon, patience, { kind: "hang", summary: input.name });
      child.on("message", finish).on("exit", died).send(input);
    });
  }

  close(): void {
    this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async start(): Promise<ChildProcess> {
    const child = fork(this.program, {
      execArgv: [PERMISSION, `--allow-fs-read=${this.folder}`, "--no-warnings", "--max-old-space-size=1024"],
      cwd: this.folder,
      env: {},
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    const [said] = await Promise.race([once(child, "message"), once(child, "exit")]);
    if (said !== "ready") throw new Error("the fuzzer's worker did not start");
    return child;
  }

  private stop(): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }
}
