// Arrays. `$a += x` makes a new Array and leaves other holders of the old one unchanged, yet must not copy in a loop.
// So the new Array takes over the old one's storage, and the old one remembers how to get its items back should
// anybody still look at it.

import { current } from "../../../index.ts";
import type { Value } from "./value.ts";

/** The overwritten items of one storage, oldest first. */
type History = { index: number; item: Value }[];

export class List {
  readonly type = "Array";
  /** Negative while the storage is this Array's own; otherwise how much of it was. */
  private formerLength = -1;
  /** Present if earlier Arrays used this storage. */
  private history: History | undefined = undefined;
  private historyMark = 0;

  constructor(private storage: Value[]) {}

  /** Only `set` may change them, and they are valid only until the script next runs. */
  get items(): Value[] {
    if (this.formerLength >= 0) this.recover();
    return this.storage;
  }

  /** A new Array with more items at the end. */
  plus(added: readonly Value[]): List {
    const next = this.handOver();
    for (let index = 0, count = added.length; index < count; index++) next.storage.push(added[index]);
    return next;
  }

  plusOne(added: Value): List {
    const next = this.handOver();
    next.storage.push(added);
    return next;
  }

  set(index: number, item: Value): void {
    const { journal } = current;
    if (journal && !journal.has(this)) {
      const before = this.items.slice();
      journal.set(this, () => this.adopt(before));
    }
    const { items, history } = this;
    // A copy now costs no more than the changes so far, and ends the need to record them.
    if (history && history.push({ index, item: items[index] }) > items.length) this.adopt(items.slice());
    this.storage[index] = item;
  }

  private handOver(): List {
    const next = new List(this.items);
    next.history = this.history ??= [];
    this.formerLength = next.storage.length;
    this.historyMark = this.history.length;
    return next;
  }

  private recover(): void {
    const items = this.storage.slice(0, this.formerLength);
    for (const { index, item } of this.history!.slice(this.historyMark).reverse()) {
      if (index < items.length) items[index] = item;
    }
    this.adopt(items);
  }

  private adopt(items: Value[]): void {
    this.storage = items;
    this.formerLength = -1;
    this.history = undefined;
  }
}

export function list(items: Value[]): List {
  return new List(items);
}
