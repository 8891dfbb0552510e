import { expect, test } from "vitest";
import { sandbox } from "../../../../testing/sandbox.ts";

const SLOSH = `
(def limits {:most 99999999999999999999, :ratio 2.0, :tags '(a :b \\c), :none nil})
(defn scale-all (numbers f) (to-list (iter::reduce (iter::iter numbers) [] (fn (all n) (vec-push! all (f n))))))
(defn broken ()
  (err :oops "no luck"))`;

const RISP = `
(def limits '(1.5 a "b" ()))
(def scale-all (fn (numbers f) (map f numbers)))
(def broken (fn ()
  (car 1)))`;

const SLOSH_LIMITS = { most: "99999999999999999999n", ratio: 2, tags: ["a", "b", "c"], none: null };

const LIBRARIES = [
  { what: "slosh", file: "lib.slosh", text: SLOSH, limits: SLOSH_LIMITS },
  { what: "staged slosh", file: "lib.slosh", text: `${SLOSH} (eval nil)`, limits: SLOSH_LIMITS },
  { what: "Risp", file: "lib.risp", text: RISP, limits: [1.5, "a", "b", null] },
];

test.each(LIBRARIES)("JavaScript imports $what", async ({ file, text, limits }) => {
  const box = sandbox({
    [file]: text,
    "app.mjs": `
      import { limits, scaleAll, broken } from "./lib.mjs";
      const scaled = await scaleAll([1, 2], async (n) => n * 1.5);
      const { line } = await broken().catch((error) => error);
      console.log(JSON.stringify({ limits, scaled, line }, (_, value) => (typeof value === "bigint" ? value + "n" : value)));`,
  });
  expect(await box.deli(["compile", file, "--kind", "module"])).toMatchObject({ status: 0 });
  const { stdout, stderr } = await box.node(["app.mjs"]);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({ limits, scaled: [1.5, 3], line: 5 });
});

test.each(LIBRARIES)("Delish imports $what", async ({ file, text }) => {
  const box = sandbox({
    [file]: text,
    "main.deli": `import "./${file}" as $lib\n$triple = js '(n) => n * 3'\n$scaled = $lib.scale-all [1, 2] $triple\nfor $n in $scaled { out $n }\n$lib.broken\n`,
  });
  const stderr = expect.stringContaining(`${file}:5`);
  expect(await box.deli(["main.deli"])).toMatchObject({ status: 1, stdout: "3\n6\n", stderr });
});

test.each(LIBRARIES)("Delish's errors stay its own beside $what", async ({ file, text }) => {
  const box = sandbox({ [file]: text, "main.deli": `import "./${file}" as $lib\nout ($lib.limits * 3)\n` });
  expect((await box.deli(["main.deli"])).stderr).toMatch(/^main.deli:2:\d+: error: /);
});
