// Built-ins for logic, comparison and arithmetic.

import { group, internal } from "./declare.ts";

export const NUMBERS = [
  group("Bools and comparison", {
    "and bool...": {
      runs: "allTrue",
      binary: "both",
      predicate: true,
      doc: "Whether all are true. Every argument is evaluated; `circuit` stops early.",
    },
    "or bool...": {
      runs: "anyTrue",
      binary: "either",
      predicate: true,
      doc: "Whether any is true. Every argument is evaluated.",
    },
    "xor bool...": { runs: "xor", predicate: true, doc: "Whether an odd number are true." },
    "not bool": { runs: "not", predicate: true, doc: "The opposite." },
    "eq? a b...": {
      runs: "allEqual",
      binary: "equal",
      effect: "pure",
      predicate: true,
      doc: "Whether all are equal: numbers by value, lists by element, functions and sockets by identity.",
      example: ["(echo (eq? (1 2) (1.0 2)))", "true"],
    },
    "lt? a b": {
      runs: "less",
      predicate: true,
      doc: "Whether `a` is less. Both are numbers, or both are strings, compared by code point.",
    },
    "gt? a b": { runs: "greater", predicate: true, doc: "Whether `a` is greater." },
    "lte? a b": { runs: "atMost", predicate: true, doc: "Whether `a` is less or equal." },
    "gte? a b": { runs: "atLeast", predicate: true, doc: "Whether `a` is greater or equal." },
    "%toggled x": internal({ runs: "toggled", predicate: true }),
  }),
  group("Numbers", {
    "add n...": {
      runs: "sum",
      binary: "add",
      folds: true,
      doc: "The sum. Integers are exact at any size, and any float makes a result a float.",
    },
    "mul n...": { runs: "product", binary: "mul", folds: true, doc: "The product." },
    "sub n n...": {
      runs: "difference",
      binary: "sub",
      folds: true,
      doc: "The first minus the others; of one number, its negation.",
    },
    "div a b": {
      runs: "div",
      doc: "The quotient, rounded toward zero for integers. A zero `b` is an error.",
      example: ["(echo ((div -7 2) (div 7 2.0)))", "(-3 3.5)"],
    },
    "mod a b": { runs: "mod", doc: "The remainder, with the sign of `a`." },
    "exp a b": {
      runs: "power",
      doc: "`a` to the power `b`; a float if `b` is negative.",
      example: ["(echo (exp 2 70))", "1180591620717411303424"],
    },
    "int x": { runs: "toInteger", doc: "A number, or a string that reads as one, rounded toward zero." },
    "float x": { runs: "toFloat", doc: "A number, or a string that reads as one, as a float." },
    "abs n": { runs: "abs", doc: "Without its sign." },
    "min n n...": { runs: "least", binary: "min", folds: true, doc: "The first of the least." },
    "max n n...": { runs: "greatest", binary: "max", folds: true, doc: "The first of the greatest." },
    "%increased n": internal({ runs: "increased" }),
    "%decreased n": internal({ runs: "decreased" }),
  }),
];
