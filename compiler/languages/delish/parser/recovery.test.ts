import { join } from "node:path";
import { expect, test } from "vitest";
import { readCases } from "../../../../testing/cases.ts";
import { compileInMemory } from "../../../../testing/compiling.ts";

async function faultyLines(...lines: string[]): Promise<number[]> {
  return (await compileInMemory(lines.join("\n"))).diagnostics.map(({ line }) => line);
}

test("goes on with the statement after a mistake", async () => {
  expect(await faultyLines("out 08", "out 1", "run a && b", "out (1 +2)")).toEqual([1, 3, 4]);
});

test("stays inside the block that holds the mistake", async () => {
  expect(await faultyLines("f = {", "  out 08", "  if true { out 09 }", "  out 1", "}", "out 08")).toEqual([2, 3, 6]);
});

test("skips the brackets of a broken statement, but not those in its strings and comments", async () => {
  expect(await faultyLines("if 08 {", '  out "}" # }', "}", "$a = [08,", "  2]", "out 09")).toEqual([1, 4, 6]);
});

test("does not miss what a broken statement would have defined", async () => {
  expect(await faultyLines("$x = 08", "out $x")).toEqual([1]);
});

test.for<[string, string[], number[]]>([
  ["a statement after a semicolon", ["out 08; out 09"], [1, 1]],
  ["the blocks of a broken statement", ["if 08 {", "  out 09", "} else {", "  out 08", "}"], [1, 2, 4]],
  ["a block that starts on the next line", ["if true", "{", "  out 09", "}", "out 08"], [1, 3, 5]],
  ["an `else` on its own line", ["if 09 {", "}", "else {", "  out 08", "}"], [1, 4]],
  ["an object as JSON has it", ["$a = {", "  b: 1,", "  c: 2", "}", "out 08"], [1, 5]],
  ["a sum over two lines", ["out (09 +", "  2)", "out 08"], [1, 3]],
  ["a chain over two lines", ["out [09]", "  .len", "out 08"], [1, 3]],
  ["a bracket that is left open", ["out (1 + 2", "if [ 1 = 2 { }", "out 08"], [1, 2, 3]],
  ["a pipeline over two lines", ["run a 2>b |", "  grep -v ^x", "out 08"], [1, 3]],
  ["a string over two lines", ["out 08, 'a", "b }'", "out 09"], [1, 3]],
  ["a stray brace", ["out 1", "}", "out 08"], [2, 3]],
  ["a missing brace", ["f = {", "  if true {", "    out 1", "}", "out 2"], [2]],
  ["bash's `if`", ["if [ -f x ]; then", "  out 08", "elif [ 1 = 2 ]; then", "else", "fi", "out 08"], [1, 2, 6]],
  ["bash's loop", ["for f in *", "do", "  out 08", "done < list", "out 08"], [1, 3, 5]],
  ["a here-document", ["run cat <<EOF", "it's: here", "EOF", "out 08"], [1, 4]],
])("reports each mistake once around %s", async ([, lines, expected]) => {
  expect(await faultyLines(...lines)).toEqual(expected);
});

test.for([
  ["greet() {\n}", "`name = { $a, $b => … }`"],
  ["function greet {\n}", "`name = { $a, $b => … }`"],
  ['if [ "a" = "b" ] { }', "needs no brackets"],
  ["if [ -f x ]; then", "in braces, and a condition needs no brackets"],
  ["case 1 in\n  a) out 1 ;;\nesac", "`match $x {"],
  ["cd src", "`cd ./name`"],
  ["$d = .\ncd $d/src", '`$folder / "name"`'],
  ["if true && true { }", "`and`"],
  ["if true || true { }", "`or`"],
  ["if !true { }", "`not`"],
  ["run false or { out 1; exit 1 }", "`if not … { … }`"],
  ["run true and { out 1; exit 1 }", "`if … { … }`"],
  ["$x, $y = [1, 2].map { $n => $n }", "`[$a, $b] = …`"],
  ['out Float("1.5")', "`Decimal(…)`"],
  ["help", "`:help`"],
  ["out now", "`DateTime.now`"],
  ["out $env.HOME", "`env $HOME`"],
  ["out true ? 1 : 2", "`if a { b } else { c }`"],
  ["$n = 1; $n++", "`+= 1`"],
  ["$n = 1; $n--", "`-= 1`"],
  ["$n = 1; $n ??= 2", "`|=`"],
  ['env $X; out "${X:-y}"', '`$($X ?? "y")`'],
  ["env $X; $y = ${X:-y}", '`$($X ?? "y")`'],
  ['out "${#name}"', "`${name.len}`"],
  ["if [ -f x ] { }", "needs no brackets"],
  ["x=1", "`$x = …`"],
  ["let x = 1", "`$name = …`"],
  ["const $x = 1", "`$name = …`"],
  ["$x = null", "`none`"],
  ["$x = {a: 1}", "`[a: 1]`"],
  ["$x = 1 // one", "`#`"],
  ["npm run build", "`run npm`"],
  ["mkdir -p a/b", "`run mkdir`"],
  ["out [1].map(x => x)", "`{ $a, $b => … }`"],
  ["out [1].map { |x| x }", "`{ $a, $b => … }`"],
  ["for ($i = 0; $i < 3; $i++) { }", "`for $i in 0..<10"],
  ["if 1 in [1] { }", "`$items.contains $x`"],
  ["try { } finally { }", "`defer"],
  ['run true and out "y" or out "n"', "`if … { … } else { … }`"],
  ["out 1\nstrict", "first statement"],
  ["echo hello world", "`out`"],
  ["echo 1 > ./file", "`out`"],
  ["git commit -m 'x'", "`run git`"],
  ["./build.sh --fast", "`run`"],
  [". ./lib.sh", "`include"],
  ["set -euo pipefail", "already stops"],
  ["out $2", "`$@.1`"],
  ["out $?", "`exit`"],
  ["out $#", "`$@.len`"],
  ["// note", "`#`"],
  ['out "a\nout "b"', "line 1 may lack its closing quote"],
])("%j is one mistake, and is answered in Delish", async ([source, hint]) => {
  expect((await compileInMemory(source)).diagnostics).toMatchObject([{ hint: expect.stringContaining(hint) }]);
});

test("stops at what is never closed", async () => {
  expect(await faultyLines("out 08", "out 'a", "out 09")).toEqual([1, 2]);
});

test("stops after twenty mistakes", async () => {
  expect(await faultyLines(...Array<string>(100).fill("out 08"))).toHaveLength(20);
});

test.for(["syntax", "ext-strings", "ext-pipelines", "ext-jobs"])(
  "every prefix of the scripts in %s.cases gives code or a diagnostic",
  async (name) => {
    const cases = readCases(join(import.meta.dirname, `../../../../fixtures/delish/${name}.cases`));
    for (const { script, files } of cases) {
      for (let length = 0; length <= script.length; length++) {
        const prefix = script.slice(0, length);
        const { output, diagnostics } = await compileInMemory(prefix, { files });
        expect(output === undefined, prefix).toBe(diagnostics.length > 0);
      }
    }
  },
);
