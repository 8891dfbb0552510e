// Built-ins for strings and chars.

import { group, internal } from "./declare.ts";

export const STRINGS = group("Strings and chars", {
  "str-append a b": { runs: "append", doc: "A new string of two strings." },
  "str-cat-list separator seq": {
    runs: "join",
    doc: "The strings of a sequence, with a string or a char between them.",
    example: ['(prn (str-cat-list ", " ["a" "b"]))', "a, b"],
  },
  "str-push! s x...": {
    runs: "pushTexts",
    binary: "pushText",
    doc: "Adds the texts at the end, and gives the string.",
  },
  "str-clear! s": { runs: "clearString", doc: "Empties the string, and gives it." },
  "str-trim s side?": {
    runs: "trim",
    doc: "A copy without white space at its ends, or only on the `:left` or `:right`.",
  },
  "str-trim! s side?": { runs: "trimInPlace", doc: "As `str-trim`, in place." },
  "str-ltrim s": { runs: "trimLeft", doc: "A copy without white space at its start." },
  "str-rtrim s": { runs: "trimRight", doc: "A copy without white space at its end." },
  "str-upper s": { runs: "upper", doc: "A copy in upper case." },
  "str-lower s": { runs: "lower", doc: "A copy in lower case." },
  "str-sub s start length?": {
    runs: "substring",
    doc: "`length` chars from `start` on; all the rest if it is 0 or left out.",
    example: ['(prn (str-sub "héllo" 1 3))', "éll"],
  },
  "str-replace s old new": { runs: "replace", doc: "A copy with `new` for each occurrence of `old`." },
  "str-contains s x": { runs: "contains", predicate: true, doc: "Whether the text of `x` occurs in the string." },
  "str-starts-with s x": {
    runs: "startsWith",
    predicate: true,
    doc: "Whether the string starts with the text of `x`.",
  },
  "str-empty? s": { runs: "isEmptyString", predicate: true, doc: "Whether the string has no chars." },
  "str-bytes s": { runs: "byteCount", doc: "The length in UTF-8." },
  "str-split s pattern": {
    runs: "split",
    doc: "A vector of the parts around a string or a char, empty ones too; with `:whitespace`, of the words.",
    example: ['(prn (str-split "a::b" ":"))', '["a" "" "b"]'],
  },
  "str-splitn n pattern s": { runs: "splitInto", doc: "At most `n` parts, of which the last is all the rest." },
  "str-rsplit pattern s": { runs: "splitFromRight", doc: "The parts as found from the right, rightmost first." },
  "str-rsplitn n pattern s": {
    runs: "splitFromRightInto",
    doc: "As `str-rsplit`, into at most `n` parts.",
    example: ['(prn (str-rsplitn 2 "." "a.tar.gz"))', '["gz" "a.tar"]'],
  },
  "str-map s f": {
    source: '(fn (s f) (let (mapped (str)) (seq-for c in (%chars s "str-map") (%push-mapped mapped (f c))) mapped))',
    doc: "A new string of the strings or chars that `f` gives for each char.",
  },
  "%chars s who": internal({ runs: "charVector" }),
  "%push-mapped s result": internal({ runs: "pushMapped" }),
  "char-upper c": { runs: "upperChar", doc: "The char in upper case, as a string." },
  "char-lower c": { runs: "lowerChar", doc: "The char in lower case, as a string." },
  "char-whitespace? c": { runs: "isWhitespace", predicate: true, doc: "Whether the char is white space." },
});
