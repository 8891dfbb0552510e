// What slosh's scripts compile to, and that compiling them runs none of their effects.

import { existsSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { codeOf, functionIn } from "../../../../testing/compiling.ts";
import { sandbox } from "../../../../testing/sandbox.ts";

const compiled = (script: string): Promise<string> => codeOf(script, { name: "main.slosh" });

describe("the generated code", () => {
  test("has fib as a plain function that calls itself, also beside commands", async () => {
    const code = await compiled('(defn fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (sh "echo" (fib 9))');
    const fib = functionIn(code, "fib");
    expect(fib.match(/\bfib\(/g)).toHaveLength(3);
    expect(fib).not.toMatch(/await|async|tail\(/);
    expect(code).toContain("await");
  });

  test("makes iterators async only in a program that can have a file handle", async () => {
    const summing = "(defn total (items) (iter::reduce (iter::iter items) 0 +)) (prn (total [1 2]))";
    expect(await compiled(`${summing} (sh "ls")`)).not.toContain("await callable(");
    expect(await compiled(`${summing} (fopen :stdin)`)).toContain("await callable(");
  });

  test("has no session for `call/cc` as a value", async () => {
    expect(await compiled("(prn (let (cc call/cc) (cc (fn (k) (k 1)))))")).not.toContain("slosh-session");
  });

  test.each(["(prn (get-globals))", '(prn ((ref (->sym "+")) 1 2))', "(prn (call/cc (fn (k) (k (get-globals)))))"])(
    "is not in CPS just because `call/cc` is among the globals: %s",
    async (script) => {
      expect(await compiled(script)).not.toMatch(/\bdrive\w*\(/);
    },
  );

  test("has no session for macros that use the library and earlier definitions", async () => {
    const code = await compiled(`
      (load "test.slosh")
      (def prefix "get-")
      (defn named (field) (->sym (str prefix field)))
      (defmacro accessors (& fields)
        (let (all [])
          (iter::for field in (iter::iter fields) (vec-push! all \`(defn ~(named field) (m) (get m ~(->key field)))))
          \`(do ~@(vec->list all))))
      (accessors x y)
      (test::assert-equal (comp-time (read "1")) (get-x {:x 1}))`);
    expect(code).toContain("function getX(");
    expect(code).not.toContain("slosh-session");
  });
});

describe("deli check and deli compile", () => {
  const TOUCH = '(fclose (fopen "touched" :create))';

  test.each([
    ["an ordinary program", `${TOUCH} (defn six () 6) (defmacro m () (six)) (prn (m))`, false],
    ["a macro with effects", `(defmacro m () ${TOUCH} 6) (prn (m))`, true],
    ["a macro that needs a definition with effects", `(def n (do ${TOUCH} 6)) (defmacro m () n) (prn (m))`, true],
    ["a program with eval", `${TOUCH} (load "six.slosh") (prn (eval '(six)))`, true],
  ])("run nothing of %s, whose file then stands alone", async (_, script, carriesCompiler) => {
    const box = sandbox({ "main.slosh": script, "six.slosh": "(defn six () 6)" });
    expect(await box.deli(["check", "main.slosh"])).toMatchObject({ status: 0, stderr: "" });
    expect(await box.deli(["compile", "main.slosh"])).toMatchObject({ status: 0, stdout: "" });
    expect(existsSync(box.path("touched"))).toBe(false);
    expect(box.read("main.mjs").includes("SloshSession")).toBe(carriesCompiler);

    for (const file of ["main.slosh", "six.slosh"]) rmSync(box.path(file));
    expect(await box.node(["main.mjs"])).toMatchObject({ status: 0, stdout: "6\n", stderr: "" });
    expect(existsSync(box.path("touched"))).toBe(true);
  });
});
