// The values of one frame's variables at the statement that inference has reached.

import type { Variable } from "../../resolve/symbols.ts";
import { NO_VALUE, union, type Value } from "./values.ts";

/** How one path through the code changes the variables, and whether it can reach its end. */
export interface Changes {
  isDead: boolean;
  values: ReadonlyMap<Variable, Value>;
}

const NO_CHANGES: Changes["values"] = new Map();

interface Mark {
  length: number;
  isDead: boolean;
}

export class Flow {
  /** No run gets here. */
  isDead = false;
  /** Every assignment so far, on any path. A loop or a `try` may be left after any of those in it. */
  readonly assignments: [Variable, Value][] = [];
  private readonly values = new Map<Variable, Value | undefined>();
  /** The earlier values, so that a branch can be undone. */
  private readonly trail: [Variable, Value | undefined][] = [];

  /** Undefined if no path here has assigned it. */
  get(variable: Variable): Value | undefined {
    return this.values.get(variable);
  }

  assign(variable: Variable, value: Value): void {
    if (!this.isDead) this.assignments.push([variable, value]);
    this.set(variable, value);
  }

  set(variable: Variable, value: Value): void {
    this.trail.push([variable, this.values.get(variable)]);
    this.values.set(variable, value);
  }

  /** Lets each variable also have the value beside it. Returns whether that changed any. */
  widen(additions: Iterable<[Variable, Value]>): boolean {
    const { length } = this.trail;
    for (const [variable, value] of additions) {
      const old = this.values.get(variable);
      const grown = union(old ?? NO_VALUE, value);
      if (grown !== old) this.set(variable, grown);
    }
    return this.trail.length > length;
  }

  mark(): Mark {
    return { length: this.trail.length, isDead: this.isDead };
  }

  unchanged(): Changes {
    return { isDead: this.isDead, values: NO_CHANGES };
  }

  changesSince({ length }: Mark): Changes {
    if (length === this.trail.length) return this.unchanged();
    const values = new Map<Variable, Value>();
    for (let index = length; index < this.trail.length; index++) {
      const [variable] = this.trail[index];
      values.set(variable, this.values.get(variable)!);
    }
    return { isDead: this.isDead, values };
  }

  undo({ length, isDead }: Mark): void {
    while (this.trail.length > length) this.values.set(...this.trail.pop()!);
    this.isDead = isDead;
  }

  /** Follows one path, and goes back to where it started. */
  branch(follow: () => void): Changes {
    const mark = this.mark();
    follow();
    const changes = this.changesSince(mark);
    this.undo(mark);
    return changes;
  }

  /** Follows code that a run may skip. */
  perhaps<T>(follow: () => T): T {
    let result!: T;
    this.apply(this.merge([this.branch(() => (result = follow())), this.branch(() => {})]));
    return result;
  }

  apply({ isDead, values }: Changes): void {
    if (values.size > 0) for (const [variable, value] of values) this.set(variable, value);
    this.isDead ||= isDead;
  }

  /** The changes after one of several paths that start here. */
  merge(paths: Changes[]): Changes {
    const live = paths.filter(({ isDead }) => !isDead);
    if (live.length === 1 || (live.length > 0 && live.every(({ values }) => values.size === 0))) return live[0];
    const values = new Map<Variable, Value>();
    const counts = new Map<Variable, number>();
    for (const path of live) {
      for (const [variable, value] of path.values) {
        values.set(variable, union(values.get(variable) ?? NO_VALUE, value));
        counts.set(variable, (counts.get(variable) ?? 0) + 1);
      }
    }
    for (const [variable, count] of counts)
      if (count < live.length) values.set(variable, union(values.get(variable)!, this.get(variable) ?? NO_VALUE));
    return { isDead: live.length === 0, values };
  }
}
