// Any name that a language can spell is usable, whatever it means to JavaScript, to the runtime or to the emitter.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadFrontEnd } from "../languages/index.ts";
import { linkToBuild, runBatch } from "../../testing/batch.ts";
import { codeOf } from "../../testing/compiling.ts";
import { someOf } from "../../testing/extent.ts";
import { sample } from "../../testing/sampling.ts";
import { ROOT, sandbox } from "../../testing/sandbox.ts";
import { languageOfExtension } from "../source/languages.ts";

const JAVASCRIPT = [
  ..."arguments async await break case catch class const continue debugger default delete do else enum eval".split(" "),
  ..."export extends finally for from function get if implements import in instanceof interface let new".split(" "),
  ..."null of package private protected public return set static super switch then this throw try typeof".split(" "),
  ..."var void while with yield require module exports __dirname __filename prototype length name".split(" "),
  ...[globalThis, Object.prototype, Map.prototype].flatMap((object) => Object.getOwnPropertyNames(object)),
];

/** Names that become the same in JavaScript, or look like those that the emitter gives on a clash. */
const LOOKALIKES = [
  ..."a-b aB a_b a--b a-b? a-b! a-B A-b a$1 a$2 a é ü λ _ __ $ $1 class$1 main$1".split(" "),
  ...sample(fc.string({ unit: fc.constantFrom(..."aA1_-$?*é"), minLength: 2, maxLength: 4 }), 20),
];

/** The names of the compiler's temporaries, found by searching its source. */
const GENERATED = readdirSync(join(ROOT, "compiler"), { recursive: true, encoding: "utf8" })
  .filter((file) => /(?<!\.test)\.ts$/.test(file))
  .flatMap((file) => [
    ...readFileSync(join(ROOT, "compiler", file), "utf8").matchAll(/(?:temporary|declare|Local)\("%?(\w+)"/g),
  ])
  .map(([, name]) => name);

/** Where a script has `NAME`, it has each name in turn; where `#`, that name's number. */
interface Uses {
  name: string;
  spellable: RegExp;
  /** Defines `work`, which returns its argument after using much of the runtime. */
  prelude: string;
  /** Each prints the numbers of the names, a line each: first all the names are defined, and then all are used. */
  roles: Record<string, [define: string, use: string]>;
  /** A line of a module that exports a function returning the number. */
  exporting: string;
  /** Makes the top level async, so that its exports go through a promise. */
  waiting: string;
  /** Makes the script include the compiler, for `eval`. */
  staging?: string;
}

const USES: Uses[] = [
  {
    name: "main.deli",
    // `json` cannot be replaced, and the others are errors and signals.
    spellable: /^(?!json$|E[A-Z]+$|SIG)[A-Za-z]\w*(?:-\w+)*$/,
    prelude: `work = {
      arg $given
      defer { $held = none }
      try { fail "no" } catch { for $each in [$given] { return Integer(Decimal("$(($each + 1.5) * 2 / 2 - 1.5)")) } }
    }`,
    roles: {
      variable: ["$NAME = #", "out work $NAME"],
      local: ["local $NAME = #", "out (([0]).map { return work $NAME }).0"],
      parameter: ['use# = { arg $NAME; $NAME += 0; out (work $NAME + ("$(1)").len - 1) }', "use# #"],
      flag: ["use# = { arg --NAME; out --NAME }", "use# --NAME=#"],
      function: ["NAME = { return work # }", "out NAME"],
      key: ["$held |= [:]; $held.NAME = #; $held = ($held + [NAME: $held.NAME])", "out $held.NAME"],
    },
    exporting: "export NAME = { return work # }",
    waiting: "sleep 0",
  },
  {
    name: "main.slosh",
    spellable: /^-?[^\d-]/,
    prelude: `(defn work (given) (defer nil) (get-error (err :no 1)) (call/cc (fn (out) (out (- (+ given 1) 1)))))`,
    roles: {
      variable: ["(def NAME 0) (set! NAME #)", "(prn (work NAME))"],
      parameter: ["(defn use# (NAME) (inc! NAME) (prn ((fn () (work (- NAME 1))))))", "(use# #)"],
      function: ["(defn NAME () (work #))", "(prn (NAME))"],
      key: ["(def held# {:NAME #}) (set! held#.NAME held#.:NAME)", "(prn held#.NAME)"],
    },
    exporting: "(defn NAME () (work #))",
    waiting: "(sleep 0)",
    staging: "(eval 1)",
  },
  {
    name: "main.atom",
    spellable: /^[A-Za-z_$][\w$*-]*$/,
    prelude: "fn work(given) { is-err(1 / 0); for each in [given] { to-int(to-str(each + 1)) - 1 } };",
    roles: {
      variable: ["NAME := #;", "print(work(NAME));"],
      "variable that is looked up": ["macro use#() { NAME := NAME + 0 }; NAME := #;", "print(work(use#()));"],
      parameter: ["fn use#(NAME) { print((() -> work(NAME + 0))()) };", "use#(#);"],
      function: ["fn NAME() { work(#) };", "print(NAME());"],
      key: ['held# := {"NAME": #};', "print(held#@NAME);"],
    },
    exporting: "fn NAME() { work(#) };",
    waiting: "sleep(0)",
  },
  {
    name: "main.f",
    spellable: /^(?!true$|false$)-?[^\d-]/,
    prelude: `(def work "" (given) (try (error "no") (lambda (why) (loop (break (sub (add given 1) 1))))))`,
    roles: {
      variable: ['(def NAME "" 0) (set NAME #)', "(echo (work NAME))"],
      parameter: ['(def use# "" (NAME) (inc NAME) (echo ((lambda () (work (sub NAME 1))))))', "(use# #)"],
      function: ['(def NAME "" () (work #))', "(echo (NAME))"],
    },
    exporting: '(def NAME "" () (work #))',
    waiting: "(sleep 0)",
    staging: "(eval (lex (string 1)))",
  },
  {
    name: "main.risp",
    spellable: /^(?!true$|false$|nan$|inf)-?[^\d-]/i,
    prelude: "(def work (fn (given) (call/cc (fn (out) (out (- (+ given 1) 1))))))",
    roles: {
      variable: ["(begin (def NAME 0) (set! NAME #) 'work)", "(work NAME)"],
      parameter: ["(begin (def use# (fn (NAME) ((fn () (work (+ NAME 0)))))) 'work)", "(use# #)"],
      function: ["(begin (def NAME (fn () (work #))) 'work)", "(NAME)"],
    },
    exporting: "(def NAME (fn () (work #)))",
    waiting: "",
  },
];

function fill(template: string, names: string[]): string {
  return names.map((name, index) => template.replaceAll("#", String(index)).replaceAll("NAME", () => name)).join("\n");
}

/** `likely` are the names that JavaScript has, or that are in the code of the test's scripts; `all` adds the runtime. */
async function namesFor(uses: Uses): Promise<{ likely: string[]; all: string[] }> {
  const { name, spellable, prelude, roles, exporting, waiting, staging = "" } = uses;
  const language = languageOfExtension(name)!;
  const own = [prelude, exporting, waiting, staging, ...Object.values(roles).flat()].join(" ").match(/[\w-]+/g)!;
  // The scripts need these with their usual meanings.
  const needed = new Set([...(await loadFrontEnd(language)).keywords(), ...own]);
  const usable = (names: string[]): string[] =>
    [...new Set(names)].filter((each) => spellable.test(each) && !needed.has(each) && !/^(?:use|held)\d/.test(each));

  const scripts = Object.values(roles).map((lines) => `${prelude}\n${fill(lines.join("\n"), ["x"])}\n`);
  const emitted = await Promise.all(scripts.map((text) => codeOf(text, { name, kind: "module" })));
  const runtime = await Promise.all(["index", language.name].map((each) => import(`${ROOT}/dist/runtime/${each}.js`)));
  const likely = [...JAVASCRIPT, ...LOOKALIKES, ...GENERATED, ...emitted.join("").match(/[A-Za-z_$][\w$]*/g)!];
  return { likely: usable(likely), all: usable([...likely, ...runtime.flatMap(Object.keys)]) };
}

/** The numbers are shown with their names, so that a failure names its cause. */
function expectNumbers({ stdout, stderr }: { stdout: string; stderr: string }, names: string[]): void {
  expect(stderr).toBe("");
  const numbers = stdout.match(/^\d+$/gm) ?? [];
  expect(numbers.map((number, index) => `${names[index]} ${number}`)).toEqual(
    names.map((name, index) => `${name} ${index}`),
  );
}

describe.for(USES)("$name", async (uses) => {
  const { name, prelude, roles, exporting, waiting, staging } = uses;
  const found = await namesFor(uses);
  const [likely, all] = [someOf(found.likely), someOf(found.all)];

  test(`as ${Object.keys(roles).join(", ")}`, async () => {
    const script = (lines: string[]): string => [prelude, ...lines.map((line) => fill(line, likely))].join("\n");
    const texts = Object.values(roles).map(script);
    if (staging) texts.push(`${staging}\n${script(roles.parameter)}`);
    for (const ended of await runBatch(texts.map((text) => ({ name, text })))) expectNumbers(ended, likely);
  });

  test("as an export", async () => {
    const text = `${prelude}\n${fill(exporting, all)}\n${waiting}`;
    // `import()` would take a module that has `then` for a promise, so that name alone is not exported.
    const box = sandbox({
      "module.mjs": linkToBuild(await codeOf(text, { name, kind: "module" })),
      "host.mjs": `const exported = await import("./module.mjs");
        for (const [index, name] of ${JSON.stringify(all)}.entries())
          console.log(name === "then" ? index : await exported[name]());`,
    });
    expectNumbers(await box.node(["host.mjs"]), all);
  });

  test("as an export that a Delish script imports", async () => {
    const names = ["then", "default", "constructor", "toString"];
    const library = `${prelude}\n${fill(exporting, names)}\n${waiting}\n`;
    const file = name.replace("main", "library");
    const text = `import "./${file}" as $it\n${fill("out $it.NAME", names)}\nassert (not $it.has "length")`;
    const trials = ["", staging ?? []].flat().map((more) => ({ text, files: { [file]: library + more } }));
    for (const ended of await runBatch(trials)) expectNumbers(ended, names);
  });
});
