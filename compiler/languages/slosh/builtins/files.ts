// Built-ins for file handles and the file system.

import { nothing } from "../../../ir/builders.ts";
import { group, internal, WRITES_OUTPUT, type SloshDeclaration } from "./declare.ts";

export const HANDLES = group("File handles", {
  "fopen path option...": {
    runs: "openHandle",
    effect: "async",
    doc: "Opens a file, or `:stdin`, `:stdout` or `:stderr`. The options are `:read`, `:write`, `:append`, `:truncate`, `:create`, `:create-new`, and `:on-error-nil` to give nil instead of raising.",
  },
  "fclose io": { runs: "closeHandle", touchesSystem: true, doc: "Closes a handle, unless it is closed already." },
  "fflush io": { runs: "flushHandle", touchesSystem: true, doc: "Writes out whatever is being held." },
  "fpr io x...": { ...WRITES_OUTPUT, runs: "fpr", doc: "As `pr`, to a handle." },
  "fprn io x...": { ...WRITES_OUTPUT, runs: "fprn", doc: "As `prn`, to a handle." },
  "read-line io": { runs: "nextLine", effect: "async", doc: "The next line, with its newline; nil at the end." },
  "read source end?": {
    source:
      "(fn (source % end := %absent) (if (io? source) (%with-handles (%read-handle source end)) (%read-string source end)))",
    makesSymbols: true,
    doc: "The first datum of a string, or the next of a handle. Where there is none, or a mistake, it gives `end` or raises.",
    example: ['(prn (cdr (read "(a b) c")))', "(b)"],
  },
  "read-all source": {
    source: "(fn (source) (if (io? source) (%with-handles (%read-all-handle source)) (%read-all-string source)))",
    makesSymbols: true,
    doc: "A vector of all the data in a string or a handle.",
  },
  "%absent": internal({ variable: true, makeValue: nothing }),
  "%read-string source end": internal({ runs: "readFromString" }),
  "%read-handle source end": internal({ runs: "readFromHandle", effect: "async" }),
  "%read-all-string source": internal({ runs: "readAllFromString" }),
  "%read-all-handle source": internal({ runs: "readAllFromHandle", effect: "async" }),
});

const fileOperation = (runs: SloshDeclaration["runs"], doc: string): SloshDeclaration => ({
  runs,
  touchesSystem: true,
  blocks: true,
  doc,
});

const filePredicate = (runs: SloshDeclaration["runs"], doc: string): SloshDeclaration => ({
  ...fileOperation(runs, doc),
  predicate: true,
});

/** It saves the full path first, because `f` may mutate the string or change the working folder. */
const withTemporary = (make: string): string => `(fn (f % prefix suffix n)
  (let (path (${make} nil prefix suffix n), made (fs-fullpath path))
    (defer (%discard-temporary made))
    (f path)))`;

export const FILES = group("Files", {
  "fs-exists? path": filePredicate("exists", "Whether anything is at the path, following links."),
  "fs-file? path": filePredicate("isFile", "Whether it is a regular file, following links."),
  "fs-dir? path": filePredicate("isFolder", "Whether it is a folder, following links."),
  "fs-same? a b": filePredicate("areSameFile", "Whether two paths lead to one file."),
  "fs-len path": fileOperation("fileSize", "The size in bytes."),
  "fs-modified path": fileOperation("modifiedTime", "When it was last changed, in milliseconds since 1970."),
  "fs-accessed path": fileOperation("accessedTime", "When it was last read, in milliseconds since 1970."),
  "fs-meta path": fileOperation(
    "metadata",
    "A map of `:type` (`:file`, `:dir` or `:unknown`), `:len` and `:readonly`.",
  ),
  "fs-base path": {
    ...fileOperation("lastComponent", "The last component. The path need not exist."),
    example: ['(prn (fs-base "a/b.txt"))', "b.txt"],
  },
  "fs-fullpath path": fileOperation("fullPath", "The absolute path without links; nil if nothing is there."),
  "fs-parent path": fileOperation("parentFolder", "The folder of `fs-fullpath`. The path must exist."),
  "fs-rm path": fileOperation("removeTree", "Removes a file or a whole folder, which must exist."),
  "fs-crawl path f option...": {
    source:
      "(fn (path f & options) (let-while (crawl (%crawl path options)) (next (%next-path crawl)) next (f next)) #t)",
    doc: "Calls `f` on the path and on each below it, parents first. The options are a greatest depth and `:follow-syms`.",
  },
  "%crawl path options": internal({ runs: "startCrawl", touchesSystem: true }),
  "%next-path crawl": internal({ runs: "nextPath" }),
  "temp-dir": fileOperation("temporaryPath", "`TMPDIR`, or else `/tmp`."),
  "get-temp dir? prefix? suffix? n?": fileOperation(
    "newTemporaryFolder",
    "Makes a private folder, named by `prefix` (`.tmp`), `n` (5) random letters and digits, and `suffix`; and gives its path.",
  ),
  "get-temp-file dir? prefix? suffix? n?": fileOperation("newTemporaryFile", "As `get-temp`, for an empty file."),
  "with-temp f prefix? suffix? n?": {
    source: withTemporary("get-temp"),
    doc: "Calls `f` on a new temporary folder, which is removed afterwards as by `defer`.",
    example: ["(prn (with-temp fs-dir?))", "true"],
  },
  "with-temp-file f prefix? suffix? n?": {
    source: withTemporary("get-temp-file"),
    doc: "As `with-temp`, for an empty file.",
  },
  "%discard-temporary path": internal({ runs: "discardTemporary", touchesSystem: true }),
});
