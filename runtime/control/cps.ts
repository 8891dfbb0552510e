// The runtime for code in continuation-passing style: see `compiler/passes/control/cps.ts`. JavaScript's stack is
// constantly unwound there, so the active calls and `try` frames are linked lists, which a continuation can capture.

import { Cancellation, Failure, toFailure, tooDeep, type Site } from "../core/errors/errors.ts";
import { shouldYield, flushIfDue, yieldNow } from "../tasks/yielding.ts";
import { continuationArgument, ofKind, type Procedure } from "./functions.ts";
import { Bounce, tail, type Step } from "./trampoline.ts";

export type Continuation = (value: unknown) => unknown;
export type Computation = (k: Continuation) => unknown;

export interface Call {
  site: Site;
  depth: number;
  caller: Call | undefined;
}

interface TryFrame {
  outer: TryFrame | undefined;
  depth: number;
  call: Call | undefined;
  handler?: (error: unknown) => unknown;
  finalizer?: Computation;
}

/** Without this limit, infinite recursion would fill the heap. */
const MAX_CALL_DEPTH = 200_000;

/** The running computation's stacks. `Driver.advance` swaps them in and out, so no run sees another's. */
let call: Call | undefined;
let frame: TryFrame | undefined;

class Suspension {
  constructor(
    readonly promise: unknown,
    readonly k: Continuation,
  ) {}
}

/** The final value. The wrapper keeps a value with a `then` from being mistaken for a promise. */
class Done {
  constructor(readonly value: unknown) {}
}

export function suspend(promise: unknown, k: Continuation): unknown {
  return new Suspension(promise, k);
}

/** Adapts any procedure to take a continuation as its first argument. */
export function asCps(callee: Procedure): Step {
  if (!callee.direct) return tail(callee);
  return (k: Continuation, at: Site, ...args: never[]) => {
    const result = callee(at, ...args);
    return result instanceof Promise ? suspend(result, k) : tail(k)(result);
  };
}

/** Makes a non-tail call, and records it for traces and the depth limit. */
export function enterCall(k: Continuation, callee: Procedure, site: Site, ...args: unknown[]): unknown {
  const caller = call;
  const depth = (caller?.depth ?? 0) + 1;
  if (depth > MAX_CALL_DEPTH) throw tooDeep(site);
  call = { site, depth, caller };
  const onReturn: Continuation = (value) => ((call = caller), tail(k)(value));
  return (asCps(callee) as (...all: unknown[]) => unknown)(onReturn, site, ...args);
}

/** The sites of the active calls, innermost first, up to but excluding `until`. */
export function activeCalls(until?: Call): Site[] {
  const sites: Site[] = [];
  for (let each = call; each && each !== until; each = each.caller) sites.push(each.site);
  return sites;
}

export function pushHandler(handler: TryFrame["handler"]): void {
  frame = { outer: frame, depth: (frame?.depth ?? 0) + 1, call, handler };
}

export function pushFinalizer(finalizer: TryFrame["finalizer"]): void {
  frame = { outer: frame, depth: (frame?.depth ?? 0) + 1, call, finalizer };
}

/** Leaves the innermost `count` frames, and passes `value` to `k`. */
export function leaveFrames(count: number, k: Continuation, value: unknown): unknown {
  let target = frame;
  for (let left = 0; left < count; left++) target = target?.outer;
  return jumpTo(target, call, k, value);
}

/** Reifies `k`, with the current frames and calls, as a function that a script can call. */
export function capture(k: Continuation, missing: unknown): Procedure {
  const [target, calls] = [frame, call];
  const resume = (_: Continuation, at: Site, ...args: unknown[]): unknown =>
    jumpTo(target, calls, k, continuationArgument(args, missing, at));
  return ofKind(resume as unknown as Procedure, "Continuation");
}

/** Runs the finalizers of the frames that the jump leaves, and then passes `value` to `k`. */
function jumpTo(target: TryFrame | undefined, calls: Call | undefined, k: Continuation, value: unknown): unknown {
  let shared = target;
  while (frame) {
    while (shared && shared.depth > frame.depth) shared = shared.outer;
    if (shared === frame) break;
    const { finalizer } = frame;
    frame = frame.outer;
    if (finalizer) return finalizer(() => jumpTo(target, calls, k, value));
  }
  [frame, call] = [target, calls];
  return tail(k)(value);
}

/** Returns the call of the innermost handler or finalizer. Rethrows if no frame is left. */
function unwind(thrown: unknown): Bounce {
  const error = thrown instanceof Cancellation ? thrown : toFailure(thrown, call?.site ?? "");
  const innermost = frame;
  if (error instanceof Failure) {
    for (const site of activeCalls(innermost?.call))
      if (site !== error.site || error.calls.length > 0) error.calls.push(site);
  }
  if (!innermost) throw error;
  ({ outer: frame, call } = innermost);
  const rethrow = (): never => {
    throw error;
  };
  return new Bounce(() => (innermost.handler ? innermost.handler(error) : innermost.finalizer!(rethrow)), []);
}

/** Runs one computation. It can be suspended while others run. */
class Driver {
  private next: unknown;
  private call: Call | undefined;
  private frame: TryFrame | undefined;

  constructor(start: Computation) {
    this.next = new Bounce(() => start((value) => new Done(value)), []);
  }

  /** Runs until the computation ends or suspends, or until `shouldStop` returns true. */
  advance(shouldStop: () => boolean): Done | Suspension | undefined {
    const outer = { call, frame };
    ({ call, frame } = this);
    try {
      while (this.next instanceof Bounce) {
        try {
          this.next = this.next.callee(...this.next.args);
        } catch (thrown) {
          this.next = unwind(thrown);
        }
        if (this.next instanceof Bounce && shouldStop()) return undefined;
      }
      return this.next as Done | Suspension;
    } finally {
      Object.assign(this, { call, frame });
      ({ call, frame } = outer);
    }
  }

  /** Awaits the suspension at which `advance` stopped, and runs the computation to its end. */
  async finish(stop: Suspension | undefined): Promise<unknown> {
    for (let state: Done | Suspension | undefined = stop; ; state = this.advance(shouldYield)) {
      if (state instanceof Done) return state.value;
      try {
        if (state) this.next = new Bounce(state.k, [(await state.promise) as never]);
        else await yieldNow();
      } catch (error) {
        this.next = new Bounce(() => {
          throw error;
        }, []);
      }
    }
  }
}

/** Runs code that never suspends. `onBounce` is called periodically, and may throw to abort. */
export function drive(start: Computation, onBounce: () => void = flushIfDue): unknown {
  return (new Driver(start).advance(() => (onBounce(), false)) as Done).value;
}

/** Returns a promise only if the code suspends, or runs long enough to yield to the event loop. */
export function driveAsync(start: Computation): unknown {
  const running = new Driver(start);
  const state = running.advance(shouldYield);
  return state instanceof Done ? state.value : running.finish(state);
}
