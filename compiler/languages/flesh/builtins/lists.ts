// Built-ins for lists, and higher-order functions.

import { group, internal } from "./declare.ts";

/** Flesh code that runs `step` with `item` bound to each element of `list`. */
const forEach = (step: string): string => `
  (let ((index 0) (size (len list)))
    (while (lt? index size) (let ((item (%at list index))) ${step}) (inc index)))`;

export const LISTS = [
  group("Lists", {
    "cons x...": {
      runs: "cons",
      effect: "pure",
      doc: "If the first argument is a list, that list with the others added at its end. Otherwise the list of the arguments.",
      example: ["(echo (cons (1) 2 (3)))", "(1 2 (3))"],
    },
    "list x...": {
      runsShared: "seq",
      effect: "pure",
      doc: "The list of the arguments, even if the first is a function.",
    },
    "append list...": { runs: "append", doc: "The lists end to end." },
    "queue list x": { runs: "queue", doc: "The list with `x` added at the front." },
    "prepend x list": { runs: "prepend", doc: "The list with `x` added at the front." },
    "head list": {
      runs: "head",
      aliases: ["pop"],
      doc: "The first element and the others.",
      example: ["(echo (head (1 2 3)))", "(1 (2 3))"],
    },
    "tail list": {
      runs: "tail",
      doc: "The others and the last element.",
      example: ["(echo (tail (1 2 3)))", "((1 2) 3)"],
    },
    "dq list": { runs: "dq", doc: "The last element and the others.", example: ["(echo (dq (1 2 3)))", "(3 (1 2))"] },
    "car list": { runs: "car", doc: "The first element." },
    "cdr list": { runs: "cdr", doc: "The last element.", example: ["(echo (cdr (1 2 3)))", "3"] },
    "rest list": { runs: "rest", doc: "All but the first element." },
    "nth list index": { runs: "nth", doc: "The element at an index, counted from 0." },
    "len list": { runs: "len", doc: "The number of elements." },
    "empty? list": { runs: "isEmpty", predicate: true, doc: "Whether it has no elements." },
    "reverse list": { runs: "reverse", doc: "The elements from last to first." },
    "contains? list x": { runs: "contains", predicate: true, doc: "Whether an element is `eq?` to `x`." },
    "lookup list key default?": {
      runs: "lookup",
      doc: "In a list of `(key value)` lists, the first value with that key; or else `default` or `()`. It also gives a member of a JavaScript object.",
      example: ['(echo (lookup (("a" 1) ("b" 2)) "b"))', "2"],
    },
    "range from? to": { runs: "range", doc: "The integers from `from`, or 0, up to but without `to`." },
    "%list x who": internal({ runs: "asList" }),
    "%filled x who": internal({ runs: "asNonEmpty" }),
    "%at list index": internal({ runs: "itemAt", effect: "pure" }),
    "%slice list from to?": internal({ runs: "sliceOf", effect: "pure" }),
    "%array list": internal({ runs: "arrayOf", effect: "pure" }),
    "%sorted list": internal({ runs: "sorted" }),
  }),
  group("Functions of functions", {
    "map f list": {
      source: `(lambda (f list)
        (%function f "map")
        (%list list "map")
        (let ((results ())) ${forEach("(set results (cons results (f item)))")} results))`,
      doc: "What `f` gives for each element, in order.",
      example: ["(echo (map upper (split 'a,b' ',')))", '("A" "B")'],
    },
    "filter f list": {
      source: `(lambda (f list)
        (%function f "filter")
        (%list list "filter")
        (let ((kept ())) ${forEach('(if (%bool (f item) "filter") (set kept (cons kept item)))')} kept))`,
      doc: "The elements for which `f` gives `true`. It must give bools.",
    },
    "reduce f list start?": {
      source: `(lambda (f all start)
        (%function f "reduce")
        (let ((total (if (%defined? start) start (car (%filled all "reduce"))))
              (list (if (%defined? start) (%list all "reduce") (rest all))))
          ${forEach("(set total (f total item))")}
          total))`,
      doc: "Folds from the left with `(f so-far x)`, starting from `start` or else from the first element.",
      example: ["(echo (reduce add (1 2 3) 10))", "16"],
    },
    "sort list less?": {
      source: `(lambda (list less)
        (%list list "sort")
        (if (%defined? less) (%merge-sort list (%function less "sort")) (%sorted list)))`,
      doc: "The elements in the order of `less`, or of `lt?`. Equal ones keep their order.",
      example: ["(echo (sort (2 3 1) gt?))", "(3 2 1)"],
    },
    "%merge-sort list less": internal({
      source: `(lambda (list less)
        (if (lt? (len list) 2)
          list
          (let ((half (div (len list) 2))
                (left (%merge-sort (%slice list 0 half) less))
                (right (%merge-sort (%slice list half) less))
                (merged ()))
            (while (not (or (empty? left) (empty? right)))
              (if (%bool (less (car right) (car left)) "sort")
                (do (set merged (cons merged (car right))) (set right (rest right)))
                (do (set merged (cons merged (car left))) (set left (rest left)))))
            (append merged left right))))`,
    }),
    "apply f list": {
      source: '(lambda (f list) (%spread (%function f "apply") (%array (%list list "apply"))))',
      doc: "Calls `f` with the elements as its arguments.",
    },
    "compose f g...": {
      source: `(lambda (f &rest others)
        (%function f "compose")
        (if (empty? others)
          f
          (let ((inner (%spread compose (%array others))))
            (lambda (&rest args) (f (%spread inner (%array args)))))))`,
      doc: "A function that calls the last with its arguments, and then each earlier one with the result.",
      example: ["(echo ((compose strlen string mul) 25 4))", "3"],
    },
    "%function x who": internal({ runs: "asFunction", returnsFirstArgument: true }),
    "%bool x who": internal({ runs: "asBool", predicate: true }),
  }),
];
