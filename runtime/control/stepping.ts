// Stepping through a script, for `deli -i FILE`.

import { hideCredentialsInSource } from "../core/errors/credentials.ts";
import { lineAt, positionOf, type Site } from "../core/errors/errors.ts";
import { readLine } from "../streams/reading.ts";
import { writeDiagnostic } from "../streams/writing.ts";
import { current } from "../tasks/task.ts";

/** Shows the line that is about to run, and waits for Enter. At the end of the input the script just goes on. */
export async function step(at: Site): Promise<void> {
  const { listing } = current.run;
  const { file, line } = positionOf(at, listing);
  const [input] = current.root.stdio;
  writeDiagnostic(`${file}:${line}> ${hideCredentialsInSource(lineAt(at, listing)!.trim())}`);
  const answer = await readLine(input, at);
  if (answer === null || input.channel.kind !== "terminal") writeDiagnostic("\n");
}
