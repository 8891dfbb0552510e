// The files that become part of a whole program.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sandbox, type Sandbox } from "../../../../testing/sandbox.ts";

/** What `deli run` has compiled, as its cache holds it. */
function cached(box: Sandbox): string {
  const entries = readdirSync(join(box.root, "home/.cache"), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  return files.map(({ parentPath, name }) => box.read(join("..", parentPath.slice(box.root.length), name))).join("");
}

const SCRIPT = "(def twice '' (n) (mul 2 n))\n(echo (twice (size)))";

test("a configuration file does not make a script staged, and changing it invalidates the cache", async () => {
  const box = sandbox({ "main.f": SCRIPT, "../home/.relishrc": "(def size '' () 2)" });
  expect(await box.deli(["main.f"])).toMatchObject({ stdout: "4\n", stderr: "" });
  expect(cached(box)).toContain("function twice(");
  box.write("../home/.fleshrc", "(def size '' () 3)");
  expect(await box.deli(["main.f"])).toMatchObject({ stdout: "6\n", stderr: "" });
});

test.each([
  ["a macro", "(defmacro size '' () 2)", ""],
  ["a malformed form", "(def size '' () 2)\n(if)\n(def size '' () 3)", ".fleshrc:2"],
  ["an error in a file that it calls", "(def size '' () (add 2 (len ARGS)))\n(call 'bad.f' 1)", "bad.f:1"],
])("a configuration file may have %s", async (_, text, location) => {
  const box = sandbox({ "main.f": SCRIPT, "../home/.fleshrc": text, "bad.f": "(error)" });
  expect(await box.deli(["main.f"])).toMatchObject({
    status: 0,
    stdout: "4\n",
    stderr: expect.stringContaining(location),
  });
});

test("a called file is read after the program that writes it has run", async () => {
  const box = sandbox({ "main.f": '(l cp new.f lib.f)\n(call "lib.f")', "lib.f": "(echo 1)", "new.f": "(echo 2)" });
  expect(await box.deli(["main.f"])).toMatchObject({ stdout: "2\n", stderr: "" });
});
