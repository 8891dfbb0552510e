// Delish's Array. `$a += x` makes a new Array and leaves the old one unchanged for its other holders, yet must not copy
// in a loop. So the new Array takes over the storage and logs what it overwrites, and the old one rebuilds its items
// from that undo log if it is used again.
//
// `Dict` works the same way, but they share no base class: with one, appending and making small collections took about
// 20% longer on Node 20.

import { current } from "../../../index.ts";
import type { Value } from "./value.ts";

/** The undo log of one storage: its overwritten items, oldest first. */
type UndoLog = { index: number; item: Value }[];

export class List {
  readonly type = "Array";
  /** -1 while this Array owns the storage; otherwise its length when it gave the storage up. */
  private formerLength = -1;
  /** Present if earlier Arrays used this storage. */
  private undoLog: UndoLog | undefined = undefined;
  private undoMark = 0;

  constructor(private storage: Value[]) {}

  /** Only `set` may change the array, and it is valid only until script code next runs. */
  get items(): Value[] {
    if (this.formerLength >= 0) this.rebuild();
    return this.storage;
  }

  /** Returns a new Array with more items at the end. */
  plus(added: readonly Value[]): List {
    const next = this.transferStorage();
    for (let index = 0, count = added.length; index < count; index++) next.storage.push(added[index]);
    return next;
  }

  plusOne(added: Value): List {
    const next = this.transferStorage();
    next.storage.push(added);
    return next;
  }

  set(index: number, item: Value): void {
    // A subshell's journal undoes the change when the subshell ends.
    const { journal } = current;
    if (journal && !journal.has(this)) {
      const before = this.items.slice();
      journal.set(this, () => this.adopt(before));
    }
    const { items, undoLog } = this;
    // The changes so far pay for a copy, which needs no log.
    if (undoLog && undoLog.push({ index, item: items[index] }) > items.length) this.adopt(items.slice());
    this.storage[index] = item;
  }

  private transferStorage(): List {
    const next = new List(this.items);
    next.undoLog = this.undoLog ??= [];
    this.formerLength = next.storage.length;
    this.undoMark = this.undoLog.length;
    return next;
  }

  private rebuild(): void {
    const items = this.storage.slice(0, this.formerLength);
    for (const { index, item } of this.undoLog!.slice(this.undoMark).reverse()) {
      if (index < items.length) items[index] = item;
    }
    this.adopt(items);
  }

  private adopt(items: Value[]): void {
    this.storage = items;
    this.formerLength = -1;
    this.undoLog = undefined;
  }
}

export function list(items: Value[]): List {
  return new List(items);
}
