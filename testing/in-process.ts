// Running a script inside the test's own process, on a host of the test's choice.

import * as fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { compileScript } from "../compiler/compile.ts";
import { readSourceFile } from "../compiler/driver/system/files.ts";
import { formatDiagnostic } from "../compiler/source/diagnostics.ts";
import { FRAGMENT_PARAMETERS } from "../runtime/core/fragments.ts";
import type { MainOptions } from "../runtime/interop/embedding.ts";
import type { Host, Terminal } from "../runtime/platform/host.ts";
import { SystemDescriptor } from "../runtime/platform/real/descriptors.ts";
import { memoryHost } from "./compiling.ts";
import { ROOT, type Ended, type RunOptions, type Sandbox } from "./sandbox.ts";

/** Loads the built runtime by the names that generated code uses. */
const require = createRequire(join(ROOT, "package.json"));

interface Options extends Omit<RunOptions, "cwd"> {
  args?: string[];
  host?: Partial<Host>;
}

/** Runs a script of the sandbox as `deli run` would, but embedded: it has no signals and no process of its own. */
export async function runInProcess(box: Sandbox, name: string, options: Options = {}): Promise<Omit<Ended, "signal">> {
  const env = { ...box.env, ...options.env };
  const script = { name, path: box.path(name), content: fs.readFileSync(box.path(name)) };
  const host = {
    ...memoryHost(),
    cwd: box.work,
    variable: (key) => env[key],
    readFile: readSourceFile,
    configured: true,
  };
  const { output, diagnostics } = await compileScript(script, { host, asFragment: true });
  if (!output) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    return { status: 1, stdout: "", stderr: errors.map((error) => formatDiagnostic(error, false)).join("") };
  }

  const start = loadFragment(output.code);
  const { fds, readOutput } = box.openStreams(options.input);
  try {
    const hostOfRun = { terminal: terminalOn(fds), ...options.host };
    return { status: await start(options.args ?? [], { cwd: box.work, env }, hostOfRun), ...readOutput() };
  } finally {
    fds.forEach((fd) => fs.closeSync(fd));
  }
}

type Start = (args: string[], options: MainOptions, host: Partial<Host>) => Promise<number>;

/** Takes code that was compiled `asFragment`. Each call of the result runs it afresh, and gives its status. */
export function loadFragment(code: string): Start {
  const [main, listing] = new Function(...FRAGMENT_PARAMETERS, code)(require);
  return (args, options, host) => require("deli-shell/runtime").runEmbedded(main, listing, args, options, host);
}

class StandardDescriptor extends SystemDescriptor {
  override close(): void {}
}

function terminalOn(fds: number[]): Terminal {
  return { descriptor: (number) => (number < fds.length ? new StandardDescriptor(fds[number]) : undefined) };
}
