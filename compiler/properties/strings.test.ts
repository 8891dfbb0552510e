// Any string passes unchanged through every way in which a language can read, store or write one.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runBatch, type Trial } from "../../testing/batch.ts";
import { sample } from "../../testing/sampling.ts";
import { sandbox, type RunOptions } from "../../testing/sandbox.ts";

const PIECES = [
  ..."\\\"'`$#;:,.|&~*?!%=<>-()[]{} \t\n\r\0\x1b\x7f\u0085\u00a0\u2028\u2029\u201c\ufeff\ufffd\u0301é😀",
  ...'${x} $x $(x) {a,b} \\n \\u{41} """ */ </script> $& $1 %s -- \r\n'.split(" "),
];
const WHOLE = ["", "__proto__", "constructor", "toString", "length", "then", "0", "-1", "007", "1e3", "-n", "--help"];
const UNIT = fc.oneof(
  { arbitrary: fc.constantFrom(...PIECES), weight: 4 },
  fc.string({ unit: "binary", maxLength: 1 }),
  fc.string({ unit: "grapheme-ascii", maxLength: 2 }),
);

const STRINGS = [...new Set([...WHOLE, ...PIECES, ...sample(fc.string({ unit: UNIT }), 50)])];
/** The system cannot pass a NUL to a program. */
const WORDS = STRINGS.filter((text) => !text.includes("\0"));

/** Follows each string in the output. */
const END = "@END@";
const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function quoted(text: string, special: RegExp): string {
  return `"${text.replace(special, (character) => ESCAPES[character] ?? `\\${character}`)}"`;
}

function byCode(text: string): string {
  return `"${Array.from(text, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`).join("")}"`;
}

/** Scripts that print strings, each followed by `END` and a newline. They get the strings as literals. */
interface Ways {
  name: string;
  literal(text: string): string;
  /** The other spellings that a string has. */
  spellings(text: string): (string | false)[];
  print(literal: string): string;
  /** Adds to the string at run time. */
  join(literal: string): string;
  keys(literals: string[]): string[];
  /** Prints by way of `printf`'s arguments. */
  command(literals: string[]): string[];
  /** Atom has neither arguments nor environment variables. */
  surroundings?: {
    /** Prints the script's arguments, but for any that come `before`. */
    printArguments: string;
    before?: string[];
    printVariable(name: string): string;
    setVariable(name: string, literal: string): string;
    runSh(literal: string): string;
  };
}

const FORMAT = `%s${END}\\n`;

const delish: Ways = {
  name: "main.deli",
  literal: (text) => quoted(text, /["\\$\r]/g),
  spellings: (text) => [byCode(text), !/'|\r/.test(text) && `'${text}'`, !/"""|"$|\r/.test(text) && `"""${text}"""`],
  print: (literal) => `out ${literal}, "${END}"`,
  join: (literal) => `$end = "${END}"; out "$(${literal})$end"`,
  keys(literals) {
    const object = `[${literals.map((key) => `${key}: ${key}`).join(", ")}]`;
    const each = (shown: string): string => `for $k in $o { out ${shown}, "${END}" }`;
    return [
      `$o = ${object}; ${each("$k")}`,
      `$o = [:]; for $k in [${literals.join(", ")}] { $o.$k = $k }; ${each("$o.$k")}`,
      `$o = ${object}\n${literals.map((key) => `out $o.${key}, "${END}"`).join("\n")}`,
      `$o = json (Object.json ${object}); ${each("$k")}`,
    ];
  },
  command: (literals) => [
    `run printf '${FORMAT}' ${literals.join(" ")}`,
    `run true | printf '${FORMAT}' [${literals.join(", ")}] | cat`,
    `run ${literals.map((each, index) => `V${index}=${each}`).join(" ")} sh -c '${printing(literals)}'`,
  ],
  surroundings: {
    printArguments: `for $word in $@ { out $word, "${END}" }`,
    printVariable: (name) => `env $${name}; out $${name}, "${END}"`,
    setVariable: (name, literal) => `env $${name} = ${literal}`,
    runSh: (literal) => `run sh -c ${literal}`,
    before: ["--"],
  },
};

const slosh: Ways = {
  name: "main.slosh",
  literal: (text) => quoted(text, /["\\{\r]/g),
  spellings: (text) => [byCode(text), !/\|"|\r/.test(text) && `#"|${text}|"`],
  print: (literal) => `(prn ${literal} "${END}")`,
  join: (literal) => `(let (end "${END}") (prn (str ${literal} end)))`,
  keys(literals) {
    const map = `(def m {${literals.map((key) => `${key} ${key}`).join(" ")}})`;
    return [
      `${map} (seq-for k in (hash-keys m) (prn k "${END}"))`,
      `${map} (seq-for k in [${literals.join(" ")}] (prn (get m (str k)) "${END}"))`,
    ];
  },
  command: (literals) => [`(def words [${literals.join(" ")}]) $(printf '${FORMAT}' ~words)`],
  surroundings: {
    printArguments: `(seq-for word in (rest *args*) (prn word "${END}"))`,
    printVariable: (name) => `(prn (env "${name}") "${END}")`,
    setVariable: (name, literal) => `(set-env "${name}" ${literal})`,
    runSh: (literal) => `$(sh -c ~(str ${literal}))`,
  },
};

const atom: Ways = {
  name: "main.atom",
  literal: (text) => quoted(text, /["\\\r]/g),
  spellings: (text) => [quoted(text, /["\\\r\n\t]/g)],
  print: (literal) => `print(join([${literal}, "${END}"], ""));`,
  join: (literal) => `end := "${END}"; print(${literal} + end);`,
  keys: (literals) => [
    `t := {${literals.map((key) => `${key}: ${key}`).join(", ")}}; for k in [${literals}] { print(t[k] + "${END}") }`,
    `t := {}; for k in [${literals}] { t := insert(t, k, k) }; ${literals.map((key) => `print(t[${key}] + "${END}");`).join("\n")}`,
  ],
  command: (literals) => [`printf' "${FORMAT}" ${literals.join(" ")}`],
};

const flesh: Ways = {
  name: "main.f",
  literal: (text) => quoted(text, /["\\\r]/g),
  spellings: (text) => [byCode(text), `'${quoted(text, /['\\\r]/g).slice(1, -1)}'`],
  print: (literal) => `(echo ${literal} "${END}")`,
  join: (literal) => `(let ((end "${END}")) (echo (concat (lex (repr ${literal})) end)))`,
  keys: (literals) => [
    `(def table "" (${literals.map((key) => `(${key} ${key})`).join(" ")}))
     (map (lambda (key) (echo (lookup table key) "${END}")) (${literals.join(" ")}))`,
  ],
  command: (literals) => [
    `(l printf "${FORMAT}" ${literals.join(" ")})`,
    `(pipe (printf "${FORMAT}" (list ${literals.join(" ")})) (cat))`,
  ],
  surroundings: {
    printArguments: `(map (lambda (word) (echo word "${END}")) ARGS)`,
    printVariable: (name) => `(echo ${name} "${END}")`,
    setVariable: (name, literal) => `(def ${name} "" ${literal})`,
    runSh: (literal) => `(l sh -c ${literal})`,
  },
};

/** The `sh` command that prints the variables `V0`, `V1` and so on. */
function printing(values: string[]): string {
  return `printf "${FORMAT}" ${values.map((_, index) => `"$V${index}"`).join(" ")}`;
}

function stringsIn(output: string): string[] {
  return output.split(`${END}\n`).slice(0, -1);
}

async function expectPrinted(trials: Trial[], strings: string[], options?: RunOptions): Promise<void> {
  for (const { stdout, stderr } of await runBatch(trials, options))
    expect({ stderr, strings: stringsIn(stdout) }).toEqual({ stderr: "", strings });
}

describe.for([delish, slosh, atom, flesh])("$name", (ways) => {
  const { name, literal, surroundings } = ways;
  const scripts = (texts: string[]): Trial[] => texts.map((text) => ({ name, text: `${text}\n` }));

  test("a literal, however it is spelt", async () => {
    const spellings = (text: string): string[] => [
      literal(text),
      ...ways.spellings(text).filter((each) => each !== false),
    ];
    const texts = [ways.print, ways.join].map((use) => STRINGS.flatMap(spellings).map(use).join("\n"));
    await expectPrinted(
      scripts(texts),
      STRINGS.flatMap((text) => spellings(text).map(() => text)),
    );
  });

  test("a key", () => expectPrinted(scripts(ways.keys(STRINGS.map(literal))), STRINGS));

  test("a command's argument, and its trace when that is pasted into sh", async () => {
    const trials = scripts(ways.command(WORDS.map(literal)));
    for (const { stdout, stderr } of await runBatch(trials, { env: { DELI_TRACE: "1" } })) {
      expect(stringsIn(stdout), stderr).toEqual(WORDS);
      const pasted = await sandbox().run(["sh"], { input: stderr.replace(/^main\.\w+:\d+: /, "") });
      expect(stringsIn(pasted.stdout), pasted.stderr).toEqual(WORDS);
    }
  });

  if (!surroundings) return;

  test("the script's argument, and an environment value on its way in and out", async () => {
    const { printArguments, before = [], printVariable, setVariable, runSh } = surroundings;
    const setting = WORDS.map((word, index) => setVariable(`V${index}`, literal(word)));
    const trials = scripts([
      WORDS.map((_, index) => printVariable(`IN${index}`)).join("\n"),
      [...setting, runSh(literal(printing(WORDS)))].join("\n"),
    ]);
    const env = Object.fromEntries(WORDS.map((word, index) => [`IN${index}`, word]));
    await expectPrinted([...trials, { name, text: printArguments, args: [...before, ...WORDS] }], WORDS, { env });
  });
});

test("main.risp: a literal, which is all that Risp has", async () => {
  const written = STRINGS.map((text) => quoted(text, /["\\\n\t]/g));
  const end = `(quote ${END})`;
  const texts = [
    written.map((each) => `${each} ${end}\n`),
    written.map((each) => `(symbol->string (string->symbol (string-append ${each} ""))) ${end}\n`),
  ];
  await expectPrinted(
    texts.map((lines) => ({ name: "main.risp", text: lines.join("") })),
    written.map((each) => `${each}\n`),
  );
});

test.for([
  ["main.deli", "run 1st=one printenv 1st"],
  ["main.deli", "run time; run function; run select; run if; run 'a=b'; run !"],
  ["main.f", '(load-with ((stdin "a=b")) (pipe (head -n 1) (wc -l)))'],
])("the trace of %s's `%s` does the same in sh", async ([name, text]) => {
  const programs = ["time", "function", "select", "if", "a=b", "!"];
  const box = sandbox({ ...Object.fromEntries(programs.map((each) => [each, "#!/bin/sh\necho ran\n"])), [name]: text });
  const env = { PATH: `${box.work}:${box.env.PATH}` };
  const { status, stdout, stderr } = await box.deli(["--trace", name], { env });
  expect(status).toBe(0);
  const pasted = await box.run(["sh", "-c", stderr.replace(/^main\.\w+:\d+: /gm, "")], { env });
  expect(pasted).toMatchObject({ stdout, stderr: "" });
});
