// The "compiled forms": functions that are bound early, so redefining one does not affect calls that precede that.

import type * as Library from "../../../../runtime/languages/slosh/index.ts";
import { primitivesOf, RUNTIME } from "../../../ir/builders.ts";
import { group, internal, type SloshDeclaration } from "./declare.ts";

type Export = SloshDeclaration["runs"];

const comparison = (runs: Export, binary: Export, doc: string): SloshDeclaration => ({
  runs,
  binary,
  predicate: true,
  doc,
});

const operand = primitivesOf<typeof Library>(`${RUNTIME}/slosh`)("doubleOperand", "impure", { functions: "inspected" });

export const COMPILED = group("Compiled forms", {
  "+ n...": {
    runs: "sum",
    binary: "add",
    onFloats: { operator: "+", operand },
    folds: true,
    doc: "The sum. It is a Float if any number is.",
    example: ["(prn (+ 1 2.5))", "3.5"],
  },
  "* n...": {
    runs: "product",
    binary: "multiply",
    onFloats: { operator: "*", operand },
    folds: true,
    doc: "The product.",
  },
  "- n n...": {
    runs: "difference",
    binary: "subtract",
    onFloats: { operator: "-", operand },
    folds: true,
    doc: "The first less the others; of one number, its negation.",
  },
  "/ n n n...": {
    runs: "quotient",
    binary: "divide",
    onFloats: { operand },
    folds: true,
    doc: "The first divided by the others. Ints are divided toward zero; dividing by zero raises.",
    example: ["(prn (/ 7 2))", "3"],
  },
  "< a b c...": comparison("increasing", "less", "Whether each number, or string, is less than the next."),
  "<= a b c...": comparison("neverDecreasing", "atMost", "Whether none is greater than the next."),
  "> a b c...": comparison("decreasing", "greater", "Whether each is greater than the next."),
  ">= a b c...": comparison("neverIncreasing", "atLeast", "Whether none is less than the next."),
  "== n n n...": comparison(
    "allSameNumber",
    "sameNumber",
    "Whether the numbers are equal; with a Float, to within one part in 10^10.",
  ),
  "= a b c...": {
    ...comparison(
      "allEqual",
      "equal",
      "Whether the values have equal contents. An Int never equals a Float, and nil equals `#f`.",
    ),
    aliases: ["equal?"],
    example: ['(prn (= [1 "a"] [1 "a"]))', "true"],
  },
  "identical? a b c...": {
    ...comparison(
      "allIdentical",
      "identical",
      "Whether they are the same object, or the same number, char, symbol or keyword.",
    ),
    aliases: ["eq?"],
  },
  "not x": { runs: "not", effect: "pure", predicate: true, doc: "Whether it is nil or `#f`." },
  "type x": {
    runs: "typeOf",
    effect: "pure",
    doc: "The keyword for its type, such as `:Int`.",
    example: ["(prn (type 2.0))", ":Float"],
  },
  "len x": {
    runs: "length",
    effect: "pure",
    doc: "The chars of a string, or the elements of a list, vector or map; 0 for nil and `#f`, otherwise 1.",
  },
  "str x...": { runs: "str", effect: "pure", doc: "A new string of the texts, with nothing between." },
  "list x...": { runsShared: "listOf", effect: "pure", doc: "A new list." },
  "cons car cdr": { runsShared: "cons", effect: "pure", doc: "A new pair." },
  "list-append list...": {
    runs: "listAppend",
    doc: "A copy of the lists, joined. A last argument that is no list becomes the dotted tail.",
  },
  "car x": { runs: "car", doc: "The first half of a pair; nil of nil; the key of an error." },
  "cdr x": { runs: "cdr", doc: "The second half of a pair; nil of nil; the data of an error." },
  "xar! pair x": { runs: "replaceCar", doc: "Replaces the car, and gives the pair; a new one for nil." },
  "xdr! pair x": { runs: "replaceCdr", doc: "Replaces the cdr, and gives the pair; a new one for nil." },
  "vec x...": { runs: "vector", effect: "pure", doc: "A new vector. It is also written `[x ...]`." },
  "make-hash key-or-value...": { runs: "makeHash", doc: "A new map. It is also written `{key value ...}`." },
  "make-vec n? fill?": { runs: "makeVector", doc: "A vector of `n` times `fill`; empty without `fill`." },
  "vec-push! vector x": { runs: "push", doc: "Adds at the end, and gives the vector." },
  "vec-pop! vector": { runs: "pop", doc: "Removes the last element and gives it. It raises if there is none." },
  "clear! x": { runs: "clear", doc: "Empties a vector, a map or a string, and gives it." },
  "get collection key": {
    runs: "get",
    doc: "An element of a vector, string, list or map; `m.key` is short for it. A missing one gives, and does not raise, an error with the key `:vm-missing`.",
    example: ["(def m {:a [5 6]})\n(prn m.:a.-1)", "6"],
  },
  "mk-err key data?": { runs: "makeError", doc: "A new error value, which is ordinary data." },
  "err key? data": {
    runs: "err",
    doc: "Raises an error, whose key is `:error` unless given.",
    example: ['(prn (get-error (err :oops "why")))', 'error [oops]: "why"'],
  },
  "err? x": { runs: "isError", effect: "pure", predicate: true, doc: "Whether it is an error value." },
  "ok? x": { runs: "isOk", effect: "pure", predicate: true, doc: "Whether it is not an error value." },
}).map((builtin) => ({ ...builtin, isEarlyBound: true }));

/** Helpers that the special forms expand to. */
export const SUPPORT = group("Support", {
  "%store! value collection key": internal({ runs: "store" }),
  "%spliced list": internal({ runs: "spliced" }),
  "%list items": internal({ runsShared: "listOf", effect: "pure" }),
  "%unpack value least most": internal({ runs: "unpack" }),
  "%element items index": internal({ runs: "element", effect: "pure" }),
  "%elements-from items index": internal({ runs: "elementsFrom", effect: "pure" }),
  "%field source key": internal({ runs: "field" }),
  "%missing-field key": internal({ runs: "missingField" }),
  "%sequence value who": internal({ runs: "asSequence" }),
  "%handler": internal({ runs: "currentHandler", effect: "pure" }),
  "%swap-handler handler": internal({ runs: "swapHandler", effect: "pure" }),
  "%defer blocks block": internal({ runs: "pushDeferred", effect: "pure", checkpoints: "cleanup" }),
  "%begin-deferred blocks": internal({
    runs: "beginDeferred",
    effect: "pure",
    checkpoints: "cleanup",
    predicate: true,
  }),
  "%end-deferred": internal({ runs: "endDeferred", effect: "pure" }),
  "%unwind blocks": internal({
    source:
      "(fn (blocks) (if (%begin-deferred blocks) (%finally ((vec-pop! blocks)) (do (%end-deferred) (%unwind blocks)))))",
  }),
});
