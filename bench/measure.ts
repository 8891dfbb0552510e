// Timing whole processes. Rivals are run in turn, round after round, so that a busy moment hits them alike.

import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { spawn as spawnOnTerminal } from "@lydell/node-pty";

export interface Contestant {
  command: string[];
  /** A file for its standard input. */
  input?: string;
  env?: Record<string, string>;
}

export interface Measured {
  /** The median, in milliseconds. */
  time: number;
  /** The last line that it printed. */
  answer: string;
}

/** Node reads that file at every start, which is no part of what is being compared. */
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function runOnce({ command: [program, ...args], input, env }: Contestant): Measured & { errors: string } {
  const stdin = input === undefined ? "ignore" : openSync(input, "r");
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    stdio: [stdin, "pipe", "pipe"],
    env: { ...ENV, ...env },
    encoding: "utf8",
  });
  const time = performance.now() - start;
  if (typeof stdin === "number") closeSync(stdin);
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} failed:\n${stderr}`);
  return { time, answer: stdout.trim().split("\n").at(-1)!.trim(), errors: stderr };
}

export function race(contestants: Contestant[], rounds: number): Measured[] {
  const runs = Array.from({ length: rounds }, () => contestants.map(runOnce));
  return contestants.map((_, index) => {
    const time = median(runs.map((round) => round[index].time));
    return { time, answer: runs[0][index].answer };
  });
}

export function median(values: number[]): number {
  return values.toSorted((one, other) => one - other)[values.length >> 1];
}

/** A line editor asks for this as it shows its prompt. */
const BRACKETED_PASTE = "\x1b[?2004h";

/** The milliseconds until a program on a terminal prompts, or ends without doing so. */
export function untilPrompt({ command: [program, ...args], env }: Contestant): Promise<number> {
  const variables = Object.entries({ ...ENV, ...env }).filter(([, value]) => value !== undefined);
  const start = performance.now();
  const terminal = spawnOnTerminal(program, args, { env: Object.fromEntries(variables) });
  let time: number | undefined;
  terminal.onData((text) => {
    if (time !== undefined || !text.includes(BRACKETED_PASTE)) return;
    time = performance.now() - start;
    terminal.write("\x04");
  });
  return new Promise((resolve, reject) =>
    terminal.onExit(({ exitCode }) =>
      exitCode === 0 ? resolve(time ?? performance.now() - start) : reject(new Error(`${args.join(" ")} failed`)),
    ),
  );
}

const REPORT_PEAK = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

/** The peak memory of a Node process, in megabytes, from a run of its own. */
export function peakOf({ command: [node, ...args], ...rest }: Contestant): number {
  return (
    Number(
      runOnce({ ...rest, command: [node, "--import", REPORT_PEAK, ...args] })
        .errors.trim()
        .split("\n")
        .at(-1),
    ) / 1024
  );
}

export function agree(name: string, answers: string[]): void {
  if (new Set(answers).size > 1) throw new Error(`${name}: the outputs differ: ${answers.join(" | ")}`);
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printTable(title: string, headings: string[], rows: (string | number | undefined)[][]): void {
  const show = (cell: string | number | undefined): string =>
    typeof cell === "number" ? cell.toFixed(cell < 10 ? 2 : cell < 100 ? 1 : 0) : (cell ?? "");
  const lines = [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.map(show).join(" | ")} |`);
  console.log(`\n${title}\n\n${lines.join("\n")}`);
}
