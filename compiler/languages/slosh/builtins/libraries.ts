// The contents of the built-in files `test.slosh` and `sh-color.slosh`.

import { COLOUR_CODES, colourSequence, TOKEN_COLOURS, type Colour } from "../../../../runtime/languages/slosh/index.ts";
import { macros } from "../forms/macros.ts";
import { constant, group, internal, WRITES_OUTPUT } from "./declare.ts";

const requiringFile =
  (file: string) =>
  <T extends object>(declared: T): T => ({ ...declared, file });

const assertion = (a: string, test: string, failure: string): string =>
  `(%let (%a ${a}, %b $b) (if ${test} #t (${failure} %a %b $extra...)))`;

export const ASSERTIONS = macros("Assertions, in test.slosh", {
  "test::assert-equal a b extra...": {
    expansion: assertion("$a", "(= %a %b)", "%fail-unlike"),
    doc: "Gives `#t` if the two are `=`. Otherwise it prints an error, whose message ends in the texts of `extra`, and raises it.",
    example: ['(load "test.slosh")\n(prn (test::assert-equal 4 (* 2 2)))', "true"],
  },
  "test::assert-not-equal a b extra...": {
    expansion: assertion("$a", "(not= %a %b)", "%fail-alike"),
    doc: "Asserts that the two are not `=`.",
  },
  "test::assert-compare op a b extra...": {
    expansion: assertion("$a", "($op %a %b)", "%fail-unlike"),
    doc: "Asserts that `(op a b)` is true.",
  },
  "test::assert-not-compare op a b extra...": {
    expansion: assertion("$a", "(not ($op %a %b))", "%fail-alike"),
    doc: "Asserts that `(op a b)` is false.",
  },
  "test::assert-true b extra...": {
    expansion: assertion("#t", "(= %a %b)", "%fail-unlike"),
    doc: "Asserts that it is `#t` itself.",
  },
  "test::assert-false b extra...": {
    expansion: assertion("#f", "(= %a %b)", "%fail-unlike"),
    doc: "Asserts that it is `#f` or nil.",
  },
  "test::assert-error a extra...": {
    expansion: "(%let (%a (get-error $a)) (if (err? %a) #t (%fail-without-error %a $extra...)))",
    doc: "Asserts that the form raises an error or gives one.",
  },
  "test::assert-error-msg a key data": {
    expansion: "(%assert-error (get-error $a) $key $data)",
    doc: "As `test::assert-error`, and that the error has this key and data.",
  },
}).map(requiringFile("test.slosh"));

export const ASSERTION_SUPPORT = group("Support", {
  "%fail-unlike a b extra...": internal({ ...WRITES_OUTPUT, runs: "failNotEqual" }),
  "%fail-alike a b extra...": internal({ ...WRITES_OUTPUT, runs: "failEqual" }),
  "%fail-without-error a extra...": internal({ ...WRITES_OUTPUT, runs: "failWithoutError" }),
  "%assert-error a key data": internal({ ...WRITES_OUTPUT, runs: "assertError" }),
});

const COLOUR_NAMES = Object.keys(COLOUR_CODES) as Colour[];

export const COLOURS = group("Colours, in sh-color.slosh", {
  ...Object.fromEntries([
    ...COLOUR_NAMES.map((name) => [
      `*fg-${name}*`,
      constant(colourSequence(name), `The escape sequence for ${name} text.`),
    ]),
    ...COLOUR_NAMES.map((name) => [
      `*bg-${name}*`,
      constant(colourSequence(name, true), `The escape sequence for the ${name} background.`),
    ]),
    ...Object.entries(TOKEN_COLOURS).map(([token, name]) => [
      `tok-${token}-color`,
      constant(colourSequence(name), `One of the highlighter's colours: \`*fg-${name}*\`.`),
    ]),
  ]),
  "get-rgb-seq r g b kind": {
    runs: "rgbSequence",
    effect: "pure",
    doc: "The escape sequence for a colour of text, or with `:bkrd` of the background.",
  },
  "fg-color-rgb r g b": {
    source: "(fn (r g b) (get-rgb-seq r g b :font))",
    doc: "The escape sequence for a colour of text.",
  },
  "bg-color-rgb r g b": {
    source: "(fn (r g b) (get-rgb-seq r g b :bkrd))",
    doc: "The escape sequence for a colour of the background.",
  },
  "sys-command? name": {
    runs: "isCommand",
    predicate: true,
    touchesSystem: true,
    doc: "Whether the name is in a folder of `PATH`, or is a path that exists.",
  },
  "__line_handler line": { source: "(fn (line) line)", doc: "A line as it is shown while it is typed." },
  "syntax-on": {
    source: "(fn () (set! __line_handler (fn (line) (%highlight line))) nil)",
    doc: "Makes `__line_handler` colour strings, parentheses by their depth, and commands by whether they exist.",
  },
  "syntax-off": {
    source: "(fn () (set! __line_handler (fn (line) line)) nil)",
    doc: "Makes `__line_handler` give its line unchanged.",
  },
  "%highlight line": internal({ runs: "highlight", touchesSystem: true }),
}).map(requiringFile("sh-color.slosh"));
