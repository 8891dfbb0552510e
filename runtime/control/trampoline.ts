// The trampoline for tail calls that can recurse. Most are made directly. Periodically one is returned as a `Bounce`
// instead, which unwinds the stack to the nearest non-tail call.

export type Step = (...args: never[]) => unknown;

const CALLS_PER_BOUNCE = 64;

/** The tail calls left until the next bounce. It never affects a result, so all runs can share it. */
let fuel = CALLS_PER_BOUNCE;

export class Bounce {
  constructor(
    readonly callee: Step,
    readonly args: never[],
  ) {}
}

/** Wraps the callee of a tail call: `tail(f)(x)`. */
export function tail<Callee extends Step>(callee: Callee): Callee {
  return --fuel > 0 ? callee : (postpone(callee) as Callee);
}

function postpone(callee: Step): Step {
  fuel = CALLS_PER_BOUNCE;
  return (...args) => new Bounce(callee, args);
}

/** Runs the bounces that a call returns, and returns the final value. */
export function trampoline(result: unknown): unknown {
  while (result instanceof Bounce) result = result.callee(...result.args);
  return result;
}

export async function trampolineAsync(result: unknown): Promise<unknown> {
  while (result instanceof Bounce) result = await result.callee(...result.args);
  return result;
}
