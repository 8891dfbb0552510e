import { expect, test } from "vitest";
import { runBatch } from "../../../testing/batch.ts";
import { codeOf } from "../../../testing/compiling.ts";

const name = "main.slosh";

test("a variable that only gets floats is calculated with by JavaScript's operators", async () => {
  const code = await codeOf("(let (sum 0.0) (dotimes-i i 3 (set! sum (+ (* sum 2) i))) (prn sum))", { name });
  expect(code).toContain("let sum = 0;");
  expect(code).toContain('sum = sum * 2 + doubleOperand(i, "+"');
  expect(code).toContain("float(sum)");
});

test("so is a parameter, unless its function is used as a value", async () => {
  const half = "(defn half (x) (* x 0.5)) (prn (half 3.0))";
  expect(await codeOf(half, { name })).toContain("float(x * 0.5)");
  expect(await codeOf(`${half} (prn (apply half [3]))`, { name })).toContain("doubleOperand(x");
});

test("a variable that may get an integer keeps the general code", async () => {
  const code = await codeOf("(let (n 0.0) (set! n 1) (prn (+ n n)))", { name });
  expect(code).toContain("add(n, n");
});

test("whole floats stay floats, and effects come before a refusal", async () => {
  const [{ stdout }] = await runBatch([
    {
      name,
      text: `(let (x 1.5 s "s")
        (set! x (+ x 0.5))
        (prn (type x) " " (/ x 4) " " (* x -0.0))
        (prn (car (get-error (+ s (do (prn "first") x))))))`,
    },
  ]);
  expect(stdout).toBe(":Float 0.5 -0\nfirst\n:rt\n");
});
