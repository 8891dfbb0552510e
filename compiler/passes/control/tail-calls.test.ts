// Which tail calls become loops and which use the trampoline, seen in the code for slosh scripts.

import { describe, expect, test } from "vitest";
import { codeOf, functionIn } from "../../../testing/compiling.ts";

const compiled = (script: string): Promise<string> => codeOf(script, { name: "main.slosh" });

/** The optimising passes would join a cycle of known functions into one loop. */
const unjoined = (script: string): Promise<string> => codeOf(script, { name: "main.slosh", optimise: false });

const PING_PONG = "(def pong) (defn ping (n) (if (= n 0) :done (pong (- n 1)))) (defn pong (n) (ping n))";

describe("a call of the function itself", () => {
  test.each([
    ["its name", "(if (= n 0) 0 (down (- n 1)))"],
    ["recur", "(if (= n 0) 0 (recur (- n 1)))"],
    ["the end of a let, in a cond", "(cond ((= n 0) 0) (#t (let (m (- n 1)) (down m))))"],
    ["the last operand of or", "(or (= n 0) (down (- n 1)))"],
    ["return", "(when (> n 0) (return (down (- n 1)))) 0"],
  ])("is a loop through %s", async (_, body) => {
    const down = functionIn(await compiled(`(defn down (n) ${body}) (prn (down 3))`), "down");
    expect(down).toContain("while (true)");
    expect(down).not.toMatch(/[\s(]down\("|tail\(/);
  });

  test.each([
    ["as an operand", "(if (= n 0) 0 (+ 1 (down (- n 1))))"],
    ["while a defer is pending", "(defer (prn n)) (if (= n 0) 0 (down (- n 1)))"],
    ["inside get-error", "(if (= n 0) 0 (get-error (down (- n 1))))"],
  ])("stays a call %s", async (_, body) => {
    const down = functionIn(await compiled(`(defn down (n) ${body}) (prn (down 3))`), "down");
    expect(down).toContain('down("');
    expect(down).not.toContain("tail(down");
  });

  test("gives each pass its own variable only if a closure can keep it", async () => {
    const script = (kept: string): string =>
      `(defn down (n all) (if (= n 0) all (down (- n 1) (cons ${kept} all)))) (prn (down 3 nil))`;
    expect(await compiled(script("(fn () n)"))).toMatch(/function down\(at, nextN, all\)/);
    expect(await compiled(script("n"))).toMatch(/function down\(at, n, all\)/);
  });
});

describe("the trampoline", () => {
  test("is not used by tail calls that cannot recur", async () => {
    const code = await compiled("(defn one (n) (prn n)) (defn two (n) (one n)) (defn via (f) (f 1)) (via two)");
    expect(code).not.toMatch(/\btail\b|\btrampoline\b/);
  });

  test("is used round a cycle, and run by the call that enters it", async () => {
    const code = await unjoined(`${PING_PONG} (defn other (n) (prn n)) (other (ping 9))`);
    expect(functionIn(code, "ping")).toContain("tail(pong)");
    expect(functionIn(code, "pong")).toContain("tail(ping)");
    expect(code.match(/\btrampoline\(\w+/g)).toEqual(["trampoline(ping"]);
  });

  test("is used for a function that can reach itself as a value", async () => {
    const code = await compiled("(defn spin (f n) (if (= n 0) 0 (f f (- n 1)))) (prn (spin spin 9))");
    expect(functionIn(code, "spin")).toContain("tail(");
  });

  test("waits only for a cycle that does", async () => {
    expect(await unjoined(`${PING_PONG} (sleep 1) (ping 9)`)).not.toContain("trampolineAsync");
    expect(await unjoined(`${PING_PONG.replace(":done", "(sleep 1)")} (ping 9)`)).toContain("trampolineAsync");
  });
});
