// Errors at run time. Generated code passes a site, the source location of the call, to whatever can fail. So an error
// can point into the script without a JavaScript stack or a source map.

import { escapeRawBytes } from "../text/raw-bytes.ts";
import { hideCredentials, hideCredentialsInSource } from "./credentials.ts";
import { formatPosition, formatReport, type SourcePosition } from "./report.ts";
import { codeOf, reasonOf } from "./system-errors.ts";

/** `"LINE:COLUMN"` in the main file, `"FILE:LINE:COLUMN"` in another, and `""` for none. */
export type Site = string;

/** What a compiled script keeps of its source. */
export interface Listing {
  file: string;
  /** The source lines that hold a site. The key is the site without its column. */
  lines: Record<string, string>;
  /** What a report says in place of "error", by the kind of error. */
  labels?: Record<string, string>;
}

export interface FailureDetails {
  exit?: number;
  /** The name of the system's error, such as `ENOENT`. */
  code?: string;
  /** What sort of error it is, for a language that tells them apart. */
  kind?: string;
  /** What its report says in place of "error", if the kind does not decide that. */
  label?: string;
  /** What the script raised, in a language whose errors carry a value. */
  data?: unknown;
  hint?: string;
  /** Lines that explain the failure, such as the end of a quiet command's standard error. */
  output?: string[];
  cause?: unknown;
  /** If it ends the script it is not reported, being the likely result of `script | head`. */
  silent?: boolean;
}

const MAX_CALLS_SHOWN = 16;
const ENGINE_LIMITS = /^(?:Invalid (?:string|array) length|Map maximum size|Maximum BigInt size)/;

/** An error that a script can catch. */
export class Failure extends Error {
  readonly type = "Failure";
  /** Set once it has left its own run. Until then its sites refer to the listing of the current one. */
  listing: Listing | undefined;
  /** The sites of the calls that the failure has left so far, innermost first. */
  readonly calls: Site[] = [];

  constructor(
    message: string,
    public site: Site,
    readonly details: FailureDetails = {},
  ) {
    super(message);
  }

  get exit(): number {
    return this.details.exit ?? 1;
  }

  override toString(): string {
    return this.message;
  }
}

/** Unwinds a task, running its clean-up. Scripts cannot catch it. */
export class Cancellation {
  /** The script itself stops a job or a command, as SIGTERM would. */
  static kill(): Cancellation {
    return new Cancellation("kill", 143);
  }

  constructor(
    readonly cause: "exit" | "signal" | "closed pipe" | "kill",
    readonly status: number,
    readonly signal?: NodeJS.Signals,
    /** Where the script said `exit`. */
    readonly site: Site = "",
  ) {}
}

/** The source line that a site is on. */
export function lineAt(site: Site, { lines }: Listing): string | undefined {
  return lines[site.slice(0, site.lastIndexOf(":"))];
}

export function positionOf(site: Site, listing: Listing): SourcePosition {
  const [, file = listing.file, line = 0, column = 0] = /^(?:(.*):)?(\d+):(\d+)$/s.exec(site) ?? [];
  return { file, line: Number(line), column: Number(column) };
}

export function raise(message: string, at: Site, hint?: string): never {
  throw new Failure(message, at, { hint });
}

/** Checks a read of a variable that may not have been assigned. */
export function assigned<T>(value: T | undefined, name: string, at: Site): T {
  return value === undefined ? raise(`${name} has not been assigned yet`, at) : value;
}

/** What a script's `catch` receives. A cancellation is thrown on. */
export function caught(error: unknown, at: Site): Failure {
  if (error instanceof Cancellation) throw error;
  return toFailure(error, at);
}

/** Notes that an error is leaving a function that was called from `at`. */
export function calledFrom(error: unknown, at: Site): Failure | Cancellation {
  if (error instanceof Cancellation) return error;
  const failure = toFailure(error, at);
  if (failure.site === "") failure.site = at;
  else if (at !== "" && (failure.site !== at || failure.calls.length > 0)) failure.calls.push(at);
  return failure;
}

export function toFailure(error: unknown, at: Site): Failure {
  if (error instanceof Failure) return error;
  const message = error instanceof Error ? error.message : String(error);
  if (isOverflow(error)) return tooDeep(at, error);
  if (error instanceof RangeError && ENGINE_LIMITS.test(message)) {
    return new Failure("a value has grown larger than Node can hold", at, { kind: "size", cause: error });
  }
  return new Failure(message, at, { code: codeOf(error), cause: error });
}

export function isOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** Rethrows an error. One that has no site, as the engine's own do not, gets this one. */
export function rethrowAt(error: unknown, at: Site): never {
  const failure = caught(error, at);
  failure.site ||= at;
  throw failure;
}

export function tooDeep(at: Site, cause?: unknown): Failure {
  const hint = "look for a function that calls itself without end, or for data that contains itself";
  return new Failure("the calls are nested too deeply", at, { kind: "overflow", hint, cause });
}

/** The failure of a system call that was made in order to do `action`, such as "read ./a.txt". */
export function systemFailure(action: string, error: unknown, at: Site): Failure | Cancellation {
  if (error instanceof Failure || error instanceof Cancellation) return error;
  if (isOverflow(error)) return tooDeep(at, error);
  const message = escapeRawBytes(`cannot ${action}: ${reasonOf(error)}`);
  return new Failure(message, at, { code: codeOf(error), cause: error });
}

export function formatFailure(failure: Failure, listing: Listing, colour: boolean, withStack: boolean): string {
  const { site, details } = failure;
  const notes = (details.output ?? []).map((line) => `> ${line}`);
  if (details.hint) notes.push(`hint: ${details.hint}`);
  notes.push(...describeCalls(failure, listing));
  if (withStack) notes.push(String((details.cause as Error | undefined)?.stack ?? failure.stack));
  const source = lineAt(site, listing);
  return formatReport(
    {
      ...positionOf(site, listing),
      severity: "error",
      label: details.label ?? listing.labels?.[details.kind ?? ""],
      message: hideCredentials(escapeRawBytes(failure.message)),
      source: source && hideCredentialsInSource(source),
      notes: notes.map(hideCredentials),
    },
    colour,
  );
}

function describeCalls({ calls }: Failure, listing: Listing): string[] {
  const lines: string[] = [];
  for (let first = 0, next = 0; first < calls.length; first = next) {
    while (calls[next] === calls[first]) next++;
    const times = next - first > 1 ? ` (${next - first} times)` : "";
    lines.push(`called from ${formatPosition(positionOf(calls[first], listing))}${times}`);
  }
  const hidden = lines.length - MAX_CALLS_SHOWN;
  if (hidden > 1) lines.splice(MAX_CALLS_SHOWN / 2, hidden, `… and ${hidden} more calls`);
  return lines;
}
