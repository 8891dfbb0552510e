// The CPS conversion, checked in the code for slosh scripts and by running them with and without it.

import { parse } from "acorn";
import { describe, expect, test } from "vitest";
import { codeOf, functionIn } from "../../../testing/compiling.ts";
import { someOf } from "../../../testing/extent.ts";
import { sandbox } from "../../../testing/sandbox.ts";

/** Storing a continuation makes the whole program use CPS. */
const KEEPING = "(def kept (call/cc (fn (k) k)))";

const compiled = (script: string): Promise<string> => codeOf(`${KEEPING} ${script}`, { name: "main.slosh" });

describe("the code", () => {
  test("gives a function its continuation first", async () => {
    expect(await compiled("(defn twice (n) (* n 2)) (prn (twice 1))")).toContain("function twice(k, at, n)");
  });

  test("has no async function but the top level, and that only if something waits", async () => {
    const script = (step: string): string => `(defn work () ${step} 1) (prn (work))`;
    expect(await compiled(script("(prn)"))).not.toMatch(/async|await/);
    const waiting = await compiled(script("(sleep 1)"));
    expect(waiting.match(/async \w+ \w+/g)).toEqual(["async function main"]);
    expect(functionIn(waiting, "work")).toContain("suspend(");
  });

  test("counts a call as in progress unless it is a tail call", async () => {
    const code = await compiled(
      "(defn one () 1) (defn last () (one)) (defn inner () (+ (one) 1)) (prn (last) (inner))",
    );
    expect(functionIn(code, "last")).not.toContain("enterCall(");
    expect(functionIn(code, "inner")).toContain("enterCall(");
  });

  test.each(
    someOf([
      ["branches", "do", "(if (one) (one) 0)"],
      ["short bodies", "do", "(let (n (one)) (one) (one) n)"],
      ["operands", "vec", "(one)"],
      ["clauses", "cond", "((one) (one))"],
      ["alternatives", "or", "(one)"],
    ]),
  )("neither nests nor grows out of proportion with a long run of %s", async (_, head, part) => {
    const script = (count: number): string => `(defn one () 1) (${head} ${`${part} `.repeat(count)})`;
    const [short, long] = [await compiled(script(500)), await compiled(script(1000))];
    parse(long, { ecmaVersion: "latest", sourceType: "module" });
    expect(long.length).toBeLessThan(2.2 * short.length);
  });
});

test("a program means the same in both forms", async () => {
  const script = `
    (defn note (x) (pr x " ") x)
    (defn leave (how)
      (defer (note :outer))
      (block
        (dotimes-i i 3
          (let (n (note i))
            (defer (note :inner))
            (when (= n 1) (match how (:return (return (note how))) (:block (return-from how)) (:err (err how n))))))))
    (seq-for how in [:return :block :err :none] (prn (get-error (leave how))))
    (let (n 1) (prn [n (note (inc! n)) n (and (note nil) (note 0)) (or (note 3) (note 0))]))
    (prn ((fn () (on-raised-error (fn (e) (sleep 1) (car e))) (note (err :handled 0)))))`;
  const box = sandbox({ "direct.slosh": script, "resumable.slosh": KEEPING + script });
  const [direct, resumable] = await Promise.all([box.deli(["direct.slosh"]), box.deli(["resumable.slosh"])]);
  expect(direct).toMatchObject({ status: 0, stdout: expect.stringContaining("2 nil 3 [1 2 2 nil 3]\n:handled\n") });
  expect(resumable).toEqual(direct);
});
