// Atom's immutable tables. An updated table takes over the storage of the original, which keeps the difference, and
// rebuilds its entries from that if it is read again. So filling a table takes constant time for each entry.
//
// Delish's `Dict` is separate. It rebuilds by copying, which would make a loop that reads both the old and the new
// table quadratic; and assigning in place through this class would take up to twice as long as it does there.

import { compareText } from "../../../index.ts";

/** How a table differs from the one that took its storage. `value` is undefined if the older table lacks the key. */
interface Difference {
  successor: Table;
  key: string;
  value: unknown;
}

/** Up to this many changes are undone in place, so that reading a table and its predecessor in turn copies nothing. */
const MAX_UNDONE = 8;

export class Table {
  private difference: Difference | undefined = undefined;
  private sorted: string[] | undefined = undefined;
  /** How many earlier tables may still refer to this storage, through their differences. */
  private age = 0;

  constructor(private storage: Map<string, unknown>) {}

  private get entries(): Map<string, unknown> {
    if (this.difference) this.rebuild();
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

  get pairs(): (readonly [string, unknown])[] {
    return this.keys.map((key) => [key, this.get(key)]);
  }

  /** Returns a table with `value` under `key`, or without the key if `value` is undefined. */
  with(key: string, value: unknown): Table {
    // The updates so far pay for a copy, which stops an old table from keeping all its successors alive.
    const shouldCopy = this.age > 2 * this.entries.size + 32;
    const next = new Table(shouldCopy ? new Map(this.storage) : this.storage);
    const old = this.storage.get(key);
    if (!shouldCopy) [this.difference, next.age] = [{ successor: next, key, value: old }, this.age + 1];
    if ((old === undefined) === (value === undefined)) next.sorted = this.sorted;
    put(next.storage, key, value);
    return next;
  }

  private rebuild(): void {
    const differences = [this.difference!];
    for (const { successor } of differences) if (successor.difference) differences.push(successor.difference);
    const newest = differences.at(-1)!.successor;
    const shouldCopy = differences.length > MAX_UNDONE;
    this.storage = shouldCopy ? new Map(newest.storage) : newest.storage;
    for (let step = differences.length - 1; step >= 0; step--) {
      const { successor, key, value } = differences[step];
      const older = step > 0 ? differences[step - 1].successor : this;
      if (!shouldCopy) successor.difference = { successor: older, key, value: this.storage.get(key) };
      put(this.storage, key, value);
    }
    this.difference = undefined;
    if (shouldCopy) this.age = 0;
  }
}

function put(storage: Map<string, unknown>, key: string, value: unknown): void {
  if (value === undefined) storage.delete(key);
  else storage.set(key, value);
}

export function table(entries: Iterable<readonly [string, unknown]>): Table {
  return new Table(new Map(entries));
}
