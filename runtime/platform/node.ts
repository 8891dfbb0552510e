// Node's modules are fetched, not imported: `import "node:fs"` runs that module's lazy getters, which costs every
// script start-up time. Modules that few scripts need are fetched where they are used.

export const fs = /* @__PURE__ */ process.getBuiltinModule("node:fs");
export const paths = /* @__PURE__ */ process.getBuiltinModule("node:path");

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

/** The error that a system call would have raised, with a `reason` of ours if there is a better one. */
export function systemError(code: string | undefined, reason?: string): Error {
  return Object.assign(reason === undefined ? new Error(code) : new ExplainedError(reason), { code });
}

/** Sets whether the descriptor under a socket blocks, which Node offers only on the socket's handle. */
export function setBlocking(socket: object, blocking: boolean): void {
  (socket as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(blocking);
}
