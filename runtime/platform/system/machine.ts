// Facts about the machine, the user and the process, which are the same for every run.

export function hostName(): string {
  return process.getBuiltinModule("node:os").hostname();
}

export function kernelRelease(): string {
  return process.getBuiltinModule("node:os").release();
}

/** It throws if the user has no entry in the system's database. */
export function currentUser(): { username: string; homedir: string } {
  return process.getBuiltinModule("node:os").userInfo();
}

export function systemSignalNumber(signal: NodeJS.Signals): number {
  return process.getBuiltinModule("node:os").constants.signals[signal];
}

export function processUmask(): number {
  return process.umask();
}
