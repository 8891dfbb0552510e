// What the checker calls impossible, against what the runtime refuses.

import { expect, test } from "vitest";
import { sandbox } from "../../../../../testing/sandbox.ts";
import { checkInMemory } from "../../../../../testing/warnings.ts";
import { TYPE_NAMES } from "../../syntax/keywords.ts";

/** One of each type. Whether text can be cast depends on the text, so that is left to the operators. */
const VALUES = '1 0x1 1.0 true ./a [1] [:] r/a/ 2031-04-05T06:07:08Z ENOENT SIGINT in Arg("a") Identifier("a")'.split(
  " ",
);
const OPERANDS = [...VALUES, '"a"'];

const CASTS = TYPE_NAMES.flatMap((type) => VALUES.map((value) => `${type}(${value})`));
const OPERATIONS = ["+", "-", "/", "and", "<"].flatMap((operator) =>
  OPERANDS.flatMap((left) => OPERANDS.map((right) => `(${left} ${operator} ${right})`)),
);

test("a cast or an operator is warned about exactly if it fails", async () => {
  const expressions = [...CASTS, ...OPERATIONS];
  const script = expressions.map((each, index) => `try { $_ = ${each} } catch { out ${index} }`).join("\n");
  const { stdout, stderr } = await sandbox({ "a.deli": script }).deli(["a.deli"]);
  expect(stderr).toBe("");
  const failed = stdout.trim().split("\n");
  const warned = await checkInMemory(script);
  expect(warned.map(({ line }) => expressions[line - 1])).toEqual(failed.map((index) => expressions[Number(index)]));
});
