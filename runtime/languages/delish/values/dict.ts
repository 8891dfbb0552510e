// Delish's Object. `$o += [$k: v]` must not copy in a loop, so as in `list.ts` the new Object takes over the storage,
// and the old one rebuilds its pairs from an undo log if it is used again.

import { current } from "../../../index.ts";
import type { Callable } from "./callable.ts";
import type { Value } from "./value.ts";

/** The undo log of one storage: each changed key with its old value, or undefined if it was absent. Oldest first. */
type UndoLog = [key: string, value: Value | undefined][];

/** A key is in at most one of `fields` and `functions`. */
export class Dict {
  readonly type = "Object";
  /** Present if earlier Objects used this storage. */
  private undoLog: UndoLog | undefined = undefined;
  /** -1 while this Object owns the storage; otherwise the length of the log when it gave the storage up. */
  private undoMark = -1;

  constructor(
    private storage: Map<string, Value>,
    public functions?: Map<string, Callable>,
  ) {}

  /** The map is valid only until script code next runs, and only a new Object's may be changed directly. */
  get fields(): Map<string, Value> {
    if (this.undoMark >= 0) this.rebuild();
    return this.storage;
  }

  has(key: string): boolean {
    return this.fields.has(key) || this.functions?.has(key) === true;
  }

  copy(): Dict {
    return new Dict(new Map(this.fields), this.functions && new Map(this.functions));
  }

  /** Returns a new Object with the pairs of both. Those of `added` take precedence. */
  plus(added: Dict): Dict {
    const pairs = [...added.fields, ...(added.functions ?? [])];
    // A function removes the field of its name, whose position the undo log could not restore.
    const next = added.functions ? this.copy() : this.transferStorage();
    for (const [key, value] of pairs) next.define(key, value);
    return next;
  }

  /** Sets a key without telling a subshell's journal, for an Object that is still being built. */
  define(key: string, value: Value | Callable): void {
    const { fields, undoLog } = this;
    if (typeof value === "function") {
      fields.delete(key);
      (this.functions ??= new Map()).set(key, value);
      return;
    }
    // The changes so far pay for a copy, which needs no log.
    if (undoLog && undoLog.push([key, fields.get(key)]) > 2 * fields.size) this.adopt(new Map(fields));
    this.functions?.delete(key);
    this.storage.set(key, value);
  }

  set(key: string, value: Value): void {
    const { journal } = current;
    if (journal && !journal.has(this)) {
      const { fields, functions } = this.copy();
      journal.set(this, () => {
        this.adopt(fields);
        this.functions = functions;
      });
    }
    this.define(key, value);
  }

  private transferStorage(): Dict {
    const next = new Dict(this.fields, this.functions && new Map(this.functions));
    next.undoLog = this.undoLog ??= [];
    this.undoMark = this.undoLog.length;
    return next;
  }

  private rebuild(): void {
    const fields = new Map(this.storage);
    for (const [key, value] of this.undoLog!.slice(this.undoMark).reverse()) {
      if (value === undefined) fields.delete(key);
      else fields.set(key, value);
    }
    this.adopt(fields);
  }

  private adopt(fields: Map<string, Value>): void {
    this.storage = fields;
    this.undoLog = undefined;
    this.undoMark = -1;
  }
}

export function dict(pairs: Iterable<readonly [string, Value | Callable]>): Dict {
  const made = new Dict(new Map());
  for (const [key, value] of pairs) made.define(key, value);
  return made;
}
