// Environment variables as a value. Jobs and embedded scripts each have their own, so they are not the process's.

export type Variables = Record<string, string | undefined>;

export type Limit = Record<"soft" | "hard", number | "unlimited">;

/** It is replaced and never changed in place, so a job's copy costs nothing. */
export interface Environment {
  readonly inherited: Variables;
  /** The original values of the inherited variables that `interop/mirroring.ts` has overwritten. All copies share it. */
  readonly overwritten: Map<string, string | undefined>;
  /** Undefined for a variable that has been removed. */
  readonly changes: ReadonlyMap<string, string | undefined>;
  /** A language whose variables are also environment variables keeps their typed values here. */
  readonly companions: ReadonlyMap<string, unknown>;
  /** For programs and redirections, if it differs from the process's. */
  readonly umask?: number;
  /** Resource limits for programs, by the names that prlimit(1) has for them. */
  readonly limits?: ReadonlyMap<string, Limit>;
}

export function newEnvironment(inherited: Variables): Environment {
  return { inherited, overwritten: new Map(), changes: new Map(), companions: new Map() };
}

export function variableIn({ changes, overwritten, inherited }: Environment, name: string): string | undefined {
  if (changes.has(name)) return changes.get(name);
  if (overwritten.has(name)) return overwritten.get(name);
  return Object.hasOwn(inherited, name) ? inherited[name] : undefined;
}

/** All the variables, as a child gets them. */
export function allVariables({ inherited, overwritten, changes }: Environment): Variables {
  if (changes.size === 0 && overwritten.size === 0) return inherited;
  return Object.fromEntries([...Object.entries(inherited), ...overwritten, ...changes]);
}

/* eslint-disable no-restricted-properties -- the umask is put back before another run can see it */
/** Calls synchronous code under an environment's umask. Node cannot set one for a single file or child. */
export function withUmask<T>({ umask }: Environment, action: () => T): T {
  if (umask === undefined) return action();
  const outer = process.umask(umask);
  try {
    return action();
  } finally {
    process.umask(outer);
  }
}
/* eslint-enable no-restricted-properties */
