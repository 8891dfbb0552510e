// Showing and comparing values of any depth, also those that contain themselves. These keep their own stacks.

/** How a collection is written. */
export interface Layout {
  open: string;
  items: readonly unknown[];
  /** The text before an item. */
  before(index: number): string;
  close: string;
}

/** Near the top, where nearly all values end, looking for rings would cost more than the work itself. */
const UNWATCHED_STEPS = 1000;

export function spaced(index: number): string {
  return index === 0 ? "" : " ";
}

/** `layOut` gives a value's text or its layout. A collection inside itself is written as `...`. */
export function showNested<L extends Layout>(
  outermost: unknown,
  first: L,
  layOut: (value: unknown, parent: L) => string | L,
): string {
  const levels = [{ value: outermost, layout: first, index: 0 }];
  let open: Set<unknown> | undefined;
  let text = first.open;
  for (let level; (level = levels.at(-1));) {
    const { layout } = level;
    if (level.index === layout.items.length) {
      text += layout.close;
      open?.delete(level.value);
      levels.pop();
      continue;
    }
    text += layout.before(level.index);
    const value = layout.items[level.index++];
    const inner = layOut(value, layout);
    if (typeof inner === "string") text += inner;
    else if ((open ??= new Set([outermost])).has(value)) text += "...";
    else {
      open.add(value);
      levels.push({ value, layout: inner, index: 0 });
      text += inner.open;
    }
  }
  return text;
}

/**
 * `alike` compares two values but for the pairs inside them, which it adds to `pending`, left and then right. Two rings
 * are equal if going round them finds no difference.
 */
export function equalNested(
  first: unknown,
  second: unknown,
  alike: (left: unknown, right: unknown, pending: unknown[]) => boolean,
): boolean {
  const pending: unknown[] = [];
  if (!alike(first, second, pending)) return false;
  let compared: Map<unknown, Set<unknown>> | undefined;
  for (let steps = 0; pending.length > 0;) {
    const right = pending.pop();
    const left = pending.pop();
    if (compared?.get(left)?.has(right)) continue;
    const before = pending.length;
    if (!alike(left, right, pending)) return false;
    if (pending.length === before || ++steps < UNWATCHED_STEPS) continue;
    compared ??= new Map();
    if (!compared.get(left)?.add(right)) compared.set(left, new Set([right]));
  }
  return true;
}
