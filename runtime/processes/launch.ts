// Starting one program. zx does it, with our argument list in place of its shell and our descriptors in place of its
// buffers.

import type { ChildProcess, StdioOptions } from "node:child_process";
import type * as Zx from "zx/core";
import { fs } from "../platform/node.ts";
import type { Variables } from "../tasks/context/environment.ts";
import { loadZx } from "./zx.ts";

export interface LaunchOptions {
  cwd?: string;
  env: Variables;
  stdio: StdioOptions;
  /** In a session of its own, where the terminal's signals do not reach. */
  detached?: boolean;
}

export type Exit = { code: number } | { signal: NodeJS.Signals } | { error: unknown };

export interface Launched {
  child: ChildProcess | undefined;
  /** Settles when the program itself has gone, whatever it has left running. */
  exited: Promise<Exit>;
}

let shell: typeof Zx.$ | undefined;

/** Sets every option that matters, since `ZX_*` variables have had their say. Our copy of zx is private to us. */
function configuredZx(): typeof Zx.$ {
  const options: Partial<Zx.Options> = {
    shell: true,
    quote: (word) => word,
    prefix: "",
    postfix: "",
    cwd: "/",
    env: {},
    stdio: "ignore",
    nothrow: true,
    quiet: true,
    verbose: false,
    detached: false,
    preferLocal: false,
    timeout: undefined,
    log: () => {},
  };
  return Object.assign(loadZx().$, options);
}

/** zx asks for the process's working folder, which fails if that has been removed. We never use the answer. */
function withoutFolder<T>(useZx: () => T): T {
  const { cwd } = process;
  process.cwd = () => "/";
  try {
    return useZx();
  } finally {
    process.cwd = cwd;
  }
}

export function launch([program, ...args]: readonly string[], options: LaunchOptions): Launched {
  const { spawn } = process.getBuiltinModule("node:child_process");
  const $ = (shell ??= withoutFolder(configuredZx));
  let child: ChildProcess | undefined;
  const exited = new Promise<Exit>((resolve) => {
    $.spawn = (() => {
      try {
        child = spawn(program, args, options);
      } catch (error) {
        resolve({ error });
        throw error;
      }
      child.on("error", (error) => resolve({ error }));
      return child.on("exit", (code, signal) => resolve(signal ? { signal } : { code: code ?? 1 }));
    }) as typeof spawn;
    void withoutFolder(() => $`program`);
  });
  return { child, exited };
}

/**
 * The descriptors that a program is told of in the script's own words, as in `script <(ls)`. Node keeps those below 16
 * from its children unless they are asked for, and zsh's are among them.
 */
export function descriptorsHandedOn(words: readonly string[], scriptArgs: readonly string[]): number[] {
  return words.flatMap((word) => {
    const [name, fd] = /\/(?:dev|proc\/self)\/fd\/([3-9]|1[0-5])$/.exec(word) ?? [];
    return name && scriptArgs.some((arg) => arg.endsWith(name)) && fs.existsSync(name) ? [Number(fd)] : [];
  });
}
