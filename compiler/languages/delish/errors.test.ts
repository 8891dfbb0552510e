// What is found before a script runs: its code, its place and its wording.

import { describe, expect, test } from "vitest";
import { compileInMemory, type Files } from "../../../testing/compiling.ts";

type Row = [source: string, place: string, message: string, hint?: string];

const FILES: Files = {
  "ring.deli": 'include "main.deli"',
  "plain.deli": "out 1",
  "strictly.deli": 'strict\ninclude "plain.deli"',
  "circle.deli": 'import "./main.deli" as $main',
  "broken.deli": "out 1\nout $nowhere",
  "broken.json": '{\n  "a": nope\n}',
};

const MISTAKES: Record<string, Row[]> = {
  syntax: [
    ["out 08", "1:5", "not an octal number", "leading 0"],
    ["out 9223372036854775808", "1:5", "64-bit"],
    ["out 0.1234567890123456789", "1:5", "at most 18 digits"],
    ["out 3px", "1:5", "`3px` is not a number", "quotes"],
    ["out 2031-02-30T00:00:00", "1:5", "no such date"],
    ["out 2031-04-05", "1:5", "is not a number", "a DateTime looks like"],
    ["out r/(/", "1:5", "not a valid pattern"],
    ["out r/a/g", "1:5", "only the flags `i`, `m` and `s`", "`replace`"],
    ["out r/a", "1:5", "never closed"],
    ['out "a\nout 1', "1:5", 'this `"` is never closed'],
    ['out "${a b}"', "1:6", "`${` must be followed"],
    ['out "\\u{D800}"', "1:6", "Unicode character"],
    ["if true {\n  out 1\n", "1:9", "this `{` is never closed"],
    ["out [1, 2", "1:5", "this `[` is never closed"],
    ["sleep 1 * 2", "1:9", "needs parentheses", "`sleep (1 * 2)` for the argument, or `(sleep 1) * 2`"],
    ['out "abc".slice 0 3 - 1', "1:21", "needs parentheses", '`"abc".slice 0 (3 - 1)`'],
    ["out -2 ** 2", "1:5", "needs parentheses", "`(-2) ** 2`, or `-(2 ** 2)`"],
    ["out 1h30m", "1:5", "not a number", "`(1h + 30m)`"],
    ["out 5min", "1:5", "not a number", "the units are ms s m h d KB"],
    ["out 1e30", "1:5", "64-bit"],
    ["out (1 + 2\nout 3", "1:5", "this `(` is never closed"],
    ["$a = [1]\n$a[0..1] = 2", "2:1", "a slice cannot be assigned to"],
    ["$a = [1]\n$a?.b = 2", "2:1", "a chain with `?` cannot be assigned to"],
    ["[$a, 1] = [1, 2]", "1:6", "only a variable"],
    ["[...$a, $b] = [1, 2]", "1:2", "must come last"],
    ["match 1 { else => 1; 2 => 3 }", "1:22", "expected `}`", "comes last"],
    ["match 1 { _ => 1 }", "1:11", "expected a pattern", "`else => …`"],
    ["match 1 { 1 | 2 => 3 }", "1:13", "expected `=>`", '`"a", "b" => …`'],
    ["async run a and out 1", "1:1", "`async` cannot be used"],
    ["out (1 +2)", "1:8", "a blank on each side"],
    ["out (1 < 2 < 3)", "1:12", "expected `)`", "do not chain"],
    ["out 5.abs", "1:6", "found `.`", "needs parentheses"],
    ['out "a" "b"', "1:9", "the end of the statement", "commas"],
    ["out 1, \\ \n2", "1:8", "expected a value", "very last character"],
    ["out String", "1:5", "a type, not a value"],
    ["if true { }\nout 1\nelse { }", "3:1", "found `else`", "follow the `}`"],
    ["if [ -f x ]; then", "1:12", "expected `{`", "braces"],
    ["try { }", "1:8", "expected `catch`"],
    ["count = 5", "1:1", "starts with `$`", "`$count = …`"],
    ["out = { }", "1:1", "reserved word"],
    ["$f = { out 1 }", "1:6", "expected a value", "`{ => … }`"],
    ["arg $n = 1", "1:8", "`|=`"],
    ["arg $n: Number", "1:9", "expected a type"],
    ['$a = 1\narg $n |= "$a"', "2:11", "nothing can be inserted"],
    ["arg $n |= (1 + 1)", "1:11", "must be a literal"],
    ['include "$x"', "1:9", "nothing can be inserted"],
    ["run", "1:4", "a program to run"],
    ["run a && b", "1:7", "`&&` is not Delish", "and"],
    ["run a || b", "1:7", "`||` is not Delish", "or"],
    ["run a &", "1:7", "`&` is not Delish", "async"],
    ["run a 2>/dev/null", "1:7", "not a redirection", "blanks"],
    ["run a >", "1:8", "a file after `>`"],
    ["$r = run a or run b", "1:12", "only in a condition or a statement", "`$r = run …; $r or …`"],
    ["run { } | cat", "1:5", "cannot start with a block"],
    ["if async run a { }", "1:4", "`async` cannot be used"],
    ["for $l in retry 2 run a { }", "1:11", "`retry` cannot be used"],
    ["out run a", "1:5", "expected a value", "inside parentheses"],
  ],
  lookalike: [
    ["out \u201chi\u201d", "1:5", "a curly quote"],
    ["out\u00a01", "1:4", "a no-break space"],
    ["run ls \u2013l", "1:8", "a typographic dash"],
  ],
  javascript: [
    ["out js '1 +'", "1:12", "invalid JavaScript"],
    ["out js '1; 2'", "1:10", "one expression"],
  ],
  "unknown-function": [
    ["greet = { }\ngret", "2:1", "no function `gret`", "`greet`"],
    ['out String.uper "a"', "1:5", "no function `String.uper`", "`String.upper`"],
    ["echo 1", "1:1", "no function `echo`", "`out`"],
    ["out ([1]).map nowhere", "1:15", "no function `nowhere`"],
  ],
  "unknown-variable": [
    ['$name = 1\nout "é $nmae"', "2:8", "$nmae is never assigned", "$name"],
    ["out $HOME", "1:5", "$HOME is never assigned", "`env $HOME`"],
    ["$n = 1\nout ($n-1)", "2:6", "$n-1 is never assigned", "subtract"],
    ["$count += 1", "1:1", "$count is never assigned"],
    ["out js '1 + $n'", "1:13", "$n is never assigned"],
    ['include "broken.deli"', "broken.deli:2:5", "$nowhere"],
    ['$nowhere = 1\nimport "./broken.deli" as $b', "broken.deli:2:5", "$nowhere"],
  ],
  "unused-comparison": [
    ["$n = 1\nassert $n == 4", "2:1", "never used", "parentheses"],
    ["$n = 1\n$n == 4", "2:1", "never used", "`=`"],
  ],
  "too-large": [[`strict\nrun echo ${"{a,b}".repeat(10)}`, "2:10", "more than 1000 words"]],
  misplaced: [
    ['include "plain.deli"\ninclude "strictly.deli"', "strictly.deli:2:1", "both with and without `strict`"],
    ["break", "1:1", "outside any loop"],
    ["while true { f = { continue } }", "1:20", "outside any loop"],
    ["while true { defer { break } }", "1:22", "cannot leave this block"],
    ["async 2 for $x in [1] { break }", "1:25", "parallel loop", "`continue`"],
    ["async 2 for $x in [1] { return }", "1:25", "parallel loop"],
    ["push\nif true { pop }", "2:11", "no `push`"],
    ["if true { arg $x }", "1:11", "`arg` must stand directly"],
    ["if true { export $x = 1 }", "1:11", "`export` must stand outside"],
    ['f = { import "node:os" as $os }', "1:7", "`import` must stand outside"],
  ],
  "bad-argument": [
    ["arg -v\narg -v --verbose", "2:1", "-v is declared twice"],
    ["arg $o: Object", "1:1", "cannot have the type Object"],
    ["arg $files: Array", "1:1", "only a flag", "`$@`"],
  ],
  "missing-file": [
    ['include "nowhere.deli"', "1:1", "no file nowhere.deli"],
    ['import "./nowhere.deli" as $n', "1:1", "no file ./nowhere.deli"],
    ['import "nowhere" as $n', "1:1", "cannot find the module"],
  ],
  cycle: [
    ['include "ring.deli"', "ring.deli:1:1", "main.deli -> ring.deli -> main.deli"],
    ['import "./circle.deli" as $c', "circle.deli:1:1", "imports itself"],
  ],
  "invalid-json": [['import "./broken.json" as $data', "broken.json:2:8", "expected a value"]],
  "other-shell": [["#!/bin/bash\necho hi", "1:1", "a script for bash"]],
};

describe.each(Object.entries(MISTAKES))("%s", (code, rows) => {
  test.for(rows)("%j", async ([source, place, message, hint]) => {
    const { diagnostics, output } = await compileInMemory(source, { files: FILES });
    const found = diagnostics.map((each) => {
      return { ...each, place: `${each.file}:${each.line}:${each.column}`.replace("main.deli:", "") };
    });
    const wording = { message: expect.stringContaining(message), ...(hint && { hint: expect.stringContaining(hint) }) };
    expect(found).toMatchObject([{ code, place, ...wording }]);
    expect(output).toBeUndefined();
  });
});
