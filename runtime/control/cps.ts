// What code in the resumable form runs on: see `compiler/passes/control/cps.ts`. JavaScript's stack holds nothing for
// long there, so the calls in progress and the open `try`s are lists here, which a continuation can simply keep.

import { Failure, toFailure, tooDeep, type Site } from "../core/errors/errors.ts";
import { shouldYield, flushIfDue, yieldNow } from "../tasks/yielding.ts";
import { Cancellation } from "../tasks/task.ts";
import { continuationArgument, ofKind, type Procedure } from "./functions.ts";
import { Bounce, tail, type Step } from "./trampoline.ts";

export type Next = (value: unknown) => unknown;

export interface Call {
  site: Site;
  depth: number;
  caller: Call | undefined;
}

interface Frame {
  outer: Frame | undefined;
  depth: number;
  call: Call | undefined;
  handler?: (error: unknown) => unknown;
  finalizer?: (k: Next) => unknown;
}

/** Nothing else would stop endless recursion before the memory is full. */
const DEEPEST_CALL = 200_000;

let call: Call | undefined;
let frame: Frame | undefined;

class Suspension {
  constructor(
    readonly promise: unknown,
    readonly k: Next,
  ) {}
}

/** What ends a drive. It is no promise, even if the value has a `then`. */
class Finish {
  constructor(readonly value: unknown) {}
}

export function suspend(promise: unknown, k: Next): unknown {
  return new Suspension(promise, k);
}

/** What to call in place of `callee`, with a continuation first. */
export function resumable(callee: Procedure): Step {
  if (!callee.direct) return tail(callee);
  return (k: Next, at: Site, ...args: never[]) => {
    const result = callee(at, ...args);
    return result instanceof Promise ? suspend(result, k) : tail(k)(result);
  };
}

/** A call that is not a tail call. */
export function enterCall(k: Next, callee: Procedure, site: Site, ...args: unknown[]): unknown {
  const caller = call;
  const depth = (caller?.depth ?? 0) + 1;
  if (depth > DEEPEST_CALL) throw tooDeep(site);
  call = { site, depth, caller };
  const back: Next = (value) => ((call = caller), tail(k)(value));
  return (resumable(callee) as (...all: unknown[]) => unknown)(back, site, ...args);
}

/** The sites of the calls in progress, innermost first, as far as those of `until`. */
export function activeCalls(until?: Call): Site[] {
  const sites: Site[] = [];
  for (let each = call; each && each !== until; each = each.caller) sites.push(each.site);
  return sites;
}

export function pushHandler(handler: Frame["handler"]): void {
  frame = { outer: frame, depth: (frame?.depth ?? 0) + 1, call, handler };
}

export function pushFinalizer(finalizer: Frame["finalizer"]): void {
  frame = { outer: frame, depth: (frame?.depth ?? 0) + 1, call, finalizer };
}

/** Leaves the innermost `count` frames, and gives `value` to `k`. */
export function leave(count: number, k: Next, value: unknown): unknown {
  let target = frame;
  for (let left = 0; left < count; left++) target = target?.outer;
  return goTo(target, call, k, value);
}

export function capture(k: Next, missing: unknown): Procedure {
  const [target, calls] = [frame, call];
  const resume = (_: Next, at: Site, ...args: unknown[]): unknown =>
    goTo(target, calls, k, continuationArgument(args, missing, at));
  return ofKind(resume as unknown as Procedure, "Continuation");
}

/** Runs the finalizers of the frames that `target` is not inside, and goes on there. */
function goTo(target: Frame | undefined, calls: Call | undefined, k: Next, value: unknown): unknown {
  let shared = target;
  while (frame) {
    while (shared && shared.depth > frame.depth) shared = shared.outer;
    if (shared === frame) break;
    const { finalizer } = frame;
    frame = frame.outer;
    if (finalizer) return finalizer(() => goTo(target, calls, k, value));
  }
  [frame, call] = [target, calls];
  return tail(k)(value);
}

/** What runs next after `thrown`. It throws that on if no frame is left. */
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

/** One computation, which can be run a piece at a time while others run in between. */
class Drive {
  private next: unknown;
  private call: Call | undefined;
  private frame: Frame | undefined;

  constructor(start: (k: Next) => unknown) {
    this.next = new Bounce(() => start((value) => new Finish(value)), []);
  }

  /** Runs until the end, a wait, or the moment when `interrupted` says so. */
  advance(interrupted: () => boolean): Finish | Suspension | undefined {
    const outer = { call, frame };
    ({ call, frame } = this);
    try {
      while (this.next instanceof Bounce) {
        try {
          this.next = this.next.callee(...this.next.args);
        } catch (thrown) {
          this.next = unwind(thrown);
        }
        if (this.next instanceof Bounce && interrupted()) return undefined;
      }
      return this.next as Finish | Suspension;
    } finally {
      Object.assign(this, { call, frame });
      ({ call, frame } = outer);
    }
  }

  /** Waits for what `advance` stopped at, and runs the rest. */
  async finish(stop: Suspension | undefined): Promise<unknown> {
    for (let state: Finish | Suspension | undefined = stop; ; state = this.advance(shouldYield)) {
      if (state instanceof Finish) return state.value;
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

/** Runs code that never waits. `onStride` is called every so often, and may throw to give up. */
export function drive(start: (k: Next) => unknown, onStride: () => void = flushIfDue): unknown {
  return (new Drive(start).advance(() => (onStride(), false)) as Finish).value;
}

/** Gives a promise only if the code waits, or computes for long enough to pause. */
export function driveWaiting(start: (k: Next) => unknown): unknown {
  const running = new Drive(start);
  const state = running.advance(shouldYield);
  return state instanceof Finish ? state.value : running.finish(state);
}
