// Whether a Flesh script becomes a whole program or a staged one. The fixtures only show that both behave alike.

import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { build } from "../../../../dist/index.js";
import { codeOf } from "../../../../testing/compiling.ts";
import { sandbox } from "../../../../testing/sandbox.ts";

const files = {
  "lib.f": "(def twice '' (n) (mul 2 n))",
  "macros.f": "(defmacro same '' (x) x)",
  "ring.f": '(if false (call "ring.f"))',
  "broken.f": "(",
};
const compiled = (script: string): Promise<string> => codeOf(script, { name: "main.f", files });

test.each([
  '(call "macros.f") (echo (same 1))',
  '(def later "" () (load lib.f))',
  '(call "lib.f") (cd)',
  "(load echo call eval)",
  "(help call) (env)",
])("%s needs no compiler", async (script) => {
  expect(await compiled(script)).not.toContain("runStaged");
});

test.each([
  "(eval 1)",
  "(call (car ARGS))",
  '(call "absent.f")',
  '(call "ring.f")',
  '(call "broken.f")',
  '(do (call "macros.f"))',
  '(def later "" () (call "lib.f")) (cd) (later)',
  '(load-with ((stdout lib.f)) (true)) (call "lib.f")',
  "(def tool '' \"lib.f\") (load tool)",
  "(defmacro loud '' () (echo)) (loud)",
])("%s is staged", async (script) => {
  expect(await compiled(script)).toContain("runStaged");
});

test("globals are JavaScript's own, also those of a called file, unless something can reach them by name", async () => {
  const code = await compiled("(call \"lib.f\") (def a-total '' (twice 2)) (def SIZE '' a-total) (l true)");
  expect(code).toContain("function twice(");
  expect(Array.from(code.matchAll(/declareGlobal\(globals, "(.*?)"/g), ([, name]) => name)).toEqual(["ARGS", "SIZE"]);
});

const LIBRARY = `(call "lib.f")
(def unit '' (q kg))
(def apply-all '' (f items) (map (compose twice f) items))
(def fields '' (record date) ((lookup record "a") (lookup record "b") ((lookup date "getTime")) 2.0 (exp 2 64)))
(def fail '' () (error "broke"))
`;

const HOST = `
  import { applyAll, fail, fields, twice, unit } from "./script.mjs";
  console.log(unit, await twice(2), await applyAll(async (n) => n + 1, [1, 2]));
  console.log(await fields({ a: [true], b: null }, new Date(5)));
  await fail().catch(({ message, line }) => console.log(message, line));`;

test.each([
  ["whole", LIBRARY],
  ["staged", `${LIBRARY}(eval 1)`],
])("a %s script can be imported without the files that it calls", async (_, script) => {
  const box = sandbox({ "script.f": script, "lib.f": files["lib.f"], "host.mjs": HOST });
  expect((await build(box.path("script.f"), { kind: "module" })).diagnostics).toEqual([]);
  rmSync(box.path("lib.f"));
  expect(await box.node(["host.mjs"])).toMatchObject({
    stdout: "kg 4 [ 4, 6 ]\n[ [ true ], [], 5, 2, 18446744073709551616n ]\nbroke 5\n",
    stderr: "",
  });
});

test("each run of an embedded script has its own globals, and leaves no socket open", async () => {
  const script = `(echo (set? seen) (if (set? WHO) WHO "") (bg true) (fg))
    (let () (def seen '' (tcp-listen "127.0.0.1" 0)))`;
  const host = `import main from "./script.mjs";
    await main([], { env: { PATH: process.env.PATH, WHO: "a" } });
    await main([], { env: { PATH: process.env.PATH } });`;
  const box = sandbox({ "script.f": script, "host.mjs": host });
  await build(box.path("script.f"), { kind: "main" });
  expect(await box.node(["host.mjs"])).toMatchObject({ status: 0, stdout: "falsea10\nfalse10\n" });
});
