// Built-ins that evaluate code or inspect globals, and those that print.

import { group, internal, WRITES_OUTPUT } from "./declare.ts";

export const REFLECTION = group("Reflection", {
  "apply f x... last": {
    source: `(fn (f x & more)
      (let (callee (if (symbol? f) (%ref f) f), args (%applied x more))
        (if (%prefers-array? callee args) (%call-with-array callee args) (%spread callee args))))`,
    doc: "Calls `f`, with the elements of `last` as its final arguments if that is a sequence. `f` may be the symbol of a global.",
    example: ["(prn (apply + 1 [2 3]))", "6"],
  },
  "%applied first others": internal({ runs: "appliedArguments", effect: "pure" }),
  "%prefers-array? f args": internal({ runs: "prefersArray", effect: "pure", predicate: true }),
  "%call-with-array f args": internal({ runs: "callWithArray", inspects: true }),
  "%ref name": internal({ runs: "ref", reflects: "as a side effect" }),
  "eval form": {
    source: "(fn (form) ((%compile form)))",
    doc: "Compiles and runs a datum, which sees only globals. A program that uses it takes the compiler along.",
    example: ["(prn (eval '(* 6 7)))", "42"],
  },
  "%compile form": internal({ runs: "compileForm", effect: "async", compiles: true }),
  "run-script path": {
    runs: "runScript",
    effect: "async",
    compiles: true,
    doc: "Runs a file form by form, and gives the last value.",
  },
  "expand-macro call": {
    runs: "expandMacro",
    effect: "async",
    compiles: true,
    doc: "One step of a macro's expansion.",
  },
  "dasm f": {
    runs: "disassemble",
    effect: "async",
    compiles: true,
    doc: "Prints the JavaScript that a function or a quoted form is compiled to.",
  },
  gensym: { runsShared: "gensym", effect: "pure", doc: "A new symbol that no source text can spell." },
  "ref name": { runs: "ref", reflects: "by name", doc: "The value of the global that a symbol names." },
  "def? name": {
    runs: "isDefined",
    reflects: "by name",
    predicate: true,
    doc: "Whether a symbol names a global, even one that is only declared.",
  },
  "get-prop target key": {
    runs: "getProperty",
    reflects: "as a side effect",
    doc: "A property of an object, or of the global that a symbol names; nil if it has none.",
  },
  "set-prop target key value": {
    runs: "setProperty",
    reflects: "as a side effect",
    doc: "Sets a property, and gives the value.",
  },
  "usage name": { runs: "usage", reflects: "by name", doc: "The line `Usage: (name parameters)` for a global." },
  "doc-raw name": {
    runs: "rawDoc",
    reflects: "by name",
    doc: "A global's doc string, after its usage unless it starts with one.",
  },
  "doc name": { runs: "printDoc", reflects: "by name", checkpoints: "flushing", doc: "Prints `doc-raw`." },
  "get-globals": {
    runs: "allGlobals",
    reflects: "to list",
    effect: "pure",
    doc: "A vector of the names of all globals.",
  },
  "get-namespaces": {
    runs: "allNamespaces",
    reflects: "to list",
    effect: "pure",
    doc: "A vector of the namespaces that have globals, `root` among them.",
  },
  "get-in-namespace name": {
    runs: "globalsIn",
    reflects: "to list",
    doc: "A vector of the full names in a namespace.",
  },
  "dump-globals": { runs: "dumpGlobals", reflects: "to list", doc: "Prints each global's name and value." },
  "noop x...": { runs: "noop", effect: "pure", doc: "Nil." },
  "noop-fn name": {
    source: "(fn (name) (%silence name noop))",
    doc: "Sets a global to `noop`, and remembers its value.",
  },
  "un-noop-fn name": {
    runs: "unsilence",
    reflects: "to assign",
    doc: "Gives back the value that `noop-fn` took, and says whether there was one.",
  },
  "is-noop name": { source: "(fn (name) (%holds name noop))", doc: "Whether a global holds `noop`." },
  "%silence name noop": internal({ runs: "silence", reflects: "to assign" }),
  "%holds name noop": internal({ runs: "isSilenced", reflects: "by name" }),
});

export const OUTPUT = group("Output", {
  "pr x...": { ...WRITES_OUTPUT, runs: "pr", doc: "Writes the texts to standard output, with nothing between." },
  "prn x...": {
    ...WRITES_OUTPUT,
    runs: "prn",
    doc: "As `pr`, and then a newline.",
    example: ['(prn "n = " 1)', "n = 1"],
  },
  "epr x...": { ...WRITES_OUTPUT, runs: "epr", doc: "As `pr`, to standard error." },
  "eprn x...": { ...WRITES_OUTPUT, runs: "eprn", doc: "As `prn`, to standard error." },
  "exit status?": {
    runs: "exitWith",
    touchesSystem: true,
    doc: "Ends the script, with status 0 unless given. Deferred forms do not run.",
  },
});
