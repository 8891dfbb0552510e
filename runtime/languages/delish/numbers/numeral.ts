/**
 * An integer from JSON that does not fit in 64 bits. To a script it is a String of its digits, which only JSON tells
 * from other Strings, by writing it back as a number.
 */
export class Numeral {
  readonly type = "String";

  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}
