// The `iter` namespace. An iterator is a closure, so all of it is written in slosh.

import { expectIn, macros } from "../forms/macros.ts";
import { group, internal } from "./declare.ts";

const END = ":*iter-empty*";

/** The source of a function that returns an iterator over `x`, or `otherwise` if `x` has no iterable type. */
const iteratorByType = (otherwise: string): string => `(fn (x)
  (if (%iterator? x) x
      (vec? x) (iter::vec-iter x)
      (or (nil? x) (pair? x)) (iter::list-iter x)
      (string? x) (iter::string-iter x)
      (io? x) (%with-handles (iter::file-iter x))
      ${otherwise}))`;

/** The source of a function of a vector. `body` receives the source of a forward and of a backward iterator. */
function overVector(name: string, body: (forwards: string, backwards: string) => string): string {
  const iteratorAt = (index: string): string => `(iter::mk-iter (if (< front back) (get v ${index}) ${END}))`;
  return `(fn (v)
    (%expect (vec? v) v "iter::${name}" "a vector")
    (let (front 0, back (len v)) ${body(iteratorAt("(- (inc! front) 1)"), iteratorAt("(dec! back)"))}))`;
}

export const ITERATORS = group("Iterators", {
  "iter::iter x": {
    source: iteratorByType('(%expect #f x "iter::iter" "a list, a vector, a string, a file handle or an iterator")'),
    doc: `An iterator over a list, a vector, a string or a handle. An iterator is a function that gives the next item, or \`${END}\`.`,
  },
  "iter::iter-or-single x": {
    source: iteratorByType("(iter::once-iter x)"),
    doc: "As `iter::iter`, but anything else is given once.",
  },
  "iter::iter? x": { source: "(fn (x) (if (%iterator? x) #t nil))", doc: "`#t` for an iterator, and otherwise nil." },
  "iter::list-iter list": {
    source: `(fn (items)
      (%expect (or (nil? items) (pair? items)) items "iter::list-iter" "a list")
      (iter::mk-iter
        (let (here items)
          (if (pair? here) (do (set! items (cdr here)) (car here))
              (nil? here) ${END}
              (do (set! items nil) here)))))`,
    doc: "The elements of a list.",
  },
  "iter::string-iter s": {
    source: '(fn (s) (iter::vec-iter (%chars s "iter::string-iter")))',
    doc: "The chars of a string.",
  },
  "iter::file-iter io": {
    source: `(fn (io) (%expect (io? io) io "iter::file-iter" "a file handle") (iter::mk-iter (or (read-line io) ${END})))`,
    doc: "The lines of a handle, with their newlines.",
  },
  "iter::vec-iter vector": {
    source: overVector("vec-iter", (forwards) => forwards),
    doc: "The elements of a vector, up to the length that it has now.",
  },
  "iter::vec-iter-rev vector": {
    source: overVector("vec-iter-rev", (_, backwards) => backwards),
    doc: "The elements of a vector, last first.",
  },
  "iter::vec-iter-pair vector": {
    source: overVector("vec-iter-pair", (forwards, backwards) => `(cons ${forwards} ${backwards})`),
    doc: "A pair of a forward and a backward iterator, which end where they meet.",
  },
  "iter::once-iter x": { source: `(fn (x) (iter::mk-iter (let (item x) (set! x ${END}) item)))`, doc: "`x`, once." },
  "iter::repeat-iter x": { source: "(fn (x) (iter::mk-iter x))", doc: "`x`, without end." },
  "iter::range start end": {
    source: `(fn (next end)
      (%expect (int? next) next "iter::range" "an Int")
      (iter::mk-iter (if (< next end) (let (item next) (inc! next) item) ${END})))`,
    doc: "The Ints from `start` to before `end`.",
  },
  "iter::enumerate it start?": {
    source: `(fn (it % index := 0)
      (%iterator it "iter::enumerate")
      (iter::mk-iter (let (item (it), here index) (if (%item? item) (do (inc! index) (cons here item)) item))))`,
    doc: "A pair of an index, from `start` or 0, and each item.",
  },
  "iter::map it f": {
    source: '(fn (it f) (%iterator it "iter::map") (iter::mk-iter (let (item (it)) (if (%item? item) (f item) item))))',
    doc: "What `f` gives for each item.",
  },
  "iter::filter it f": {
    source: `(fn (it f)
      (%iterator it "iter::filter")
      (iter::mk-iter (let (item (it)) (while (and (%item? item) (not (f item))) (set! item (it))) item)))`,
    doc: "The items for which `f` is true.",
  },
  "iter::reduce it init f": {
    source: '(fn (it total f) (%iterator it "iter::reduce") (iter::for item in it (set! total (f total item))) total)',
    doc: "Calls `f` on the result so far, at first `init`, and each item; and gives the last result.",
    example: ["(prn (iter::reduce (iter::range 1 5) 1 *))", "24"],
  },
  "%mark-iterator f": internal({ runs: "markIterator", effect: "pure", returnsFirstArgument: true }),
  "%iterator? x": internal({ runs: "isIterator", effect: "pure", predicate: true }),
  "%iterator x who": internal({ runs: "asIterator", returnsFirstArgument: true }),
  "%item? x": internal({ runs: "isItem", effect: "pure", predicate: true }),
  "%expect holds value who wanted": internal({ runs: "checkThat", predicate: true }),
});

export const ITERATOR_MACROS = macros("Iterators", {
  "iter::mk-iter form...": {
    expansion: "(%mark-iterator (fn () (do $form...)))",
    doc: "An iterator that evaluates the forms each time that it is called.",
  },
  "iter::for target in it form...": {
    expansion(_, fill, cx) {
      expectIn(cx);
      return fill(
        '(%let (%next (%iterator $it "iter::for"), %current nil) (while (%item? (set! %current (%next))) (let ($target %current) $form...)))',
      );
    },
    doc: "Runs the forms for each item, which is bound afresh to a name or a pattern.",
    example: ["(import iter)\n(for [i x] in (enumerate (iter [:a :b])) (prn i x))", "0:a\n1:b"],
  },
});
