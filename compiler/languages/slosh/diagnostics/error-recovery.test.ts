import { expect, test } from "vitest";
import { compileInMemory } from "../../../../testing/compiling.ts";

async function linesWithErrors(...forms: string[]): Promise<number[]> {
  const { diagnostics } = await compileInMemory(forms.join("\n"), { name: "main.slosh" });
  return diagnostics.map(({ line }) => line);
}

test("a function with an error is still known to the forms after it", async () => {
  expect(await linesWithErrors("(defn f () (oops))", "(f)", "(prn (g))")).toEqual([1, 3]);
});

test.each([
  ["a macro", ["(defmacro m (x) (oops))", "(m operand)"], [1]],
  ["a form that defines more", ["(do (oops) (def a 1))", "(prn a)"], [1]],
  ["a missing file", ['(load "missing.slosh")', "(loaded)"], [1]],
  ["a macro's use", ["(defmacro make (x) `(do (oops) (def ~x 1)))", "(make a)", "(prn a)"], [2]],
  ["a program that uses `eval` later", ["(oops)", "(eval '(def a 1))", "(prn a)"], [1]],
])("an error in %s causes no further errors", async (_, forms, lines) => {
  expect(await linesWithErrors(...forms)).toEqual(lines);
});
