// Built-ins that run command lines.

import { group, internal } from "./declare.ts";

/** A command may keep running in the background, and must be stopped if the script is. */
const RUNS_COMMAND = { effect: "async", checkpoints: "cleanup" } as const;

export const SHELL = group("The shell", {
  "sh piece...": {
    ...RUNS_COMMAND,
    runs: "sh",
    doc: "Joins the texts with spaces and runs them as a command line. Gives the last status, or the process id after `&`. With a keyword such as `:>` or `:<` it does not wait, and gives a vector of the process id and a handle for each keyword.",
    example: ['(prn (sh "echo hello | tr a-z A-Z"))', "HELLO\n0"],
  },
  "$sh piece...": {
    ...RUNS_COMMAND,
    runs: "captureSh",
    doc: "As `sh`, but gives standard output as a string, its lines trimmed and joined with spaces.",
    example: ['(prn ($sh "echo a; echo b"))', "a b"],
  },
  "%words value": internal({ runs: "literalWords", effect: "pure" }),
  "cd path?": {
    runs: "changeDirectory",
    touchesSystem: true,
    doc: "Changes directory as the shell's `cd` does. Gives true, or nil after a message on standard error.",
  },
  "glob pattern...": {
    runs: "globPaths",
    touchesSystem: true,
    doc: "A vector of the paths that match, as in the shell. A pattern that matches nothing gives itself.",
  },
});
