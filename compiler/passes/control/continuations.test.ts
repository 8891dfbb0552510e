// Which form a continuation takes, seen in the code for slosh scripts.

import { expect, test } from "vitest";
import { codeOf } from "../../../testing/compiling.ts";

const HELPERS = "(def kept nil) (defn each (items f) (seq-for item in items (f item)))";

async function formOf(script: string): Promise<string> {
  const code = await codeOf(`${HELPERS} (prn ${script})`, { name: "main.slosh" });
  return /\bdrive\w*\(/.test(code) ? "resumable" : /\bnewEscape\(/.test(code) ? "throw" : "jump";
}

test.each([
  "(call/cc (fn (k) 1))",
  "(call/cc (fn (k) (seq-for n in [1 2] (when (> n 1) (k n)))))",
  "(call/cc (fn (outer) (call/cc (fn (inner) (outer (inner))))))",
  "(loop (n) (0) (if (> n 9) (break n)) (recur (+ n 1)))",
  "(block (iter::for n in (iter::range 0 9) (return-from n)))",
  "(block (get-error (return-from 1)))",
])("one that is only called in its own function is a jump: %s", async (script) => {
  expect(await formOf(script)).toBe("jump");
});

test.each([
  "(call/cc (fn (k) (each [1 2] k)))",
  "(call/cc (fn (k) (each [1 2] (fn (n) (k n)))))",
  "(call/cc (fn (k) (let (other k) (other 1))))",
  "(block (each [1 2] (fn (n) (return-from n))))",
])("one that cannot outlive its form is a throw: %s", async (script) => {
  expect(await formOf(script)).toBe("throw");
});

test.each([
  "(call/cc (fn (k) k))",
  "(call/cc (fn (k) (set! kept k) 1))",
  "(call/cc (fn (k) (fn () (k 1))))",
  "(call/cc (fn (k) (vec-push! [] k) 1))",
  "(call/cc (fn (k) (each [1] (fn (n) (set! kept (fn () (k n)))))))",
])("any other makes the program resumable: %s", async (script) => {
  expect(await formOf(script)).toBe("resumable");
});

test("one in a function that is never used costs nothing", async () => {
  expect(await codeOf("(defn unused () (call/cc identity)) (prn 1)", { name: "main.slosh" })).not.toContain("drive");
});
