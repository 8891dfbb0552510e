import { guardAlsoAgainst, lastResorts } from "../tasks/signals.ts";
import { discardDrafts } from "./drafts.ts";

/** The signals that are commonly sent to end a process, beside the three that make a script clean up. */
const OTHER_FATAL_SIGNALS = ["SIGQUIT", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU"] as const;

/** From now on a signal that can be caught leaves no draft behind. */
export function guardDrafts(): void {
  lastResorts.add(discardDrafts);
  guardAlsoAgainst(OTHER_FATAL_SIGNALS, discardDrafts);
}
