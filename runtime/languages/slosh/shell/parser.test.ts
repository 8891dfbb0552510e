import { expect, test } from "vitest";
import { isUnfinishedLine } from "./parser.ts";

test.each(["a 'b", 'a "b', "a \\", "(a", "a $(b", 'a "$(b', "a ${B", "a |", "a &&", "a || "])(
  "more input can finish `%s`",
  (line) => expect(isUnfinishedLine(line)).toBe(true),
);

test.each(["", "a", "a &", "a;", "a \\\\", "a '\\'", "a \\\nb", "a)", "| a", "a >"])(
  "`%s` is finished, or beyond help",
  (line) => expect(isUnfinishedLine(line)).toBe(false),
);
