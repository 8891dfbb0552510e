// Accessors for the services of a run's host: files, processes, the clock and so on. Each has its own function, so that
// a bundle includes the real implementation only of the services that the script uses.
//
// Code that runs on events, outside any task, must name its run: `current` may then belong to another.

import type { Clock, FileCopier, FileSystem, Network, Processes, Random, Terminal } from "../platform/host.ts";
import { realClock } from "../platform/real/clock.ts";
import { realCopier } from "../platform/real/copier.ts";
import { realFiles } from "../platform/real/files.ts";
import { realNetwork } from "../platform/real/network.ts";
import { realProcesses } from "../platform/real/processes.ts";
import { realRandom } from "../platform/real/random.ts";
import { realTerminal } from "../platform/real/terminal.ts";
import type { RunContext } from "./run-context.ts";
import { current } from "./task.ts";

export function hostFiles({ host }: RunContext = current.run): FileSystem {
  return host.files ?? realFiles;
}

export function hostCopier({ host }: RunContext = current.run): FileCopier {
  return host.files ?? realCopier;
}

export function hostProcesses({ host }: RunContext = current.run): Processes {
  return host.processes ?? realProcesses;
}

export function hostNetwork({ host }: RunContext = current.run): Network {
  return host.network ?? realNetwork;
}

export function hostClock({ host }: RunContext = current.run): Clock {
  return host.clock ?? realClock;
}

export function hostRandom({ host }: RunContext = current.run): Random {
  return host.random ?? realRandom;
}

export function hostTerminal({ host }: RunContext = current.run): Terminal {
  return host.terminal ?? realTerminal;
}
