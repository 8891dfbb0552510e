// Immutable tables. A changed table takes over the storage of the one that it came from, which remembers how to get its
// entries back should anybody still look at it. So filling a table costs a constant for each entry.

import { compareText } from "../../../index.ts";

/** How a table differs from the one that has taken its storage. `value` is undefined if it lacks the key. */
interface Difference {
  successor: Table;
  key: string;
  value: unknown;
}

/** Up to this many changes are undone in place, so that a table can be compared with the one that it came from. */
const MAX_UNDONE = 8;

export class Table {
  private difference: Difference | undefined = undefined;
  private sorted: string[] | undefined = undefined;
  /** How many earlier tables may be holding on to this storage's history. */
  private age = 0;

  constructor(private storage: Map<string, unknown>) {}

  private get entries(): Map<string, unknown> {
    if (this.difference) this.recover();
    return this.storage;
  }

  get size(): number {
    return this.entries.size;
  }

  get(key: string): unknown {
    return this.entries.get(key);
  }

  /** In code point order. */
  get keys(): readonly string[] {
    return (this.sorted ??= [...this.entries.keys()].sort(compareText));
  }

  /** A table with `value` under `key`, or without the key if that is undefined. */
  with(key: string, value: unknown): Table {
    // A copy now costs no more than the changes so far, and keeps an old table from holding all that follow.
    const copies = this.age > 2 * this.entries.size + 32;
    const next = new Table(copies ? new Map(this.storage) : this.storage);
    const old = this.storage.get(key);
    if (!copies) [this.difference, next.age] = [{ successor: next, key, value: old }, this.age + 1];
    if ((old === undefined) === (value === undefined)) next.sorted = this.sorted;
    put(next.storage, key, value);
    return next;
  }

  private recover(): void {
    const differences = [this.difference!];
    for (const { successor } of differences) if (successor.difference) differences.push(successor.difference);
    const newest = differences.at(-1)!.successor;
    const copies = differences.length > MAX_UNDONE;
    this.storage = copies ? new Map(newest.storage) : newest.storage;
    for (let step = differences.length - 1; step >= 0; step--) {
      const { successor, key, value } = differences[step];
      const older = step > 0 ? differences[step - 1].successor : this;
      if (!copies) successor.difference = { successor: older, key, value: this.storage.get(key) };
      put(this.storage, key, value);
    }
    this.difference = undefined;
    if (copies) this.age = 0;
  }
}

function put(storage: Map<string, unknown>, key: string, value: unknown): void {
  if (value === undefined) storage.delete(key);
  else storage.set(key, value);
}

export function table(entries: Iterable<readonly [string, unknown]>): Table {
  return new Table(new Map(entries));
}
