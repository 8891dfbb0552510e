// Choices for generators that are written as plain code. The same number always gives the same choices.

/** Shapes are written with ` ¦ ` or a new line between them. A new line inside one is written `¶`. */
export function shapes(text: string): string[] {
  return text
    .trim()
    .split(/ ¦ |\n */)
    .map((shape) => shape.replaceAll("¶", "\n"));
}

export class Dice {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % Math.max(limit, 1);
  }

  among<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}
