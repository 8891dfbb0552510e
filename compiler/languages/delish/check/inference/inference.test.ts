// What inference must allow for, and what it must still know, as shown by the findings that depend on it.

import { testWarning } from "../../../../../testing/warnings.ts";

/** It cannot be seen which collection this changes. */
const PUT = "put = { arg $to; $to.k = 1 }";

// Any empty Array becomes an Object at its first named key.
testWarning(
  "impossible-operation",
  [
    [`${PUT}\n$a = [1]\nout $a.k`, "$a.k", "an Array has no member"],
    ['$a = "".words\nout $a.k', "$a.k", "an Array has no member"],
  ],
  [
    `${PUT}\n$a = "".words\nput $a\nout $a.k`,
    `${PUT}\n$a = ([1] - [1])\nput $a\nout $a.k`,
    `${PUT}\n$all = [1]\n$a = $all[1..1]\nput $a\nout $a.k`,
    `${PUT}\n[$_, ...$a] = [1]\nput $a\nout $a.k`,
    `${PUT}\n$a = []\nif (type $a) == "Array" { put $a; out $a.k }`,
    `${PUT}\n$a = (1..0)\nput $a\nfor $key, $_ in $a { out $key.upper }`,
    "$a = Array(false)\n$a.k = 1\nout $a.k",
  ],
);

/** An expression that makes `$x` a String. */
const CHANGE = '(if $@ { $x = "a"; 1 } else { $x = "b"; 2 })';

// An operand that assigns may be skipped, or come after a test.
testWarning(
  "impossible-operation",
  [[`$x = 1\nout [1][${CHANGE}]\nout $x.hex`, "$x.hex", "a String has no member"]],
  [
    `$x = 1\n$a = none\nout $a?[${CHANGE}]\nout $x.hex`,
    `$x = 1\n$a = none\nout $a?.b.c(${CHANGE})\nout $x.hex`,
    `$x = 1\nout 1 ?? ${CHANGE}\nout $x.hex`,
    `$x = 1\nmatch 1 { 1, ${CHANGE} => out $x.hex }`,
    `$x = 1\nmatch (type $x) { String(${CHANGE}) => out 1; "Integer" => out $x.upper }`,
  ],
);
