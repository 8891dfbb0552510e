// Built-ins for input, output, files and jobs.

import { REPLACES_FILE } from "../../shared/builtin.ts";
import { group, internal, WRITES_OUTPUT } from "./declare.ts";

/** The shell finds the environment, the home folder and its settings among the globals. */
const SHELL = { reflects: "as a side effect" } as const;
const RUNS_COMMAND = { ...SHELL, effect: "async", checkpoints: "signals" } as const;

export const SYSTEM = [
  group("Input, output and files", {
    "echo x...": {
      ...WRITES_OUTPUT,
      runs: "echo",
      doc: "Prints the display forms with nothing between, and a newline.",
      example: ['(echo "a" ("b" 1))', 'a("b" 1)'],
    },
    "print x...": { ...WRITES_OUTPUT, runs: "print", doc: "As `echo`, without the newline." },
    "echo-err x...": { ...WRITES_OUTPUT, runs: "echoError", doc: "As `echo`, on standard error." },
    "input prompt?": {
      runs: "input",
      effect: "async",
      doc: "Prints the prompt, and gives the next line of standard input; `false` at its end.",
    },
    "read-to-string path": { runs: "readToString", effect: "async", aliases: ["read-file"], doc: "The file's text." },
    "write-to-file path text": {
      ...REPLACES_FILE,
      runs: "writeToFile",
      touchesSystem: true,
      aliases: ["write-file"],
      doc: "Replaces the file's text, or creates the file.",
    },
    "append-file path text": {
      runs: "appendToFile",
      blocks: true,
      touchesSystem: true,
      doc: "Adds to the file's text, or creates the file.",
    },
    "exists? path": {
      runs: "exists",
      blocks: true,
      touchesSystem: true,
      predicate: true,
      doc: "Whether there is such a file or folder.",
    },
    "delete-file path": {
      runs: "deleteFile",
      blocks: true,
      touchesSystem: true,
      doc: "Removes a file, which must exist.",
    },
    "glob pattern": {
      runs: "glob",
      touchesSystem: true,
      doc: "The matching paths, sorted. `*` and `?` match within one part of a path, but not a leading dot.",
    },
  }),
  group("Shell", {
    jobs: {
      ...SHELL,
      runs: "listJobs",
      aliases: ["j"],
      doc: "The jobs that `fg` has not collected, oldest first, each as `(number text)`.",
    },
    "fg number?": {
      ...RUNS_COMMAND,
      runs: "collectJob",
      doc: "Waits for that job, or for the newest, forgets it and gives its status.",
    },
    "kill-job number": {
      ...SHELL,
      runs: "killJob",
      doc: "Sends SIGTERM to the job's programs. It still has to be collected.",
    },
    "last-status": {
      ...SHELL,
      runs: "lastStatus",
      doc: "The status of the latest program, pipe or job that was waited for; at first 0.",
    },
    pwd: { ...SHELL, runs: "pwd", doc: "The working folder's absolute path." },
    "add-path folder": { ...SHELL, runs: "addPath", doc: "Adds a folder at the end of the global `PATH`." },
    "%word name": internal({ ...SHELL, runs: "word", effect: "pure" }),
    "%local-word name value": internal({ ...SHELL, runs: "localWord", effect: "pure" }),
    "%arguments words": internal({ runs: "argumentsOf", effect: "pure" }),
    "%to-file slot mode path": internal({ runs: "toFile" }),
    "%from-text text": internal({ runs: "fromText" }),
    "%run who command": internal({ ...RUNS_COMMAND, runs: "runCommand" }),
    "%load words": internal({ ...RUNS_COMMAND, runs: "load" }),
    "%capture command": internal({ ...RUNS_COMMAND, runs: "loadToString" }),
    "%start command": internal({ ...RUNS_COMMAND, runs: "startJob" }),
    "%change-folder folder": internal({ ...SHELL, runs: "cd" }),
    "%cd folder?": internal({
      source: "(lambda (folder) (%change-folder folder) (if (set? CFG_FLESH_CD_CB) (CFG_FLESH_CD_CB)) ())",
    }),
  }),
];
