// Dispatches to a command. Only the code that runs a cached script is loaded eagerly.

import { runCommand } from "./commands/run.ts";
import { VERSION } from "../compiler/driver/system/installation.ts";
import { UsageError } from "../compiler/driver/usage/error.ts";
import { HelpRequest, isStdinTerminal, writeStdout, writeStderr } from "./shared/output.ts";

type Command = (args: string[]) => Promise<number | void>;

const COMMANDS = new Map<string, () => Promise<Command>>([
  ["run", async () => runCommand],
  ["compile", async () => (await import("./commands/compile.ts")).compileCommand],
  ["check", async () => (await import("./commands/check.ts")).checkCommand],
  ["-p", async () => (await import("./commands/check.ts")).checkCommand],
  ["repl", async () => (await import("./commands/repl.ts")).replCommand],
  ["doc", async () => (await import("./commands/doc.ts")).docCommand],
  ["lsp", async () => (await import("./commands/lsp.ts")).lspCommand],
]);

async function main(args: string[]): Promise<number | void> {
  const [first, ...rest] = args;
  if (first === "--version") return writeStdout(`${VERSION}\n`);
  if (first === undefined && !isStdinTerminal())
    return (writeStderr((await import("./commands/help.ts")).helpFor()), 2);
  const command = COMMANDS.get(first ?? "repl");
  try {
    return await (command ? (await command())(rest) : runCommand(args));
  } catch (error) {
    if (error instanceof HelpRequest) return writeStdout((await import("./commands/help.ts")).helpFor(first));
    if (!(error instanceof UsageError)) throw error;
    writeStderr(`deli: ${error.message}\n${error.hint ?? `Try \`deli ${command ? `${first} ` : ""}--help\`.`}\n`);
    return 2;
  }
}

main(process.argv.slice(2)).then(
  (status) => void (status && (process.exitCode = status)),
  (error: Error) => {
    const detail =
      process.env.DELI_DEBUG === "1" ? error.stack : `${error.message}\nRun again with DELI_DEBUG=1 for details.`;
    writeStderr(`deli: internal error: ${detail}\n`);
    process.exitCode = 1;
  },
);
