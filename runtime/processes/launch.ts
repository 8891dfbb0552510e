// Running one program, with zx. It is given the program's folder, environment, descriptors and abort signal, and its
// `ProcessPromise` supplies the status. What zx does badly for a shell stays ours:
//
// - `$` runs `bash -c`, which needs bash, reads `BASH_ENV` and takes three times as long as a bare spawn. Our `spawn`
//   starts the argument list directly, through the run's host.
// - It keeps every chunk of output, and decodes each alone. It gets descriptors, and `streams/` reads and decodes.
// - Its `pipe` copies through Node's sockets, on which a child cannot open /dev/stdin. `pipeline.ts` uses real pipes.
// - Its `kill` needs `ps` and never escalates. `termination.ts` does both.

import type * as Zx from "zx/core";
import type { Processes, SpawnOptions } from "../platform/host.ts";
import { writeDiagnostic } from "../streams/writing.ts";
import type { Exit, Launched } from "../tasks/jobs/job-group.ts";
import { quoteWord } from "./command.ts";
import { loadZx } from "./zx.ts";

/** Loaded for the first command. It holds nothing of a run, since each call passes its own options. */
let zx: typeof Zx | undefined;

/** zx takes its defaults from `ZX_*` variables, which must have no say in a script. */
const NEUTRAL_OPTIONS: Partial<Zx.Options> = {
  shell: true,
  prefix: "",
  postfix: "",
  preferLocal: false,
  timeout: undefined,
  verbose: false,
  // For a detached program, aborting would have zx signal its whole group, and so the program twice.
  detached: false,
};

export type LaunchOptions = Omit<SpawnOptions, "signal"> & { abort: AbortController };

export function launch(host: Processes, words: readonly string[], options: LaunchOptions): Launched {
  const { $ } = (zx ??= loadZx());
  const { cwd, env, stdio, detached, abort } = options;
  // zx passes the command as one line for a shell, and we want its words.
  const spawn = (_line: string, _args: unknown, given: SpawnOptions): unknown =>
    host.spawn(words[0], words.slice(1), { ...given, detached });
  const program = $({
    ...NEUTRAL_OPTIONS,
    cwd,
    env,
    stdio: stdio as Zx.Options["stdio"],
    ac: abort,
    spawn: spawn as Zx.Options["spawn"],
    quote: quoteWord,
    nothrow: true,
  })`${words}`;
  const { pid } = program;
  const toExit = ({ exitCode, signal, cause }: Zx.ProcessOutput): Exit =>
    pid === undefined ? { error: cause } : signal ? { signal } : { code: exitCode ?? 1 };
  return { pid, exited: program.then(toExit) };
}

/**
 * Shows a line of `--trace` through zx's log. The entries that `$` itself logs would not do: they come one program at a
 * time and after its start, whereas a trace shows the whole pipeline before any of its output.
 */
export function trace(line: string): void {
  const { log } = (zx ??= loadZx());
  log.output = { write: writeDiagnostic } as NodeJS.WriteStream;
  log({ kind: "custom", data: `${line}\n`, verbose: true });
}
