// Giving up on a script that is too large for the heap, before Node ends the process with a trace. How large that is
// depends on the machine, so each stage that allocates reports here as it goes.

import type { Span } from "./source-file.ts";

export class OutOfMemory extends Error {
  /** The form whose macro was running, if one was. */
  expanding?: Span;

  constructor(readonly megabytes: number) {
    super("the heap is nearly full");
  }
}

const STEPS_PER_LOOK = 10_000;

/** Node 24's. That of Node 20 and 22 has 48 MB, and that of Node 26 has 96. */
const LARGEST_YOUNG_GENERATION = 192 * 2 ** 20;

/** From 0.8 on, the engine may give up. */
const FULL = 0.78;

let compilations = 0;
let steps = 0;
/** What the heap held at the first look. */
let baseline: number | undefined;

/** Code that is compiled for a running program is not watched: the heap is the program's. */
export async function withHeapLimit<T>(compile: () => Promise<T>): Promise<T> {
  if (compilations++ === 0) [steps, baseline] = [0, undefined];
  try {
    return await compile();
  } finally {
    compilations--;
  }
}

export function checkHeapLimit(): void {
  if (++steps >= STEPS_PER_LOOK) lookAtHeap();
}

/** The engine does not say how much of its limit is the young generation's, which nothing lasting can use. */
function lastingPartOf(total: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const asked = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=([1-9]\d*)/g)].at(-1);
  if (asked) return Math.min(total, Number(asked[1]) * 2 ** 20);
  return total - Math.min(LARGEST_YOUNG_GENERATION, total / 5);
}

/** Throws if it is nearly full. Gives the megabytes in use, or 0 while nothing is watched. */
export function lookAtHeap(): number {
  steps = 0;
  if (compilations === 0) return 0;
  const { used_heap_size: used, heap_size_limit: total } = process.getBuiltinModule("node:v8").getHeapStatistics();
  const limit = lastingPartOf(total);
  baseline ??= used;
  // A host, such as a bundler, may have filled most of the heap itself.
  if (used > FULL * limit && used - baseline > 0.25 * limit) throw new OutOfMemory(Math.round(limit / 2 ** 20));
  return used / 2 ** 20;
}
