// Prints and compares values of any depth, cyclic ones included. Both use an explicit stack instead of recursion.

/** How a collection is printed. */
export interface Layout {
  open: string;
  items: readonly unknown[];
  /** The text before an item. */
  before(index: number): string;
  close: string;
}

/** Nearly all comparisons end within this many steps, where cycle detection would cost more than the comparison. */
const STEPS_BEFORE_CYCLE_CHECK = 1000;

export function spaced(index: number): string {
  return index === 0 ? "" : " ";
}

/** `layOut` returns the text of a leaf or the layout of a collection. A collection inside itself prints as `...`. */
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
 * `compareShallow` compares the top level of two values, and pushes each pair of their children on `pending`, left then
 * right. Two cyclic values are equal if going round their cycles finds no difference.
 */
export function equalNested(
  first: unknown,
  second: unknown,
  compareShallow: (left: unknown, right: unknown, pending: unknown[]) => boolean,
): boolean {
  const pending: unknown[] = [];
  if (!compareShallow(first, second, pending)) return false;
  let compared: Map<unknown, Set<unknown>> | undefined;
  for (let steps = 0; pending.length > 0;) {
    const right = pending.pop();
    const left = pending.pop();
    if (compared?.get(left)?.has(right)) continue;
    const before = pending.length;
    if (!compareShallow(left, right, pending)) return false;
    if (pending.length === before || ++steps < STEPS_BEFORE_CYCLE_CHECK) continue;
    compared ??= new Map();
    if (!compared.get(left)?.add(right)) compared.set(left, new Set([right]));
  }
  return true;
}
