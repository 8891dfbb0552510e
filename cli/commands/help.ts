// The text of `--help`, for the command as a whole and for each subcommand.

import { LANGUAGES } from "../../compiler/source/languages.ts";

const LANG = `--lang NAME        ${LANGUAGES.map(({ name }) => name).join(", ")} (default: by the extension or the #! line)`;

const HELP: Record<string, string> = {
  run: `Usage: deli run [options] FILE [ARGS...]
       deli run [options] -c TEXT [ARGS...]

Compiles a script and runs it. Every word after FILE is the script's, and FILE may be - for standard input.

Options:
  -c TEXT            run TEXT as the script
  -i                 step: show each line of a Delish script, and wait for Enter
  -d, --trace        print each command, with its place, on standard error
  ${LANG}
`,
  compile: `Usage: deli compile FILE [options]

Makes one .mjs file that needs only Node.

Options:
  -o, --output OUT   where to write it; - is standard output (default: beside FILE)
  --sourcemap WHERE  inline, external or none (default: inline)
  --minify           make it smaller
  --watch            compile again whenever a file changes
  --kind KIND        program, module or main; the last two are for JavaScript to import (default: program)
  --no-bundle        leave the imports of deli-shell/runtime and of other JavaScript
  --emit ir          print the compiler's intermediate form instead
  ${LANG}
`,
  check: `Usage: deli check [options] FILE_OR_FOLDER...

Reports the errors and warnings of scripts, and runs nothing.

Options:
  --json             print them on standard output, as a JSON array
  --strict           fail if there are warnings too
  ${LANG}
`,
  repl: `Usage: deli repl [options]

The interactive shell. Type :help in it for its commands and keys.

Options:
  -c LINE            run LINE as if it had been typed, and leave
  ${LANG.replace(/\(default.*/, "(default: delish)")}
`,
  doc: `Usage: deli doc [options] [NAME]

Lists the built-in functions, or explains those that NAME means: a function, a member or a type.

Options:
  ${LANG.replace(/\(default.*/, "(default: delish)")}
`,
  lsp: `Usage: deli lsp [options]

Runs the language server, which an editor talks to on standard input and output.

Options:
  --stdio            accepted, since many editors pass it
  ${LANG}
`,
};

const OVERVIEW = `Deli compiles shell scripts with real values to JavaScript.

Usage: deli FILE [ARGS...]       run a script, as \`deli run\` does
       deli COMMAND [options]

Commands:
  run      compile a script and run it
  compile  make one .mjs file that needs only Node
  check    report mistakes, and run nothing (also -p)
  repl     the interactive shell (also -i, or no command on a terminal)
  doc      show the built-in functions
  lsp      run the language server, for an editor

Options:
  -c TEXT      run TEXT as the script
  -d, --trace  print each command before it runs
  -h, --help   show this help, or after a command its own
  --version    show the version
`;

export function helpFor(command: string = ""): string {
  const name = command === "-p" ? "check" : command;
  return Object.hasOwn(HELP, name) ? HELP[name] : OVERVIEW;
}
