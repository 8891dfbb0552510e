// Objects. As with Arrays, `$o += [$k: v]` must not copy in a loop: the new Object takes over the old one's storage,
// and the old one remembers how to get its pairs back should anybody still look at it.

import { current } from "../../../index.ts";
import type { Callable } from "../statements/calls.ts";
import type { Value } from "./value.ts";

/** What the keys of one storage held before each change, oldest first; undefined for a key that was new. */
type History = [key: string, value: Value | undefined][];

/** A key is in at most one of `fields` and `functions`. */
export class Dict {
  readonly type = "Object";
  /** Present if earlier Objects used this storage. */
  private history: History | undefined = undefined;
  /** Negative while the storage is this Object's own; otherwise how long the history then was. */
  private historyMark = -1;

  constructor(
    private storage: Map<string, Value>,
    public functions?: Map<string, Callable>,
  ) {}

  /** They are valid only until the script next runs, and only those of a new Object may be changed directly. */
  get fields(): Map<string, Value> {
    if (this.historyMark >= 0) this.recover();
    return this.storage;
  }

  has(key: string): boolean {
    return this.fields.has(key) || this.functions?.has(key) === true;
  }

  copy(): Dict {
    return new Dict(new Map(this.fields), this.functions && new Map(this.functions));
  }

  /** A new Object with the pairs of both, those of `added` winning. */
  plus(added: Dict): Dict {
    const pairs = [...added.fields, ...(added.functions ?? [])];
    // A function removes the field of its name, whose position the history could not bring back.
    const next = added.functions ? this.copy() : this.handOver();
    for (const [key, value] of pairs) next.define(key, value);
    return next;
  }

  /** Sets a key of an Object that is still being made. */
  define(key: string, value: Value | Callable): void {
    const { fields, history } = this;
    if (typeof value === "function") {
      fields.delete(key);
      (this.functions ??= new Map()).set(key, value);
      return;
    }
    // A copy now costs no more than the changes so far, and ends the need to record them.
    if (history && history.push([key, fields.get(key)]) > 2 * fields.size) this.adopt(new Map(fields));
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

  private handOver(): Dict {
    const next = new Dict(this.fields, this.functions && new Map(this.functions));
    next.history = this.history ??= [];
    this.historyMark = this.history.length;
    return next;
  }

  private recover(): void {
    const fields = new Map(this.storage);
    for (const [key, value] of this.history!.slice(this.historyMark).reverse()) {
      if (value === undefined) fields.delete(key);
      else fields.set(key, value);
    }
    this.adopt(fields);
  }

  private adopt(fields: Map<string, Value>): void {
    this.storage = fields;
    this.history = undefined;
    this.historyMark = -1;
  }
}

export function dict(pairs: Iterable<readonly [string, Value | Callable]>): Dict {
  const made = new Dict(new Map());
  for (const [key, value] of pairs) made.define(key, value);
  return made;
}
