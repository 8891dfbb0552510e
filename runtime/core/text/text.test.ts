import fc from "fast-check";
import { expect, test } from "vitest";
import { splitAtMatches, splitText } from "./text.ts";

const textOf = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom("a", "b", " ", "😀"), minLength, maxLength, size: "max" });

test("short and long text is split as JavaScript splits it", () => {
  const agrees = fc.property(textOf(0, 600), textOf(1, 3), (text, separator) => {
    expect(splitText(text, separator)).toEqual(text.split(separator));
  });
  fc.assert(agrees, { seed: 1, numRuns: 500 });
});

test("an empty separator splits between code points", () => {
  expect(["", "ab", "a😀"].map((text) => splitText(text, ""))).toEqual([[], ["a", "b"], ["a", "😀"]]);
  expect(splitAtMatches("a😀", "")).toEqual(["", "a", "😀", ""]);
});
