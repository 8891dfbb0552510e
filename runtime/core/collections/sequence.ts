// Immutable lists that share their storage. A slice takes constant time, and adding at either end amortised constant
// time: a list that reaches the end of its storage grows it in place, beyond the view of the shorter lists.
//
// If another list's element already occupies that position, as after a pop, the list starts a new storage around the
// part that it shares. Such layers are merged so that each is under half the size of the one inside it, which keeps
// their number, and the amortised cost, logarithmic.
//
// Delish's `List` is separate because its items are assigned in place, which a `Seq` could do only by copying.
// Conversely a `List` copies to slice, which would make a loop over `tail` quadratic.

/** Up to this many elements are copied rather than shared. */
const MAX_COPIED = 32;

export class Seq {
  /** Position `n` of the storage is `back[n]`, and before position 0 come `middle` and then `front`, reversed. */
  constructor(
    private readonly back: unknown[],
    private readonly front: unknown[] | undefined,
    private readonly start: number,
    readonly length: number,
    private readonly middle: Seq | undefined,
  ) {}

  /** `index` must be in range. */
  at(index: number): unknown {
    const position = this.start + index;
    return position >= 0 ? this.back[position] : this.before(position);
  }

  private before(position: number): unknown {
    const index = position + (this.middle?.length ?? 0);
    return index >= 0 ? this.middle!.at(index) : this.front![-1 - index];
  }

  /** `to` is exclusive. Both bounds must be in range, and in order. */
  slice(from: number, to: number = this.length): Seq {
    return new Seq(this.back, this.front, this.start + from, to - from, this.middle);
  }

  /** Returns a fresh array, which the caller may change. */
  toArray(): unknown[] {
    const { start, length } = this;
    if (start >= 0) return this.back.slice(start, start + length);
    const items: unknown[] = [];
    for (let index = 0; index < length; index++) items.push(this.at(index));
    return items;
  }

  pushed(item: unknown): Seq {
    const { back, start, length } = this;
    if (length === 0) return seq([item]);
    if (start + length !== back.length) return this.branched().pushed(item);
    back.push(item);
    return new Seq(back, this.front, start, length + 1, this.middle);
  }

  prepended(item: unknown): Seq {
    const { front = [], start, length, middle } = this;
    if (length === 0) return seq([item]);
    if (start !== -front.length - (middle?.length ?? 0)) return this.branched().prepended(item);
    front.push(item);
    return new Seq(this.back, front, start - 1, length + 1, middle);
  }

  /** Returns an equal list that can grow in place at both ends. */
  private branched(): Seq {
    const { length } = this;
    if (length <= MAX_COPIED) return seq(this.toArray());
    const inner = this.inner();
    const own = length - inner.length;
    if (own <= MAX_COPIED) return this.around(inner, this.frontLength());
    const core = inner.inner();
    if (inner.length === 0 || 2 * own < inner.length - core.length) return this.around(this, 0);
    return this.around(core, this.frontLength() + inner.frontLength()).branched();
  }

  /** How many of the elements come before `middle`. */
  private frontLength(): number {
    return Math.min(Math.max(-this.start - (this.middle?.length ?? 0), 0), this.length);
  }

  /** The elements that are in `middle`. */
  private inner(): Seq {
    const { start, length, middle } = this;
    if (!middle) return EMPTY;
    const [from, to] = [Math.max(start, -middle.length), Math.min(start + length, 0)];
    return from < to ? middle.slice(from + middle.length, to + middle.length) : EMPTY;
  }

  /** Returns a copy that still shares `middle`, the part that starts at index `from`. */
  private around(middle: Seq, from: number): Seq {
    const to = from + middle.length;
    return new Seq(this.slice(to).toArray(), this.slice(0, from).toArray().reverse(), -to, this.length, middle);
  }

  /** Adds the shorter list to the longer, so the cost is that of the shorter. */
  concat(other: Seq): Seq {
    if (this.length >= other.length) return other.toArray().reduce((all: Seq, item) => all.pushed(item), this);
    return this.toArray().reduceRight((all: Seq, item) => all.prepended(item), other);
  }
}

/** Takes ownership of `items`. */
export function seq(items: unknown[]): Seq {
  return new Seq(items, undefined, 0, items.length, undefined);
}

export const EMPTY = /* @__PURE__ */ seq([]);
