import fc from "fast-check";
import { expect, test } from "vitest";
import { scaled } from "../../../../testing/extent.ts";
import { compilePattern } from "./pattern.ts";

const PIECES = String.raw`a b c k p u x B 0 1 2 8 - _ , < > . * + ? | ^ $ { } {1} {1,} [ [^ ] ( ) (?: (?= (?! (?<= (?<n>
  \ \\ \- \_ \w \d \b \B \c \cA \c1 \k \k<n> \0 \1 \2 \8 \12 \101 \400 \x \x61 \u \u0061 \p \a \e \/ \{ \] \é`.split(
  /\s+/,
);
const pattern = fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }).map((pieces) => pieces.join(""));
const text = fc.array(fc.constantFrom(..."abckpuxBAe0128-_,<>n{}[]\\/é \0\x01\x02\x11\n"), { maxLength: 6 });

/** `\p{…}` and `\u{…}` are meant to change: without the `u` flag they were text. */
function worksWithoutFlag(source: string): boolean {
  try {
    return !/\\[pu]\{/.test(new RegExp(source).source);
  } catch {
    return false;
  }
}

test("a pattern means what it does in JavaScript without flags, on text without surrogates", () => {
  const agrees = (source: string, texts: string[][]) => {
    const [ours, theirs] = [compilePattern(source), new RegExp(source)];
    for (const subject of [source, source.replaceAll("\\", ""), ...texts.map((each) => each.join(""))])
      expect(ours.exec(subject)).toEqual(theirs.exec(subject));
  };
  fc.assert(fc.property(pattern.filter(worksWithoutFlag), fc.array(text, { minLength: 4 }), agrees), {
    seed: 1,
    numRuns: scaled(5000),
  });
});

test("no match starts or ends inside a character", () => {
  const whole = (source: string) => {
    const replaced = "a😀😀b𝒜-".replace(new RegExp(compilePattern(source), "gu"), "|");
    expect(replaced).not.toMatch(/\p{Surrogate}/u);
  };
  fc.assert(fc.property(pattern.filter(worksWithoutFlag), whole), { seed: 1, numRuns: scaled(5000) });
});
