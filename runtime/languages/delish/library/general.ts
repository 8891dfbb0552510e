// The functions that belong to no type, and the members of results, jobs and caught errors.

import {
  collectJob,
  exit,
  Failure,
  findProgram,
  hostFiles,
  positionOfFailure,
  raise,
  readLine,
  sleep,
  splitLines,
  statQuietly,
  stderr,
  stdin,
} from "../../../index.ts";
import { waitForJobs, write, type Job, type Site } from "../../../index.ts";
import { asCount, asSeconds } from "../conversions/checks.ts";
import { display } from "../conversions/display.ts";
import { parseJson } from "../json/parse.ts";
import { exitStatus } from "../statements/statements.ts";
import { isTrue } from "../conversions/truth.ts";
import { List } from "../values/list.ts";
import type { Result } from "../values/outside.ts";
import { findCode, Path, type Code } from "../values/simple.ts";
import type { Value } from "../values/value.ts";

export function fail(message: Value, status: Value | undefined, at: Site): never {
  if (message instanceof Failure && status === undefined) throw message;
  const exit = status === undefined ? 1 : asCount(status, 1, "the STATUS of fail", at);
  if (exit > 255) raise(`the STATUS of fail must be at most 255, not ${exit}`, at);
  throw new Failure(display(message, at), at, { exit });
}

export function assert(value: Value, message: Value | undefined, at: Site): null {
  return isTrue(value, at) ? null : raise(message === undefined ? "assertion failed" : display(message, at), at);
}

export function exitWith(status: Value | undefined, at: Site): never {
  exit(exitStatus(status ?? null, at), at);
}

export async function sleepFor(seconds: Value, at: Site): Promise<null> {
  await sleep(asSeconds(seconds, "the SECONDS of sleep", at));
  return null;
}

export async function waitForAll(): Promise<null> {
  await waitForJobs();
  return null;
}

export function prompt(text: string, at: Site): Promise<string | null> {
  write(stderr(), text, at);
  return readLine(stdin(), at);
}

export function which(program: string): Path | null {
  const found = findProgram(program);
  return found === undefined ? null : new Path(found);
}

export function json(text: string, at: Site): Value {
  return parseJson(text, at);
}

/** `url` is the compiled module's, or the source file's if the script runs without being written to a module. */
export function scriptPath(url: string): Path {
  const file = process.getBuiltinModule("node:url").fileURLToPath(url);
  return new Path(statQuietly(hostFiles(), file) ? hostFiles().realPath(file) : file);
}

export function resultOut(result: Result, at: Site): string {
  return result.out(at);
}

export function resultText(result: Result, at: Site): string {
  return result.text(at);
}

export function resultLines(result: Result, at: Site): List {
  return new List(splitLines(result.out(at)));
}

export function resultJson(result: Result, at: Site): Value {
  return parseJson(result.out(at), at, "the command's output");
}

export function resultExit(result: Result): number {
  return result.checkStatus().status;
}

export function resultOk(result: Result): boolean {
  return result.checkStatus().status === 0;
}

export function resultErr(result: Result): string {
  return result.checkStatus().err.toString();
}

export function resultId(result: Result): number | null {
  return result.id;
}

export async function waitForJob(job: Job<Value>): Promise<Value> {
  await collectJob(job);
  // A failed command still has a value: its Result, which throws when its output is read.
  if (job.failure && job.value === undefined) throw job.failure();
  return job.value ?? null;
}

export async function finishJob(job: Job<Value>): Promise<Value> {
  await collectJob(job);
  if (job.failure) throw job.failure();
  return job.value ?? null;
}

export function killJob(job: Job<Value>, signal: Code | undefined): null {
  if (!job.done) job.control.kill((signal?.name ?? "SIGTERM") as NodeJS.Signals);
  return null;
}

export function jobDone(job: Job<Value>): boolean {
  return job.done;
}

export function jobId(job: Job<Value>, at: Site): number | null {
  return job.control.id ? (job.control.id() ?? null) : raise("a block's job has no process id", at);
}

export function failureMessage(failure: Failure): string {
  return failure.message;
}

export function failureExit(failure: Failure): number {
  return failure.exit;
}

export function failureError({ details }: Failure): Code | null {
  return (details.code !== undefined && findCode("Error", details.code)) || null;
}

export function failureFile(failure: Failure): string {
  return positionOfFailure(failure).file;
}

export function failureLine(failure: Failure): number {
  return positionOfFailure(failure).line;
}

export function signalName(signal: Code): string {
  return signal.name;
}
