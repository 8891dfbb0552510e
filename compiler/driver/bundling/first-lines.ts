// The lines that make `deli` and a compiled script executable. They are a shell script, and to JavaScript a comment.
//
// Node looks for `--env-file` even among a script's arguments, unless it is started as `node -- FILE`. A `#!` line cannot
// say that, since BusyBox's `env` has no `-S`. So `sh` starts Node, after two steps of its own:
//
// - Node would put /dev/null in place of a closed standard output, and the script would never know. It gets one that
//   cannot be written instead.
// - dash and BusyBox's ash drop the variables whose names they could not use, such as `a.b`, and any shell resets a
//   few. Those are saved in one variable, a line each, for `runtime/platform/system/start-up.ts`. macOS has no /proc, but its `sh` keeps
//   such names.

const SAVE_VARIABLES = String.raw`tr '\n\0' '\36\n' </proc/$$/environ | sed -E '/^(IFS|OPTIND|PPID|PS1)=/b;/^[A-Za-z_][A-Za-z0-9_]*=/d'`;

export const FIRST_LINES = [
  "#!/bin/sh",
  `":" //; { true 9>&1; } 2>/dev/null || exec 1</dev/null`,
  `":" //; export DELI_SAVED_ENV="$(exec 2>/dev/null; export PATH=/usr/bin:/bin LC_ALL=C; ${SAVE_VARIABLES})"`,
  `":" //; exec node -- "$0" "$@"`,
  // Otherwise a parenthesis on the next line would call the string.
  ";",
].join("\n");
