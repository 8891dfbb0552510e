// Stops a compilation that is about to exhaust the heap, before Node aborts with its own trace. The limit depends on
// the machine, so every phase that allocates calls `checkHeapLimit` as it goes.

import type { Span } from "./source-file.ts";

export class OutOfMemory extends Error {
  /** The form whose macro was running, if one was. */
  expanding?: Span;

  constructor(readonly megabytes: number) {
    super("the heap is nearly full");
  }
}

const STEPS_PER_MEASUREMENT = 10_000;

/** Node 24's size. It is 48 MB in Node 20 and 22, and 96 MB in Node 26. */
const MAX_YOUNG_GENERATION = 192 * 2 ** 20;

/** V8 may abort from 0.8 on. */
const MAX_HEAP_FRACTION = 0.78;

let activeCompilations = 0;
let steps = 0;
/** The heap's size at the first measurement. */
let baseline: number | undefined;

/** Enables the checks during `compile`. Compilation at run time does without, since the heap is the program's. */
export async function withHeapLimit<T>(compile: () => Promise<T>): Promise<T> {
  if (activeCompilations++ === 0) [steps, baseline] = [0, undefined];
  try {
    return await compile();
  } finally {
    activeCompilations--;
  }
}

export function checkHeapLimit(): void {
  if (++steps >= STEPS_PER_MEASUREMENT) lookAtHeap();
}

/** V8's reported limit includes the young generation, which long-lived objects cannot use. */
function oldGenerationSize(total: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const requested = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=([1-9]\d*)/g)].at(-1);
  if (requested) return Math.min(total, Number(requested[1]) * 2 ** 20);
  return total - Math.min(MAX_YOUNG_GENERATION, total / 5);
}

/** Throws if the heap is nearly full. Returns the megabytes in use, or 0 outside `withHeapLimit`. */
export function lookAtHeap(): number {
  steps = 0;
  if (activeCompilations === 0) return 0;
  const { used_heap_size: used, heap_size_limit: total } = process.getBuiltinModule("node:v8").getHeapStatistics();
  const limit = oldGenerationSize(total);
  baseline ??= used;
  // A host, such as a bundler, may have filled most of the heap itself.
  if (used > MAX_HEAP_FRACTION * limit && used - baseline > 0.25 * limit)
    throw new OutOfMemory(Math.round(limit / 2 ** 20));
  return used / 2 ** 20;
}
