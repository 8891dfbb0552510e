// The findings that depend on types or on `strict`, and which of them stop a script.

import { expect, test } from "vitest";
import { compileInMemory } from "../../../../../testing/compiling.ts";
import { checkInMemory, testWarning } from "../../../../../testing/warnings.ts";

const files = { "library.deli": "export $limit = 1\nexport twice = { $n: Integer => $n * 2 }" };
const library = 'import "./library.deli" as $lib\n';

testWarning(
  "impossible-operation",
  [
    ['$x = 1\n$x = "a"\nout $x * 2', "$x * 2", "a String and an Integer"],
    ['out "a b".words.map { $w => $w.uper }', "$w.uper", "did you mean `upper`?"],
    ["$o = [db: [port: 1]]\nout $o.db.prot", "$o.db.prot", "did you mean `port`?"],
    ["[nmae: $n] = [name: 1]\nout $n", "nmae", "did you mean `name`?"],
    [`${library}out $lib.twcie(1)`, "$lib.twcie(1)", "did you mean `twice`?"],
    ["out [1].length", "[1].length", "did you mean `len`?"],
    ['out "a".startsWith("a")', '"a".startsWith("a")', "did you mean `starts-with`?"],
    ["$a = [1]\n$a.push 2", "$a.push 2", "`$items += $x`"],
    ["out (./a).isFile", "(./a).isFile", "`.test -f`"],
    ["(./a).rename ./b", "(./a).rename ./b", "did you mean `move`?"],
    ['$o = [a: 1]\n$o.delete "a"', '$o.delete "a"', '`$o -= "key"`'],
    ["out 1.5 < DateTime.now", "1.5 < DateTime.now", "`DateTime($x)`"],
    ["out (run ls)[0]", "(run ls)[0]", "`.lines`"],
    ['out [1]["a"]', '"a"', "index cannot be a String"],
    ['$s = "ab"\n$s[0] = "c"', '$s[0] = "c"', "no members to assign to"],
    ['out [..."a b", 1]', '"a b"', "split it first"],
    ["[$a] = run ls\nout $a", "[$a]", "takes an Array apart, not a Result"],
    ["out 1..2.5", "2.5", "cannot be a Decimal"],
    ["$n = 1\nout $n(2)", "$n(2)", "cannot be called"],
    ["$a = [1]\nrun echo x$a", "$a", "part of a longer word"],
  ],
  [
    "$o = [a: 1]\n$alias = $o\n$alias.b = 2\nout $o.b",
    "fill = { $o => $o.b = 2 }\n$o = [a: 1]\nfill $o\nout $o.b",
    '$o = [a: 1]\nif $o.has "b" { out $o.b }',
    "$o = [a: 1]\nout $o?.b",
    '$last = none\nfor $w in ["a"] { if $last { out $last.upper }; $last = $w }',
    '$x = "a"\nif type($x) == "Integer" { out $x * 2 }',
    "out match 1.5 { 0.5..2.5 => 1 }",
  ],
  { files },
);

testWarning(
  "wrong-arguments",
  [
    ["add = { $a, $b => $a * $b }\nout add(1)", "add(1)", "$b is then None"],
    ["$f = { $a => $a }\nout $f(1, 2)", "$f(1, 2)", "takes at most 1 argument"],
    [`${library}out $lib.twice`, "$lib.twice", "has a type and no default"],
    ['sleep "1"', 'sleep "1"', "Integer, Decimal"],
    ["out [1].len -1", "[1].len -1", "a blank on each side"],
    ["out [1].map 2", "[1].map 2", "`{ $item => … }`"],
  ],
  [
    'greet = { $name => $name ?? "you" }\nout greet',
    "f = { $a, $b => [$a, $b] }\nout f(1)",
    "out Array.seq(...[1, 2])",
  ],
  { files },
);

testWarning("impossible-cast", [['f = { $n: Integer => $n }\nout f "ten"', '"ten"', "cannot be cast to Integer"]], []);

testWarning(
  "impossible-comparison",
  [
    ["$r = run true\nout $r == 0", "$r == 0", "`.exit`"],
    ["arg $n\nout $n != 1", "$n != 1", "`arg $x: Integer`"],
    ['out "a" == r/a/', '"a" == r/a/', "`=~`"],
    ["arg $n\nmatch $n { 1 => out 1 }", "1", "never equal"],
    ["arg $n\nmatch $n { 1..9 => out 1 }", "1..9", "never fits"],
  ],
  ['out 1 == none, 1 == 1.0, ./a == "./a", (run ls) == ""', 'match 1 { "a" => out 1; 1 => out 2 }'],
);

testWarning(
  "undefined-name",
  [["out $n\n$n = 1", "$n", "before it is assigned"]],
  ["for $i in 1..2 { if $i > 1 { out $n }; $n = $i }", "f = { $n = 1 }\nf\nout $n", "$n |= 1\nout $n"],
);

testWarning(
  "no-value",
  [
    ["f = { 1 }\nout f", "f", "`return`"],
    ["f = { => run git describe }\nout f.len", "f", "`(run …)`"],
    ["f = { => out 1 }\nif f { }", "f", "always false"],
    ['Path.remove ./a or fail "no"', "Path.remove ./a", "always false"],
    ["out [./a].filter { $f => run test -f $f }", "{ $f => run test -f $f }", "`(run …)`"],
    ["out if true { run ls } else { run pwd }", "if true { run ls } else { run pwd }", "gives no value"],
  ],
  ["f = { }\nout type f, f ?? 1, f == none", "[./a].map { $f => run gzip $f }", "f = { return none }\nout f"],
);

testWarning(
  "truth-as-value",
  [
    ['arg $tag\nout $tag or "latest"', "or", '`$tag ?? "latest"`'],
    ['arg $tag\n$other = "a"\nout $tag or $other', "or", "`$tag ?? $other`"],
  ],
  ["arg $a\narg $b\nout $a or $b", 'arg $a\nif $a or "x" { }', "out 0 or 3"],
);

testWarning(
  "path-as-condition",
  [
    ["if ./a.txt.exists { }", "./a.txt.exists", "`(./a.txt).exists`"],
    ["arg --to: Path\nif not --to { }", "--to", "`--to != none`"],
  ],
  ["if ./package.json { }", "arg --to: Path\nif --to != none { }", "arg $p: Path\nif $p { }"],
);

testWarning(
  "always-true",
  [['fetch "data:," or fail "no"', 'fetch "data:,"', "`(fetch …).ok`"]],
  ['assert (fetch "data:,").ok'],
);

testWarning(
  "untyped-argument",
  [
    ["arg $config\nout $config.json", "$config.json", "`arg $config: Path`"],
    ["arg $log-file\nout $log-file.lines", "$log-file.lines", "reads the name"],
  ],
  ["arg $text: String\nout $text.json", "arg $message\nout $message.lines", "arg $p\n$p = Path($p)\nout $p.json"],
);

testWarning("text-as-number", [["arg $n\nout $n + 1", "$n + 1", "`arg $n: Integer`"]], ['arg $n\nout $n + "1"']);
testWarning("decimal-mode", [["Path.chmod ./a 644", "644", "`0644`"]], ["Path.chmod ./a 0644", "Path.chmod ./a 420"]);

testWarning(
  "member-in-string",
  [
    ['$a = [1]\nout "$a[0]"', "$a[0]", "`${a[0]}`"],
    ['$o = [a: [b: 1]]\nout "$o.a.b"', "$o.a", "`${o.a.b}`"],
  ],
  ['$n = "a"\nout "$n.size $n[$n] $n.example.org"'],
);

testWarning(
  "stays-text",
  [
    ["out ./a.txt.lines", "./a.txt.lines", "`(./a.txt).lines`"],
    ['$s = "ab"\nout "$s[0]"', "$s[0]", "`${s[0]}`"],
    ["run echo {1..3}", "{1..3}", "`(1..3)`"],
  ],
  ["run echo '{1..3}' ./a.json"],
);

testWarning(
  "unused-value",
  [
    ["$n = 1\n$n + 1", "$n + 1", "`$n += 1`"],
    ['f = { $n => $n }\nf none ?? "you"', 'f none ?? "you"', "needs parentheses"],
  ],
  ['which "sh" ?? fail "no shell"', "f = { $n => $n + 1 }"],
);

testWarning(
  "unused-result",
  [
    ["$a = [2, 1]\n$a.sort", "$a.sort", "`$a = …`"],
    ["$f = { => out 1 }\n$f", "$f", "add `()`"],
  ],
  ["f = { => [2, 1].sort }"],
);

testWarning(
  "needs-strict",
  [
    ["$a = [1]\nout [$a[0]]", "$a[0]", "two items"],
    ["f = { return $@ }\nout f(1) 2", "f(1) 2", "another argument"],
    ["f = { return $@ }\nout f([1]).len", "f([1]).len", "belongs to the argument"],
    ["$a = [1]\nrun echo $a.len(1)", "$a.len(1)", "plain text"],
    ["run ls a.{c,h}", "a.{c,h}", "plain text"],
    ['out "\\033[1m"', '"\\033[1m"', "`\\e`"],
    ["env $DRY |= false\nif $DRY { }", "false", 'even "false" is true'],
    ["env $BUILD\nrun rm -r $BUILD/cache", "$BUILD", "drops out"],
    ['fetch "data:,"', 'fetch "data:,"', "ignored"],
    ['out Path.glob . "*.{c,h}"', '"*.{c,h}"', "only `*`"],
    ["for $line in ./a.txt { out $line }", "./a.txt", "`(./a.txt).lines`"],
    ["out Integer((run date +%m))", "Integer((run date +%m))", "octal"],
    ["arg $o\nout ($o != none and $o.len > 0)", "and", "both sides"],
    ["f = { for $i in [1] { out $i } }\nfor $i in [1] { f; out $i }", "$i", "`f` assigns $i too"],
  ],
  [
    "$a = [1]\nout [$a [0]], [[1][2]]",
    'run printf "\\033[1m"\nrun awk {a,b}',
    'env $DRY |= false\nif $DRY == "true" { }',
    "env $HOME\nenv $B\nassert $B\nrun ls $HOME/a $B/a",
    'strict\nrun ls a.{c,h}\nfetch "data:,"',
  ],
);

const severities = async (source, options) =>
  (await checkInMemory(source, options)).map(({ severity, code }) => `${severity} ${code}`);

test.for([
  ['out "a".uper', ["error impossible-operation"]],
  ["if ./a.exists { }", ["error path-as-condition"]],
  ["$spare = 1", ["warning unused-variable"]],
  ['try { out "a".uper } catch { }', []],
  ['try { } catch { out "a".uper }', ["error impossible-operation"]],
  ["try { if ./a.exists { } } catch { }", ["warning path-as-condition"]],
  ['# deli-ignore impossible-operation\nout "a".uper', []],
  ["for $i in 1..2 { }\nout $i", ["error undefined-name"]],
  ["f = { $n = 1; $n }\nout f, $n", ["error undefined-name"]],
  ['out "$([a: 1])"', ["error impossible-operation"]],
])("under strict, %j gets %j", async ([source, expected]) => {
  expect(await severities(`strict\n${source}`)).toEqual(expected);
});

test("strict reaches what a file includes, and not what it imports or what includes it", async () => {
  const parts = { "plain.deli": 'out "a".uper', "own.deli": 'strict\nout "a".lwer' };
  const found = (source) => severities(source, { files: parts });
  expect(await found('strict\ninclude "plain.deli"')).toEqual(["error impossible-operation"]);
  expect(await found('strict\nimport "./plain.deli" as $_p')).toEqual(["warning impossible-operation"]);
  expect(await found('include "own.deli"\nout "a".uper')).toEqual([
    "error impossible-operation",
    "warning impossible-operation",
  ]);
});

test("compiling a strict file reports its errors in order, and no warnings", async () => {
  const { diagnostics, output } = await compileInMemory('strict\n$spare = 1\nout "a".uper\nout 1 == "1"\nsleep');
  expect([diagnostics.map(({ line }) => line), output]).toEqual([[3, 4, 5], undefined]);
});

testWarning("wrong-arguments", [['out (./a).basename in ["a"]', "in", "`$items.contains $x`"]], []);

testWarning(
  "unused-value",
  [
    ["run false or { => exit 1 }", "{ => exit 1 }", "never called"],
    ["(./a).exists and { => out 1 }", "{ => out 1 }", "never called"],
    ["f = { => run false or { => exit 1 } }\nf", "{ => exit 1 }", "never called"],
    ["{ => out 1 }", "{ => out 1 }", "never called"],
  ],
  ["adder = { $n => { $m => $n + $m } }\nout adder(1)(2)", "$f = none ?? { => 1 }\nout $f()"],
);

testWarning(
  "integer-division",
  [
    ["$n = 1\nout $n / 3 * 100", "/", "`… / Decimal(3)`"],
    ["$n = 1\nout ($n / 3) * 100.0", "/", "drops the fraction"],
    ["$a = [1]\nout $a.sum / $a.len", "/", "`… / Decimal($a.len)`"],
    ["$n = 1\nout ($n / 3).round(1)", "/", "drops the fraction"],
    ["$n = 1\nout Decimal($n / 3)", "/", "drops the fraction"],
  ],
  [
    "$n = 1\nout $n * 100 / 3",
    "$n = 1\nout $n / 100 * 100",
    "$n = 1\nout ($n * 1.0 / 3).round(1)",
    "$a = [1.5]\nout ($a.sum / $a.len).round(1)",
  ],
);

testWarning(
  "stays-text",
  [['$mode = "a"\nout $mode, """mode = $mode"""', "$mode", '`$"""`']],
  ['out """echo $x"""', 'env $HOME\nout $HOME, """cd $HOME"""'],
);

testWarning(
  "unused-result",
  [["add = { $items, $x => out $items; $items += $x }\nadd([1], 2)", "$items += $x", "changes only the variable"]],
  [
    "add = { $items, $x => $items += $x; $items }\nout add([1], 2)",
    "count = { $n => while $n < 3 { $n += 1 } }\ncount 0",
    "f = { $n => defer { out $n }; $n += 1 }\nf 0",
  ],
);

testWarning(
  "impossible-cast",
  [
    ["out [./a].map { $n: Integer => $n }", "$n: Integer", "a Path cannot be cast to Integer"],
    ["out [./a].map(({ $n: Integer => $n }))", "$n: Integer", "a Path cannot be cast to Integer"],
  ],
  ['out ["1", ./a].slice(0, 1).map { $n: Integer => $n }'],
);

test("an Array of Objects cannot be inserted under strict", async () => {
  const found = await checkInMemory('strict\n$rows = [[a: 1]]\nout "$rows"\nrun echo $rows');
  expect(found.map(({ line, message }) => `${line}: ${message}`)).toEqual(
    [3, 4].map((line) => `${line}: each item is an Object, which is not text`),
  );
});
