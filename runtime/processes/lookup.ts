// Finding programs, and explaining how they ended.

import type { SystemPath } from "../files/stats.ts";
import { codeOf, fs, reasonOf } from "../platform/node.ts";
import { getEnv } from "../tasks/context/environment.ts";
import { current, type TaskContext } from "../tasks/task.ts";
import { locate } from "../tasks/context/working-folder.ts";
import type { StageEnd } from "./command.ts";
import type { Exit } from "./launch.ts";

const SHELL_BUILTINS = /^(?:cd|export|source|\.|set|unset|alias|exit|eval|exec|ulimit|umask|read|pushd|popd|trap)$/;

const TOO_LONG =
  "the system limits arguments and the environment: run it on fewer at a time, or use its standard input";

function isExecutable(file: SystemPath): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function search(program: string, path: string | undefined, where: TaskContext): string | undefined {
  const folders = (path ?? "/usr/bin:/bin")
    .split(":")
    .map((folder) => folder.replace(/\/$/, "") || (folder ? "" : "."));
  const candidates = program.includes("/") ? [program] : folders.map((folder) => `${folder}/${program}`);
  return candidates.find((candidate) => isExecutable(locate(candidate, where)));
}

/** Where the program that a command would start is. */
export function findProgram(program: string): string | undefined {
  return program.includes("\0") ? undefined : search(program, getEnv("PATH"), current);
}

/** The program that sets resource limits for another, which Node cannot do. Not every system has it. */
export function findLimiter(): string | undefined {
  return ["/usr/bin/prlimit", "/bin/prlimit"].find(isExecutable);
}

/** The words that start a program under the task's resource limits. One that is missing is left to fail as usual. */
export function underLimits(words: readonly string[], path: string | undefined, where: TaskContext): readonly string[] {
  const { limits } = where.env;
  const limiter = limits && search(words[0], path, where) && findLimiter();
  if (!limiter) return words;
  return [limiter, ...Array.from(limits, ([name, { soft, hard }]) => `--${name}=${soft}:${hard}`), "--", ...words];
}

export function interpretExit(exit: Exit, program: string, path: string | undefined, where: TaskContext): StageEnd {
  if ("code" in exit) return { status: exit.code };
  if ("signal" in exit) {
    const number = process.getBuiltinModule("node:os").constants.signals[exit.signal];
    return { status: 128 + number, signal: exit.signal };
  }
  if (program !== "" && codeOf(exit.error) !== "ENOENT" && codeOf(exit.error) !== "ENOTDIR") {
    const hint = codeOf(exit.error) === "E2BIG" ? TOO_LONG : undefined;
    return { status: 126, what: `could not be started: ${reasonOf(exit.error)}`, hint };
  }
  if (search(program, path, where)) {
    const hint = "check its #! line, and that the line does not end in a carriage return";
    return { status: 126, what: "could not be started: its interpreter was not found", hint };
  }
  const what = `could not be started: the program was not found${program.includes("/") ? "" : " in PATH"}`;
  return { status: 127, what, hint: missingProgramHint(program, where) };
}

function missingProgramHint(program: string, where: TaskContext): string | undefined {
  if (SHELL_BUILTINS.test(program)) return `\`${program}\` is part of a shell, not a program`;
  if (/\s/.test(program)) return "a value is never split into words: give the program and its arguments separately";
  if (isExecutable(locate(program, where))) return `to run the file in this folder, write ./${program}`;
}
