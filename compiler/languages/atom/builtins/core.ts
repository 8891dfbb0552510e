// The general built-ins, and those for lists, tables and strings.

import { family, group } from "./declare.ts";

export const COLLECTIONS = group("Lists, tables and strings", {
  "len x": {
    runs: "length",
    doc: "The number of elements of a list or table, code points of a string, or components of a path.",
  },
  "rev x": { runs: "reverse", doc: "A list or a string, reversed." },
  "split string separator": {
    runs: "split",
    doc: "The pieces between occurrences of the separator's text, empty ones included.",
    example: ['print(split("a,b", ","))', '["a", "b"]'],
  },
  "join list separator": { runs: "join", doc: "The elements' texts, with the separator's between." },
  "sort list": { runs: "sort", doc: "Integers in ascending order." },
  "push list x": { runs: "push", doc: "The list with `x` at its end." },
  "pop x": {
    runs: "pop",
    doc: "The last element of a list or character of a string, or `nil`; a path without its last component.",
  },
  "head list": { runs: "head", doc: "The first element. An empty list is an error." },
  "tail list": { runs: "tail", doc: "All but the first element." },
  "zip list list": { runs: "zip", doc: "Pairs of elements, as many as the shorter list has." },
  "map f list": {
    loop: "map",
    doc: "What `f` gives for each element.",
    example: ["print(map(x -> x * x, 1 to 4))", "[1, 4, 9]"],
  },
  "filter f list": { loop: "filter", doc: "The elements for which `f` gives `true`." },
  "reduce f start list": {
    loop: "reduce",
    doc: "Calls `f` with the value so far, at first `start`, and each element in turn.",
  },
  "sum list": { runs: "sum", doc: "The elements added to 0." },
  "prod list": { runs: "product", doc: "1 multiplied by the elements." },
  "keys table": { runs: "keys", doc: "The keys, in order." },
  "vals table": { runs: "values", doc: "The values, in the order of their keys." },
  "insert table key x": {
    runs: "insert",
    doc: "The table with `x` under a string key.",
    example: ['print(insert({"b": 2}, "a", 1))', '{ "a": 1, "b": 2 }'],
  },
  "remove table key": { runs: "remove", doc: "The table without that key." },
});

export const GENERAL = group("General", {
  "print x...": {
    runs: "print",
    checkpoints: "flushing",
    doc: "Writes the texts with a space between, and a newline; nothing at all without arguments. It gives the last.",
  },
  "echo x...": { runs: "echo", checkpoints: "flushing", doc: "As `print`, but it gives `nil`." },
  "input x...": {
    runs: "input",
    effect: "async",
    doc: 'Writes the texts without a newline, and gives the next line of standard input; `""` at its end.',
  },
  "to-int x": {
    runs: "toInteger",
    doc: "An integer from a number, which is truncated, a boolean, or a string of digits with an optional sign.",
    example: ['print(to-int("-12") + to-int(2.9))', "-10"],
  },
  "to-float x": {
    runs: "toFloat",
    doc: "A float from a number, a boolean, or a string that spells a number, `inf` or `nan`.",
  },
  "to-path place": { runs: "toPath", doc: "The path that a string, a symbol or a path spells." },
  "to-str x...": { runs: "joined", effect: "pure", doc: "The texts, with a space between." },
  "add a b": { runs: "add", doc: "`a + b`." },
  "sub a b": { runs: "subtract", doc: "`a - b`." },
  "mul a b": { runs: "multiply", doc: "`a * b`." },
  "div a b": { runs: "divide", doc: "`a / b`." },
  "rem a b": { runs: "remainder", doc: "`a % b`." },
  "inc x": { runs: "addConstant", given: 1, doc: "`x + 1`." },
  "dec x": { runs: "addConstant", given: -1, doc: "`x - 1`." },
  ...family({ double: 2, triple: 3, quadruple: 4, quintuple: 5 }, (name, factor) => [
    `${name} x`,
    { runs: "multiplyByConstant", given: factor, doc: `\`x * ${factor}\`.` },
  ]),
  "is-err expression": {
    runs: "isErrorValue",
    special: "catches",
    effect: "pure",
    predicate: true,
    doc: "Whether evaluating the expression fails.",
    example: ["print(is-err(1 / 0))", "true"],
  },
  "is-syntax-err expression": {
    runs: "isSyntaxError",
    special: "catches",
    effect: "pure",
    predicate: true,
    doc: "Whether it gives the interactive shell's value for a syntax error.",
  },
  env: {
    runs: "bindings",
    scope: "reads",
    variable: true,
    fresh: true,
    effect: "pure",
    doc: "A table of the current scope's bindings. It may also be written `env()`.",
  },
  "unbind name": { runs: "unbind", scope: "binds", doc: "Removes a binding from the current scope." },
});
