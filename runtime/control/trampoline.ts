// Tail calls that can recur. Most are made at once, and now and then one is handed back down the stack instead, to the
// nearest call that is not a tail call.

export type Step = (...args: never[]) => unknown;

/** How many tail calls go by between two that are handed back. */
const STRIDE = 64;

let fuel = STRIDE;

export class Bounce {
  constructor(
    readonly callee: Step,
    readonly args: never[],
  ) {}
}

/** What to call in place of `callee`, in tail position. */
export function tail<Callee extends Step>(callee: Callee): Callee {
  return --fuel > 0 ? callee : (postpone(callee) as Callee);
}

function postpone(callee: Step): Step {
  fuel = STRIDE;
  return (...args) => new Bounce(callee, args);
}

/** Makes the tail calls that a call has handed back, and gives its value. */
export function land(result: unknown): unknown {
  while (result instanceof Bounce) result = result.callee(...result.args);
  return result;
}

export async function landWaiting(result: unknown): Promise<unknown> {
  while (result instanceof Bounce) result = await result.callee(...result.args);
  return result;
}
