// Risp's built-in functions.

import type * as Library from "../../../runtime/languages/risp/index.ts";
import { declaring, type Declaration } from "../shared/builtin.ts";

const group = declaring<typeof Library>("risp");

type Export = keyof typeof Library;

const predicate = (doc: string, implementation: Partial<Declaration<Export>>): Declaration<Export> => ({
  ...implementation,
  effect: "pure",
  predicate: true,
  doc,
});
const comparison = (runs: Export, binary: Export, doc: string): Declaration<Export> => ({
  runs,
  binary,
  predicate: true,
  doc,
});

export const FUNCTIONS = [
  group("Numbers", {
    "+ n...": { runs: "sum", binary: "add", folds: true, doc: "The sum.", example: ["(+ 1 2 3)", "6"] },
    "* n...": { runs: "product", binary: "multiply", folds: true, doc: "The product." },
    "- n n...": {
      runs: "difference",
      binary: "subtract",
      doc: "The first minus the sum of the others; of one number, its negation.",
    },
    "/ n n...": {
      runs: "quotient",
      binary: "divide",
      doc: "The first divided by the product of the others; of one number, its reciprocal.",
      example: ["(/ 1 0)", "inf"],
    },
    "= n n...": comparison("allSame", "same", "Whether the numbers are equal."),
    "< n n...": comparison("increasing", "less", "Whether each is less than the next."),
    "<= n n...": comparison("neverDecreasing", "atMost", "Whether none is greater than the next."),
    "> n n...": comparison("decreasing", "greater", "Whether each is greater than the next."),
    ">= n n...": comparison("neverIncreasing", "atLeast", "Whether none is less than the next."),
    "abs n": { runs: "abs", doc: "Without its sign." },
    "sqrt n": { runs: "sqrt", doc: "The square root." },
    "exp n": { runs: "exp", doc: "e to the power `n`." },
    "log n": { runs: "log", doc: "The natural logarithm." },
    "sin n": { runs: "sin", doc: "The sine of an angle in radians." },
    "cos n": { runs: "cos", doc: "The cosine of an angle in radians." },
    "tan n": { runs: "tan", doc: "The tangent of an angle in radians." },
    "floor n": { runs: "floor", doc: "Rounded down." },
    "ceil n": { runs: "ceil", doc: "Rounded up." },
    "round n": {
      runs: "round",
      doc: "The nearest whole number; a half goes to the even one.",
      example: ["(round 2.5)", "2"],
    },
    "expt base power": { runs: "expt", doc: "`base` to that power." },
    "mod n divisor": { runs: "mod", doc: "The remainder, with the sign of the divisor.", example: ["(mod -7 3)", "2"] },
    "min n n...": { runs: "min", doc: "The least." },
    "max n n...": { runs: "max", doc: "The greatest." },
    pi: { runs: "pi", effect: "pure", variable: true, doc: "The ratio of a circle's circumference to its diameter." },
  }),
  group("Predicates", {
    "not bool": { runs: "not", predicate: true, doc: "The opposite." },
    "eq? a b": predicate("Whether they are the same pair or function, or else of one type and value.", { runs: "eq" }),
    "equal? a b": predicate("As `eq?`, but pairs are compared by their content.", { runs: "equal" }),
    "number? x": predicate("Whether it is a number.", { runs: "isDouble" }),
    "symbol? x": predicate("Whether it is a symbol.", { runsShared: "isSymbol" }),
    "string? x": predicate("Whether it is a string.", { runs: "isString" }),
    "bool? x": predicate("Whether it is `true` or `false`.", { runsShared: "isBoolean" }),
    "procedure? x": predicate("Whether it can be called.", { runs: "isProcedure" }),
    "null? x": predicate("Whether it is the empty list.", { runsShared: "isNull" }),
    "pair? x": predicate("Whether it is a pair.", { runsShared: "isPair" }),
    "list? x": predicate("Whether it is the empty list, or pairs that end in it.", { runsShared: "isList" }),
  }),
  group("Lists", {
    "cons car cdr": {
      runsShared: "cons",
      effect: "pure",
      doc: "A new pair, which shares its arguments.",
      example: ["(cons 1 2)", "(1 . 2)"],
    },
    "car pair": { runs: "car", doc: "The first half." },
    "cdr pair": { runs: "cdr", doc: "The second half." },
    "list x...": { runsShared: "listOf", effect: "pure", doc: "A new list." },
    "set-car! pair x": { runs: "setCar", doc: "Changes the first half, and gives `x`." },
    "set-cdr! pair x": { runs: "setCdr", doc: "Changes the second half, and gives `x`." },
    "length list": { runs: "length", doc: "The number of elements." },
    "append list...": { runs: "append", doc: "The lists end to end. The last is shared, and the others copied." },
    "%reversed list": { runs: "reversed", internal: true, doc: "" },
    "%rows list others": { runs: "rowsOf", internal: true, doc: "" },
    "%elements list": { runs: "elementsOf", internal: true, doc: "" },
    "%function f": { runs: "asFunction", returnsFirstArgument: true, internal: true, doc: "" },
    "%map-rows f rows results": {
      source:
        "(fn (f rows results) (if (null? rows) (%reversed results) (%map-rows f (cdr rows) (cons (%spread f (car rows)) results))))",
      internal: true,
      doc: "",
    },
  }),
  group("Functions", {
    "map f list list...": {
      source: "(fn (f list %rest others) (%map-rows (%function f) (%rows list others) '()))",
      doc: "What `f` gives for the lists' elements, from the left, until the shortest ends.",
      example: ["(map + '(1 2) '(10 20 30))", "(11 22)"],
    },
    "apply f list": {
      source: "(fn (f list) (%spread (%function f) (%elements list)))",
      doc: "Calls `f` with the list's elements.",
    },
    "call/cc f": {
      source: "(fn (f) (%call/cc (%function f)))",
      aliases: ["call-with-current-continuation"],
      doc: "Calls `f` with the current continuation, which may be called at any time, and any number of times.",
      example: ["(+ 1 (call/cc (fn (k) (* 100 (k 2)))))", "3"],
    },
  }),
  group("Strings", {
    "string-append s...": { runs: "stringAppend", doc: "The strings end to end." },
    "string-length s": { runs: "stringLength", doc: "The number of code points." },
    "substring s from to": {
      runs: "substring",
      doc: "From `from` up to but without `to`, counted from 0.",
      example: ['(substring "pickle" 1 4)', '"ick"'],
    },
    "number->string n": { runs: "numberToString", doc: "The number as it is printed." },
    "string->number s": { runs: "stringToNumber", doc: "The number that the text spells, or `false`." },
    "symbol->string symbol": { runs: "symbolToString", doc: "Its name." },
    "string->symbol s": { runs: "stringToSymbol", doc: "The symbol of that name." },
  }),
].flat();
