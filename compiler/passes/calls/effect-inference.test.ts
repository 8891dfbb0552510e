// What effect inference and the other analyses guarantee, checked in the code for Delish scripts.

import { describe, expect, test } from "vitest";
import { codeOf } from "../../../testing/compiling.ts";

const FIB = "fib = { arg $n; if $n < 2 { return $n }; return (fib ($n - 1) + fib ($n - 2)) }\n";

async function asyncFunctions(source: string): Promise<string[]> {
  return Array.from((await codeOf(source)).matchAll(/async function (\w+)/g), ([, name]) => name).sort();
}

describe("a function is async only if it can wait", () => {
  test("a script that never waits has no async code", async () => {
    expect(await codeOf(`${FIB}for $i in Array.seq 5 { out fib $i }`)).not.toMatch(/async|await/);
  });

  test("a computation stays plain in a script that runs commands", async () => {
    expect(await asyncFunctions(`${FIB}run echo (fib 20)`)).toEqual(["main"]);
    expect(await asyncFunctions(`${FIB}defer { run true }\nrun echo (fib 20)`)).toEqual(["main"]);
  });

  test("waiting spreads to callers, and to nothing else", async () => {
    const source = "inner = { sleep 1 }\nouter = { inner; other }\nother = { out 1 }\nouter";
    expect(await asyncFunctions(source)).toEqual(["inner", "main", "outer"]);
  });

  test("map waits only if its own function does", async () => {
    const source = "quick = { return ([1]).map { return 1 } }\nslow = { return ([1]).map { sleep 1 } }\nquick; slow";
    expect(await asyncFunctions(source)).toEqual(["main", "slow"]);
  });

  test("a member waits only if a function of its name does", async () => {
    const source = "$o = [a: { return 1 }, b: { sleep 1 }]\nfirst = { $o.a }\nsecond = { $o.b }\nfirst; second";
    expect(await asyncFunctions(source)).toEqual(["main", "second"]);
  });

  test("out waits only where a Stream can arrive", async () => {
    const source = "text = { arg $x; out $x }\ncopy = { arg $x; out $x }\ntext 1; copy in";
    expect(await asyncFunctions(source)).toEqual(["copy", "main"]);
  });
});

describe("a check is left out only where it cannot fail", () => {
  test("a variable that is certain to have a value is read directly", async () => {
    expect(await codeOf("if --a { $x = 1 } else { $x = 2 }\nf = { out $x }\nf")).not.toContain("assigned(");
    expect(await codeOf("if --a { $x = 1 }\nout $x")).toContain("assigned(");
  });

  test("Integers are compared by JavaScript's own operator", async () => {
    expect(await codeOf("$i = 0\nwhile $i < 9 { $i += 1 }")).toContain("while (i < 9)");
    expect(await codeOf("$i = 0\nwhile $i < 9 { $i += 0.5 }")).toContain("compare(i, 9");
  });

  test("only a function that waits and can call itself counts its depth", async () => {
    const source = `${FIB}leaf = { run true }\nping = { leaf; pong }\npong = { ping }\nstart = { fib 3; ping }\nstart`;
    expect((await codeOf(source)).match(/enterAsyncCall\(\)/g)).toHaveLength(2);
  });
});
