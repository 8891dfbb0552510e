import type { Listing } from "../core/errors/errors.ts";
import { rootTask } from "./program.ts";
import { current, enter, type GensymCounter } from "./task.ts";

/** Runs code that never waits as a script of its own, which is how the compiler runs a macro. */
export function inScratchTask<T>(listing: Listing, gensyms: GensymCounter, body: () => T): T {
  const outer = current;
  enter(rootTask(listing, { args: [], env: {}, embedded: true }));
  current.run.gensyms = gensyms;
  try {
    return body();
  } finally {
    enter(outer);
  }
}
