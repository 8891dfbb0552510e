// Sleeping, on the clock of the run's host.

import { hostClock } from "../tasks/host.ts";
import { waitFor } from "../tasks/scheduler.ts";

export function sleep(seconds: number): Promise<void> {
  return waitFor(hostClock().sleep(seconds * 1000));
}
