// The built-ins for folders and the shell, and the names of operating systems.

import { constant } from "../../shared/builtin.ts";
import { computed, family, group } from "./declare.ts";

/** Their usual names in the home folder. */
const USER_FOLDERS = { vids: "Videos", desk: "Desktop", pics: "Pictures", docs: "Documents", down: "Downloads" };

const SYSTEMS =
  "alpine amazon android arch centos debian endeavouros fedora linux macos manjaro mint opensuse oraclelinux redhat " +
  "redhatenterprise redox solus suse ubuntu unix unknown windows";

export const FOLDERS = group("Folders", {
  "cd folder?": {
    runs: "enterFolder",
    scope: "binds",
    special: "spelled",
    doc: "Binds `CWD` to the real path of a folder, or of the home folder. The argument is taken as spelled, not evaluated.",
    example: ["cd' /; print(CWD)", "/"],
  },
  "cd-eval folder": { runs: "enterFolder", scope: "binds", doc: "As `cd`, to the text of a value." },
  back: { runs: "enterFolder", scope: "binds", given: "..", doc: "`cd' ..`." },
  pwd: { runs: "printFolder", scope: "reads", checkpoints: "flushing", aliases: ["cwd"], doc: "Prints `CWD`." },
  "exists place": {
    runs: "exists",
    blocks: true,
    scope: "reads",
    predicate: true,
    doc: "Whether it exists, following links.",
  },
  "absolute place": {
    runs: "absolute",
    scope: "reads",
    doc: "The real path if it exists, or else the absolute path without `.` and `..`.",
  },
  ROOT: computed("path", "The path `/`.", "/"),
  HOME: computed("userFolder", "The path of the home folder.", ""),
  ...family(USER_FOLDERS, (name, usual) => [
    name.toUpperCase(),
    computed("userFolder", `The path that \`user-dirs.dirs\` has for \`~/${usual}\`, or else that one.`, usual),
  ]),
  ...family({ home: "", ...USER_FOLDERS }, (name, given) => [
    name,
    {
      runs: "enterUserFolder",
      scope: "binds",
      given,
      doc: `Binds \`CWD\` to \`${name.toUpperCase()}\`, whether or not it exists.`,
    },
  ]),
});

export const SHELL = group("The shell", {
  clear: {
    runs: "clearScreen",
    scope: "reads",
    effect: "async",
    checkpoints: "signals",
    aliases: ["cls"],
    doc: "Runs the program `clear`.",
  },
  "sleep seconds": { runs: "sleepFor", effect: "async", doc: "Pauses for the absolute value of a number." },
  "exit status?": {
    runs: "quit",
    aliases: ["quit"],
    doc: "Ends the script with an integer status, or 0. `is-err` does not catch it.",
  },
  "prompt x": { runs: "prompt", effect: "pure", doc: 'The text of `x`, then `"> "`.' },
  "incomplete-prompt x": {
    runs: "incompletePrompt",
    effect: "pure",
    doc: 'A space for each character of the text of `x`, then `"> "`.',
  },
  "report x": {
    runs: "reportValue",
    checkpoints: "flushing",
    doc: 'Prints `" => "` and the text of `x`, or `error: ` and the message of an error value.',
  },
});

export const SYSTEM_NAMES = group(
  "System names",
  Object.fromEntries(SYSTEMS.split(" ").map((name) => [name, constant(name, `The string \`"${name}"\`.`)])),
);
