// Continuations that only ever leave their node, as a throw.

import { Failure, type Site } from "../core/errors/errors.ts";
import { Cancellation } from "../tasks/task.ts";
import { continuationArgument, type Procedure } from "./functions.ts";

interface Exit extends Procedure {
  expired?: boolean;
}

/** Like any stop, it runs clean-up on its way, and no script's handler sees it. */
class Escape extends Cancellation {
  constructor(
    readonly target: Exit,
    readonly value: unknown,
  ) {
    super("exit", 1);
  }
}

export function escape(missing?: unknown): Exit {
  const exit: Exit = (at: Site, ...args: unknown[]) => {
    const value = continuationArgument(args, missing, at);
    if (exit.expired) throw new Failure("the form that this would leave has already ended", at, { kind: "escape" });
    throw new Escape(exit, value);
  };
  exit.kind = "Continuation";
  return exit;
}

/** The value that `exit` was called with, if that is what was thrown. */
export function escaped(thrown: unknown, exit: Exit): unknown {
  if (thrown instanceof Escape && thrown.target === exit) return thrown.value;
  throw thrown;
}

export function expire(exit: Exit): void {
  exit.expired = true;
}
