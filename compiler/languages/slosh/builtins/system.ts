// Built-ins for the environment, the process and debugging.

import { constant, group, WRITES_OUTPUT } from "./declare.ts";

const EXTERNAL_VARIABLE = { variable: true, touchesSystem: true, effect: "pure" } as const;

export const SYSTEM = group("System", {
  "env name": { runs: "variable", touchesSystem: true, doc: "An environment variable; nil if it is not set." },
  "set-env name value": { runs: "setVariable", touchesSystem: true, doc: "Sets an environment variable." },
  "unset-env name": { runs: "unsetVariable", touchesSystem: true, doc: "Removes an environment variable." },
  "sleep ms": { runs: "sleepFor", effect: "async", doc: "Waits for some milliseconds." },
  platform: { runs: "platform", effect: "pure", touchesSystem: true, doc: "The system, such as `:linux` or `:macos`." },
  version: { runs: "version", effect: "pure", doc: "The version of Deli, as a string." },
  "identity x": { source: "(fn (x) x)", doc: "`x` itself." },
  "load-rc name?": {
    runs: "loadConfiguration",
    effect: "async",
    compiles: true,
    doc: "Resets `*load-path*`, and runs a file of `~/.config/slosh`: `init.slosh`, if there is one, unless another is named.",
  },
  // Only code that is compiled at run time records its call stack.
  "dump-stack": {
    runs: "dumpStack",
    compiles: true,
    doc: "Prints the places of the calls in progress, innermost first.",
  },
  "dump-regs": {
    ...WRITES_OUTPUT,
    runs: "dumpRegisters",
    aliases: ["dump-regs-raw"],
    doc: "Prints a note that there are no registers to show.",
  },
  "sizeof-value": { source: "(fn () 8)", doc: "8, the size in bytes of the original's values." },
  "sizeof-heap-object": { source: "(fn () 16)", doc: "16, the size in bytes of the original's objects." },
  "*args*": { ...EXTERNAL_VARIABLE, runs: "scriptArguments", doc: "A vector of the script's path and its arguments." },
  "*run-script*": { ...EXTERNAL_VARIABLE, runs: "scriptPath", doc: "The script's path, as it was given." },
  "*shell-exe*": {
    ...EXTERNAL_VARIABLE,
    runs: "executablePath",
    doc: "The absolute path by which `deli`, or the compiled file, was started, which may be a link. In an embedded script it is the host's main file, or Node if there is none.",
  },
  "*load-path*": {
    ...EXTERNAL_VARIABLE,
    runs: "firstLoadPath",
    doc: "A vector of the folders in which `load` and `run-script` look; at first `~/.config/slosh`.",
  },
  "*ns*": {
    ...EXTERNAL_VARIABLE,
    touchesSystem: false,
    runs: "rootNamespace",
    doc: "The symbol that `ns` last switched to; at first `ROOT`.",
  },
  "*last-status*": constant(0, "The status of the last command line typed at the prompt; 0 in a script."),
  "*last-command*": constant("", "The last command line typed at the prompt; empty in a script."),
  "*uid*": { ...EXTERNAL_VARIABLE, runs: "userId", doc: "The user's id." },
  "*euid*": { ...EXTERNAL_VARIABLE, runs: "effectiveUserId", doc: "The effective user's id." },
});
