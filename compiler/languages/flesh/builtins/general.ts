// General built-ins, the helpers that special forms expand to, and the settings.

import { constant, group, internal, type FleshDeclaration } from "./declare.ts";

const promptPart = (text: string, doc: string): FleshDeclaration => ({
  source: `(lambda () "${text}")`,
  doc: `${doc} Its text is what it prints and what it gives; at first that is \`"${text}"\`.`,
});

/** Flesh code for the text of a prompt setting, which is empty if the script has removed the setting. */
const textOf = (setting: string): string => `(if (set? ${setting}) (%prompt-text ${setting}) "")`;

export const GENERAL = [
  group("General", {
    "type x": {
      runs: "typeName",
      effect: "pure",
      doc: 'One of `"integer"`, `"float"`, `"bool"`, `"string"`, `"symbol"`, `"list"`, `"function"` and `"socket"`; or `"javascript"` for an object from there.',
    },
    "error x...": { runs: "fail", doc: "Raises an error whose message is the display forms." },
    "assert bool message?": { runs: "assert", predicate: true, doc: "`true`, or else an error with the message." },
    "exit status?": {
      runs: "exitWith",
      touchesSystem: true,
      doc: "Ends the script, by default with status 0. `try` does not catch it.",
    },
    "sleep seconds": { runs: "sleepFor", effect: "async", doc: "Waits." },
    gensym: { runsShared: "gensym", doc: "A symbol unlike any other, for a macro's own locals." },
    "call path x...": {
      runs: "callFile",
      effect: "async",
      compiles: true,
      doc: "Runs a file's forms at the top level, and gives the last value. Meanwhile `ARGS` is the list of the other arguments.",
    },
    ARGS: {
      runs: "scriptArguments",
      effect: "pure",
      variable: true,
      touchesSystem: true,
      doc: "The script's command-line arguments, as a list of strings.",
    },
    "env prefix?": {
      runs: "env",
      reflects: "to list",
      checkpoints: "flushing",
      doc: "Prints the globals, or those whose names start with `prefix`.",
    },
    "%help name": internal({ runs: "help", reflects: "by name", checkpoints: "flushing" }),
    "%get-doc name": internal({ runs: "getDoc", reflects: "by name" }),
    "%set-doc name doc": internal({ runs: "setDoc", reflects: "by name" }),
    "%defined? x": internal({ runs: "isDefined", effect: "pure", predicate: true }),
    "%fitting list count or-more": internal({ runs: "asListOfLength" }),
    "%operands given macro least most": internal({ runs: "operandsOf" }),
    "%spliced list": internal({ runs: "spliced" }),
    "%compile locals form": internal({ runs: "compileIn", effect: "async", compiles: true }),
    "%outer accessors index": internal({ runs: "readOuter" }),
    "%set-outer accessors index value": internal({ runs: "writeOuter" }),
  }),
  group("Settings", {
    CFG_FLESH_POSIX: constant(
      true,
      "If the configuration file turns it off, the shell's forms and functions are errors.",
    ),
    CFG_FLESH_ENV: constant(
      true,
      "Unless the configuration file turns it off, the globals and the environment are kept in step.",
    ),
    CFG_FLESH_L_PROMPT: promptPart("λ", "The left prompt."),
    CFG_FLESH_PROMPT_DELIMITER: promptPart(">", "What stands between the left prompt and what is typed."),
    CFG_FLESH_R_PROMPT: promptPart("", "The right prompt."),
    prompt: {
      source: `(lambda ()
        (if (set? CFG_FLESH_PROMPT)
          (list (%prompt-text CFG_FLESH_PROMPT) "" ${textOf("CFG_FLESH_R_PROMPT")})
          (list ${["L_PROMPT", "PROMPT_DELIMITER", "R_PROMPT"].map((name) => textOf(`CFG_FLESH_${name}`)).join(" ")})))`,
      doc: "The texts of the left prompt, the delimiter and the right prompt.",
      example: ["(echo (prompt))", '("λ" ">" "")'],
    },
    "%prompt-text setting": internal({
      source: `(lambda (setting)
        (if (eq? (type setting) "function")
          (let ((capture (%begin-capture))) (%finally (%captured capture (setting)) (%end-capture capture)))
          (string setting)))`,
    }),
    "%begin-configuration": internal({ runs: "beginConfiguration", reflects: "by name" }),
    "%end-configuration": internal({ runs: "endConfiguration", reflects: "by name" }),
    "%report thrown": internal({ runs: "reportThrown", touchesSystem: true }),
    "%begin-capture": internal({ runs: "beginCapture", touchesSystem: true }),
    "%captured capture result": internal({ runs: "promptText" }),
    "%end-capture capture": internal({ runs: "endCapture" }),
  }),
];
