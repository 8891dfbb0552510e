// Waiting for a process by what it shows or does, never by the clock.

import { setTimeout as sleep } from "node:timers/promises";

/** Far more than a busy machine needs, and less than a test's own limit, so that a failure can say what was missing. */
const PATIENCE_MS = 30_000;

/** Waits until `look` gives something truthy, and gives that. */
export async function until<T>(look: () => T, what: () => string = () => String(look)): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(5)) {
    const found = look();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what()}`);
}

/** The output of a running process. */
export class Transcript {
  text = "";
  private seen = 0;

  /** Waits for text that comes after whatever the last call found. Gives the match and its groups. */
  waitFor(wanted: string | RegExp): Promise<string[]> {
    const pattern = typeof wanted === "string" ? new RegExp(wanted.replace(/[^\w\s]/g, "\\$&")) : wanted;
    const find = () => {
      const match = pattern.exec(this.text.slice(this.seen));
      if (match) this.seen += match.index + match[0].length;
      return match;
    };
    return until(find, () => `${pattern} in ${JSON.stringify(this.text.slice(this.seen).slice(-2000))}`);
  }
}
