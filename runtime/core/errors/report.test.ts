import { expect, test } from "vitest";
import { widthOf } from "./report.ts";

test.each([
  [0, "\u0301\u200d\ufe20"],
  [1, "aéЖｱ→"],
  [2, "字한Ａ😀￥︵\uf900𠮷𗀀"],
])("these characters take %i columns: %s", (width, characters) => {
  for (const char of characters) expect(widthOf(char), char).toBe(width);
});
