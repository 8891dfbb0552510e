// Built-ins for strings and terminal colours.

import { constant, group, type FleshDeclaration } from "./declare.ts";

const HUES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

const STYLES: [name: string, code: number, doc: string][] = [
  ["reset", 0, "ends all colours and styles"],
  ["bold", 1, "starts bold text"],
  ["dim", 2, "starts dim text"],
  ["underline", 4, "starts underlined text"],
  ...HUES.map((hue, index): [string, number, string] => [hue, 30 + index, `starts ${hue} text`]),
  ...HUES.map((hue, index): [string, number, string] => [`bg-${hue}`, 40 + index, `starts a ${hue} background`]),
];

const COLORS = STYLES.map(([name, code, doc]): [string, FleshDeclaration] => [
  `color-${name}`,
  constant(`\x1b[${code}m`, `\`"\\e[${code}m"\`, which ${doc}.`),
]);

export const STRINGS = [
  group("Strings", {
    "concat x...": { runs: "displayAll", effect: "pure", doc: "The display forms, end to end." },
    "string x": {
      runs: "display",
      effect: "pure",
      doc: "The display form: a string's bare text, and otherwise the written form.",
    },
    "repr x": {
      runs: "written",
      effect: "pure",
      doc: "The written form.",
      example: ["(echo (repr 'a\\tb'))", '"a\\tb"'],
    },
    "symbol name": { runs: "toSymbol", doc: "The symbol of that name." },
    "strlen text": { runs: "strlen", doc: "The number of code points." },
    "substr text from to?": {
      runs: "substr",
      doc: "From `from` up to but without `to`, or to the end, counted from 0.",
      example: ["(echo (substr 'relish' 1 4))", "eli"],
    },
    "substr? text part": { runs: "hasPart", predicate: true, doc: "Whether `part` occurs in the text." },
    "split text separator": {
      runs: "split",
      doc: "The pieces between the separators, also empty ones. An empty separator gives the characters.",
    },
    "join list separator": { runs: "join", doc: "The display forms, with the separator between." },
    "strcons format x...": {
      runs: "strcons",
      doc: "Each `%` and a letter becomes the next argument's display form, and `%%` becomes `%`. The counts must agree.",
      example: ["(echo (strcons '%s is %d%%' 'it' 99))", "it is 99%"],
    },
    "lines text": {
      runs: "lines",
      doc: "The pieces between the line endings, `\\n` or `\\r\\n`, without a last empty one.",
    },
    "trim text": { runs: "trim", doc: "Without white space at either end." },
    "upper text": { runs: "upper", doc: "In upper case." },
    "lower text": { runs: "lower", doc: "In lower case." },
    "replace text old new": { runs: "replace", doc: "With `new` for every `old`, which cannot be empty." },
    "lex text": { runs: "lex", doc: "The one form in the text, unevaluated." },
    "lex-all text": { runs: "lexAll", doc: "The list of the forms in the text, unevaluated." },
  }),
  group("Colours", {
    "colorize color x": {
      runs: "colorize",
      effect: "pure",
      doc: "`(concat color x color-reset)`, whether or not the output is a terminal.",
    },
    "strip-color text": { runs: "stripColor", doc: "Without the sequences that set colours and styles." },
    ...Object.fromEntries(COLORS),
  }),
];
