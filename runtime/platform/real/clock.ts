import type { Clock } from "../host.ts";
import { startTimer } from "../system/event-loop.ts";

const NANOS_PER_MILLI = 1_000_000n;

/** The wall clock minus the monotonic one. */
let offset: bigint | undefined;

export const realClock: Clock = {
  // The wall clock has only milliseconds, so the monotonic one supplies the rest for as long as the two agree.
  now() {
    const wall = BigInt(Date.now()) * NANOS_PER_MILLI;
    const monotonic = process.hrtime.bigint();
    const ahead = offset === undefined ? -1n : monotonic + offset - wall;
    if (ahead < 0n || ahead > 2n * NANOS_PER_MILLI) offset = wall - monotonic;
    return monotonic + offset!;
  },

  sleep: startTimer,
};
