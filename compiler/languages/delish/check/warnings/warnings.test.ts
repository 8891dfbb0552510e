import { expect, test } from "vitest";
import { compileInMemory } from "../../../../../testing/compiling.ts";
import { checkInMemory, testWarning } from "../../../../../testing/warnings.ts";

const files = {
  "settings.deli": "$for-others = 1\narg --shared",
  "library.deli": "arg $file\nexport $limit = 1\nexport show = { if $file { out $file.size } }",
};

testWarning(
  "unused-variable",
  [
    ["$a = 1\n$a = 2", "$a", "$_a"],
    ["$n = 0\n$n += 1", "$n", "never read"],
    ["f = { local $i = 1 }\n$i = 2\nout $i", "$i", "never read"],
    ["$r = run true", "$r", "quiet run"],
    ['$CC = "gcc"\nrun make', "$CC", "`env $CC = …`"],
    ["env $HOME", "$HOME", "never read"],
    ['import "node:os" as $os', "$os", "never read"],
    ["try { out 1 } catch $e { }", "catch $e", "needs no name"],
  ],
  [
    "$_a = 1",
    '$a = 1\nout "$a"',
    "$a = 1\nout js '$a'",
    "local $a = 1\nf = { out $a }",
    "f = { local $a = 1; out ([1]).map { return $a } }",
    "f = { arg $o; local $alias = $o; $alias.k = 1 }",
    "for $i in Array.seq 3 { out 1 }",
    "env $A = 1\nenv $B\n$B = 2",
    "export $a = 1",
    '$a = 1\nout Object(Variable("a"))',
    'include "settings.deli"',
    "# deli-ignore unused-variable\n$a = 1",
  ],
  { files },
);

testWarning(
  "unused-argument",
  [
    ["arg $host", "$host", "$_host"],
    ["arg -v --verbose\nrun rsync --verbose", "--verbose", "`(--verbose)`"],
    ["f = { arg $a; arg $b; out $a }", "$b", "never read"],
    ["f = { arg --loud }\nf --loud", "--loud", "never read"],
  ],
  [
    "arg -v --verbose\nf = { out -v }",
    "arg --force\nassert --force",
    "f = { arg $a; arg $b; out $b }",
    "f = { arg $a; out $@ }",
    'arg -v\nout Object(Arg("v"))',
  ],
);

testWarning(
  "unreachable-code",
  [
    ["return\nout 1\nout 2", "out 1", "`return`"],
    ['f = { fail "no"; out 1 }', "out 1", "`fail`"],
    ["for $i in [1] { continue; out $i }", "out $i", "`continue`"],
    ["if 1 { exit } else { return }\nif 2 {\n  out 1\n}", "if 2 {", "each of its blocks"],
    ["while true { while true { break } }\nout 1", "out 1", "`while true`"],
  ],
  [
    "f\nexit\nf = { }",
    "if 1 { exit }\nout 1",
    'try { fail "no" } catch { }\nout 1',
    "sub { exit }\nout 1",
    "while true { if 1 { break } }\nout 1",
    "exit = { }\nexit\nout 1",
    "f = { push; return 1; pop }",
  ],
);

testWarning(
  "undeclared-flag",
  [
    ["if --force { }", "--force", "`arg --force`"],
    ["arg --force\nout --force, --froce", "--froce", "did you mean --force?"],
    ["f = { arg -v; out -v }\ng = { out -v }", "-v", "always None"],
  ],
  ["arg -v\nf = { out -v }", "f = { arg -v; out ([1]).map { return -v } }", "out [-l]\nrun ls -l\nout Path.list . -l"],
);

testWarning(
  "wrong-arguments",
  [
    ["f = { arg $a; out $a }\nf 1 2", "f 1 2", "takes at most 1 argument, but is given 2"],
    ["f = { arg $a: Integer; out $a }\nf", "f", "$a has a type and no default"],
    ["f = { arg --max; out --max }\nf --max 3", "f --max 3", "`--max=…`"],
    ["f = { }\nf --fast", "f --fast", "has no flag --fast"],
    ["sleep", "sleep", "too few arguments"],
    ['out ("a").upper 1', '("a").upper 1', "too many arguments"],
    ["out Path.list . --long", "Path.list . --long", "has no flag --long"],
    ['out String.repeat "a" "2"', 'String.repeat "a" "2"', "cannot be a String"],
    ["out Array.len 1", "Array.len 1", "cannot be an Integer"],
  ],
  ["f = { arg $a; out $a }\nf", "f = { out $@ }\nf 1 2", "f = { arg $x; out $x.round 1 }", 'out Path.size "a"'],
);

testWarning(
  "impossible-operation",
  [
    ["arg $n\nout ($n * 2)", "$n * 2", "`arg $x: Integer`"],
    ["arg $n\nif $n > 2 { }", "$n > 2", "a String and an Integer have no order"],
    ['$n = 1\n$n += "a"\nout $n', '$n += "a"', "an Integer and a String"],
    ["out (./a / 2)", "./a / 2", "a Path and an Integer"],
    ['out ("a" and "b")', '"a" and "b"', "two Booleans"],
    ['out (1 + not "a")', 'not "a"', "`not` cannot take a String"],
    ["out 1 =~ r/1/", "1 =~ r/1/", "takes text"],
    ["if r/a/ { }", "r/a/", "neither true nor false"],
    ["for $i in 3 { }", "3", "1..N"],
    ['$f = "a"\nout $f.size', "$f.size", "`Path($x).size`"],
    ["$a = [1]\nout $a.frist", "$a.frist", "did you mean `first`?"],
    ["out (none + 1)", "none + 1", "None and an Integer"],
  ],
  [
    'f = { arg $x; if (type $x) == "Integer" { out ($x * 2) } }\nf "a"',
    '$x = "a"\n$x = 1\nout ($x * 2)',
    "$x = none\nset = { arg $v; $x = $v }\nget = { return ($x + 1) }",
    "$r = run true\nout ($r + 1), $r < ./a, (./a / $r), $r.lines",
    '$r = run true\n$k = "ok"\nout $r."$k"',
    "out (js '1' * 2), ([1] + 1), (DateTime.now - 1)",
    'import "./library.deli" as $library\n$library.show',
  ],
  { files },
);

testWarning(
  "impossible-cast",
  [
    ["out Integer(./a)", "Integer(./a)", "a Path cannot be cast to Integer"],
    ["out Regex(1)", "Regex(1)", "Regex takes String, Array, Regex"],
  ],
  ['out Integer("1"), Decimal((run echo 1))'],
);

testWarning(
  "member-in-string",
  [
    ['$f = ./a\nout "$f.size bytes"', "$f.size", "`${f.size}`"],
    ['$user = [name: "a"]\nout "hi $user.name."', "$user.name", "`${user}.name`"],
    ['$r = run true\nout "$r.out"', "$r.out", "stays as text"],
    ['f = { arg $u; out $u.mail, "$u.mail" }', "$u.mail", "stays as text"],
  ],
  ['$f = "a"\nout "$f.bak $f.json $f.out $f.test.js ${f}.size $($f).len $f. Size"', "out '$f.size'"],
);

testWarning(
  "global-temporary",
  [
    ["f = { $t = 1; out $t }", "$t", "`local $t = …`"],
    ["f = { arg $a; if $a { $t = 1 } else { $t = 2 }; out $t }", "$t", "`f` uses it as its own"],
    ["f = { $i = 0; out $i }\n$i = 0\nwhile $i < 3 { f; $i += 1 }", "$i", "`f` uses it"],
    ["async 2 for $x in [1] { $t = run echo $x; out $t }", "$t", "all passes"],
  ],
  [
    "f = { local $t = 1; out $t }",
    "f = { $result = 1; out $result }\nf\nout $result",
    "$state = none\nf = { $state = 1; out $state }\nf\nout $state",
    "f = { $t = 1; out $t; g }\ng = { out $t }",
    "f = { $cache |= 1; out $cache }",
    "f = { arg $first; if $first { $n = 0 }; out $n }",
    "f = { for $x in [1] { out $x } }",
    "$n = 0\n$bad = false\nasync 2 for $x in [1] { $n += $x; $bad = true }\nout $n, $bad",
  ],
);

testWarning(
  "bash-habit",
  [
    ['out "hello $1"', "$1", "`$@.0`"],
    ["run cp $2 b", "$2", "`$@.1`"],
    ["run true\nrun echo $?", "$?", "`exit`"],
    ['run ls "$@"', "$@", "without quotes"],
    ['out "$# given"', "$#", "`$@.len`"],
    ["run echo `date`", "`date`", "`(run …)`"],
    ["if [ -f ./a ] { }", "[ -f ./a ]", "`$path.test -f`"],
    ["while not [[ 1 == 2 ]] { }", "[[ 1 == 2 ]]", "no brackets"],
    ["run [ -d /tmp ]", "[ -d /tmp ]", "no brackets"],
    ["run cd /tmp", "cd", "`cd FOLDER`"],
    ["./build.sh", "./build.sh", "`run ./build.sh`"],
    ["run export A=1", "export", "`env $NAME"],
  ],
  [
    "out \"\\$1 costs $5 or $1.50, says `me`\", '$1', \"$('$?')\"",
    'out ("ab").replace r/(a)/ "$1$1"',
    'run sh -c "echo $1" sh a\nrun awk "{ print $2 }"',
    "run echo $@ '$1' \\$1",
    "if [1] { }",
  ],
);

test("a warning is not repeated for a file that is included twice, and an imported file has its own", async () => {
  const parts = { "part.deli": "out --gone", "other.deli": "$spare = 1" };
  const source = 'include "part.deli"\ninclude "part.deli"\nimport "./other.deli" as $_other';
  expect((await checkInMemory(source, { files: parts })).map(({ file }) => file)).toEqual(["other.deli", "part.deli"]);
});

test("errors come first, and bring no warnings that are their echoes", async () => {
  const found = await checkInMemory("out --gone\n$name = 1\nout ($nmae + 1)");
  expect(found.map(({ code }) => code)).toEqual(["unknown-variable", "undeclared-flag"]);
});

test("compiling gives no warnings", async () => {
  expect((await compileInMemory("$spare = 1")).diagnostics).toEqual([]);
});
