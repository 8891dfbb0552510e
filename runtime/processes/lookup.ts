// Finding programs, and explaining how they ended.

import { codeOf, reasonOf } from "../core/errors/system-errors.ts";
import { fileFlags } from "../platform/node.ts";
import { systemSignalNumber } from "../platform/system/machine.ts";
import { getEnv } from "../tasks/context/environment.ts";
import { systemPath } from "../tasks/context/working-folder.ts";
import { hostFiles } from "../tasks/host.ts";
import type { Exit } from "../tasks/jobs/job-group.ts";
import { current, type TaskContext } from "../tasks/task.ts";
import type { StageEnd } from "./command.ts";

const SHELL_BUILTINS = /^(?:cd|export|source|\.|set|unset|alias|exit|eval|exec|ulimit|umask|read|pushd|popd|trap)$/;

const TOO_LONG_HINT =
  "the system limits arguments and the environment: run it on fewer at a time, or use its standard input";

function isExecutable(path: string, task: TaskContext): boolean {
  const [fs, file] = [hostFiles(task.run), systemPath(path, task)];
  try {
    fs.access(file, fileFlags.X_OK);
    return fs.stat(file).isFile();
  } catch {
    return false;
  }
}

/** `path` is the value of `PATH`. */
function search(program: string, path: string | undefined, task: TaskContext): string | undefined {
  const folders = (path ?? "/usr/bin:/bin")
    .split(":")
    .map((folder) => folder.replace(/\/$/, "") || (folder ? "" : "."));
  const candidates = program.includes("/") ? [program] : folders.map((folder) => `${folder}/${program}`);
  return candidates.find((candidate) => isExecutable(candidate, task));
}

/** The path of the program that a command would start. */
export function findProgram(program: string): string | undefined {
  return program.includes("\0") ? undefined : search(program, getEnv("PATH"), current);
}

/** prlimit(1) sets resource limits for a program, which Node cannot do. Not every system has it. */
export function findPrlimit(task: TaskContext = current): string | undefined {
  return ["/usr/bin/prlimit", "/bin/prlimit"].find((path) => isExecutable(path, task));
}

/** The words that start a program under the task's resource limits. A missing program is left to fail as usual. */
export function underLimits(words: readonly string[], path: string | undefined, task: TaskContext): readonly string[] {
  const { limits } = task.env;
  const prlimit = limits && search(words[0], path, task) && findPrlimit(task);
  if (!prlimit) return words;
  return [prlimit, ...Array.from(limits, ([name, { soft, hard }]) => `--${name}=${soft}:${hard}`), "--", ...words];
}

/** Gives an exit the status that a shell would, and says why a program did not start. */
export function interpretExit(exit: Exit, program: string, path: string | undefined, task: TaskContext): StageEnd {
  if ("code" in exit) return { status: exit.code };
  if ("signal" in exit) return { status: 128 + systemSignalNumber(exit.signal), signal: exit.signal };
  if (program !== "" && codeOf(exit.error) !== "ENOENT" && codeOf(exit.error) !== "ENOTDIR") {
    const hint = codeOf(exit.error) === "E2BIG" ? TOO_LONG_HINT : undefined;
    return { status: 126, problem: `could not be started: ${reasonOf(exit.error)}`, hint };
  }
  if (search(program, path, task)) {
    const hint = "check its #! line, and that the line does not end in a carriage return";
    return { status: 126, problem: "could not be started: its interpreter was not found", hint };
  }
  const problem = `could not be started: the program was not found${program.includes("/") ? "" : " in PATH"}`;
  return { status: 127, problem, hint: missingProgramHint(program, task) };
}

function missingProgramHint(program: string, task: TaskContext): string | undefined {
  if (SHELL_BUILTINS.test(program)) return `\`${program}\` is part of a shell, not a program`;
  if (/\s/.test(program)) return "a value is never split into words: give the program and its arguments separately";
  if (isExecutable(program, task)) return `to run the file in this folder, write ./${program}`;
}
