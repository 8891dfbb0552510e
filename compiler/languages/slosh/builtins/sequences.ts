// Type predicates, and built-ins for lists, vectors and maps.

import { group, type SloshDeclaration } from "./declare.ts";

const PREDICATE = { effect: "pure", predicate: true } as const;

const is = (runs: SloshDeclaration["runs"], what: string): SloshDeclaration => ({
  ...PREDICATE,
  runs,
  doc: `Whether it is ${what}.`,
});

const isShared = (runsShared: SloshDeclaration["runsShared"], what: string): SloshDeclaration => ({
  ...is(undefined, what),
  runsShared,
});

export const PREDICATES = group("Predicates", {
  "nil? x": isShared("isNull", "nil"),
  "true? x": is("isTrue", "`#t`"),
  "false? x": is("isFalse", "`#f`"),
  "boolean? x": isShared("isBoolean", "`#t` or `#f`"),
  "falsey? x": is("not", "nil or `#f`"),
  "int? x": isShared("isInteger", "an Int"),
  "float? x": isShared("isFloat", "a Float"),
  "char? x": is("isChar", "a char"),
  "string? x": is("isString", "a string"),
  "symbol? x": isShared("isSymbol", "a symbol"),
  "pair? x": isShared("isPair", "a pair"),
  "vec? x": is("isVector", "a vector"),
  "io? x": is("isIo", "a file handle"),
  "hash-set? x": is("isMap", "a map"),
  "list? x": isShared("isList", "nil, or pairs that end in nil"),
  "seq? x": is("isSequence", "a pair or a vector"),
  "callable? x": is("isCallable", "a function, a form, a continuation, a map, a vector or a pair"),
  "empty? x": is("isEmpty", "of `len` zero"),
  "not-empty? x": is("isNotEmpty", "of a `len` above zero"),
});

export const SEQUENCES = group("Sequences and maps", {
  "first seq": { runs: "first", doc: "The first element. Nil and an empty vector give themselves." },
  "rest seq": { runs: "rest", doc: "The cdr of a list, or a new vector without the first element." },
  "last seq": { runs: "last", doc: "The last element; nil if there is none." },
  "butlast seq": { runs: "butLast", doc: "A new list or vector without the last element; nil if there is none." },
  "reverse seq": {
    runs: "reverse",
    doc: "A new vector, last element first.",
    example: ["(prn (reverse '(1 2)))", "[2 1]"],
  },
  "flatten x...": {
    runs: "flatten",
    doc: "A vector of all that is no sequence, however nested. Nil is dropped.",
    example: ["(prn (flatten 1 [2 '(3 nil)]))", "[1 2 3]"],
  },
  "to-vec x": { runs: "toVector", effect: "pure", doc: "A new vector of a sequence's elements, or else of `x` alone." },
  "to-list x": { runs: "toList", effect: "pure", doc: "A new list of a sequence's elements, or else of `x` alone." },
  "vec->list vector": { runs: "vectorToList", doc: "A new list of the elements." },
  "in? seq x": { runs: "isIn", predicate: true, doc: "Whether an element, at any depth, is `=` to `x`." },
  "occurs seq x": { runs: "occurrences", doc: "How many of the elements are `=` to `x`." },
  "nsubstitute! list old new first?": {
    runs: "substitute",
    doc: "Replaces the elements that are `=` to `old`, or with `:first` only the first, and gives the list.",
  },
  "vec-slice vector start end?": { runs: "slice", doc: "A new vector of the elements from `start` to before `end`." },
  "vec-insert! vector index x": { runs: "insert", doc: "Inserts before `index`, and gives the vector." },
  "vec-remove! vector index": { runs: "remove", doc: "Removes an element, and gives the vector." },
  "vec-clear! vector": { runs: "clearVector", doc: "Empties the vector, and gives it." },
  "hash-keys map": { runs: "keys", doc: "A vector of the keys, oldest first." },
  "hash-haskey? map key": { runs: "hasKey", predicate: true, doc: "Whether the map has the key." },
  "hash-remove! map key": { runs: "removeKey", doc: "Removes an entry, and gives its value or nil." },
  "hash-clear! map": { runs: "clearMap", doc: "Empties the map, and gives nil." },
});
