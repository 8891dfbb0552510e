// The errors of system calls, as Node throws them.

/** The `code` of an error from a system call, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** The system's own words for an error, such as "no such file or directory". */
export function reasonOf(error: unknown): string {
  if (error instanceof ExplainedError) return error.message;
  const code = codeOf(error);
  for (const [name, reason] of process.getBuiltinModule("node:util").getSystemErrorMap().values()) {
    if (name === code) return reason;
  }
  return error instanceof Error ? error.message : String(error);
}

/** An error whose message says more than the system's words for its code. */
class ExplainedError extends Error {}

/** The error that a system call would have thrown, with a `reason` of ours if there is a better one. */
export function systemError(code: string | undefined, reason?: string): Error {
  return Object.assign(reason === undefined ? new Error(code) : new ExplainedError(reason), { code });
}

/** Whether an error says that nothing is at a path. */
export function isMissing(error: unknown): boolean {
  return codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
}

/** It already names an entry, so the folders around that do not add their own names. */
class EntryError extends ExplainedError {}

/** An error from deep inside a folder, with the name of the entry at fault in its reason. */
export function withEntryName(entry: string, error: unknown): unknown {
  if (error instanceof EntryError) return error;
  return Object.assign(new EntryError(`${entry}: ${reasonOf(error)}`), { code: codeOf(error) });
}
