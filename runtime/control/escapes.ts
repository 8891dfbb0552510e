// Escape-only continuations, implemented as exceptions: see `compiler/passes/control/continuations.ts`.

import { Cancellation, Failure, type Site } from "../core/errors/errors.ts";
import { continuationArgument, type Procedure } from "./functions.ts";

interface EscapeContinuation extends Procedure {
  expired?: boolean;
}

/** As with any cancellation, clean-up runs while it propagates, and a script cannot catch it. */
class Escape extends Cancellation {
  constructor(
    readonly target: EscapeContinuation,
    readonly value: unknown,
  ) {
    super("exit", 1);
  }
}

export function newEscape(missing?: unknown): EscapeContinuation {
  const k: EscapeContinuation = (at: Site, ...args: unknown[]) => {
    const value = continuationArgument(args, missing, at);
    if (k.expired) throw new Failure("the form that this would leave has already ended", at, { kind: "escape" });
    throw new Escape(k, value);
  };
  k.kind = "Continuation";
  return k;
}

/** Returns the value that `k` was called with, or rethrows if `thrown` is something else. */
export function catchEscape(thrown: unknown, k: EscapeContinuation): unknown {
  if (thrown instanceof Escape && thrown.target === k) return thrown.value;
  throw thrown;
}

/** Called when the continuation's node ends. Calling `k` after that is an error. */
export function endEscape(k: EscapeContinuation): void {
  k.expired = true;
}
