// The built-in modules, whose members are written `module@member`.

import { constant, REPLACES_FILE } from "../../shared/builtin.ts";
import { computed, family, group, type AtomDeclaration } from "./declare.ts";

const COLOURS = { red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };

const REAL_FUNCTIONS = {
  sqrt: "The square root",
  cbrt: "The cube root",
  log2: "The logarithm to base 2",
  log10: "The logarithm to base 10",
  sin: "The sine of radians",
  cos: "The cosine of radians",
  tan: "The tangent of radians",
  asin: "The arcsine in radians",
  acos: "The arccosine in radians",
  atan: "The arctangent in radians",
};

function style(name: string, code: string | number): [string, AtomDeclaration] {
  const doc = `The texts, between \`ESC[${code}m\` and a reset.`;
  return [`fmt@${name} x...`, { runs: "styled", given: String(code), effect: "pure", doc }];
}

export const MATH = group("math and rand", {
  "math@E": constant(Math.E, "Euler's number."),
  "math@PI": constant(Math.PI, "π."),
  "math@TAU": constant(2 * Math.PI, "2π."),
  ...family(REAL_FUNCTIONS, (given, what) => [`math@${given} x`, { runs: "real", given, doc: `${what}, as a float.` }]),
  "math@log base x": { runs: "logarithm", doc: "The logarithm of `x`, as a float." },
  "math@pow a b": {
    runs: "power",
    doc: "`a` to the power `b`: exact if both are integers and `b` is positive, and otherwise a float.",
    example: ["print([math@pow(2, 70), math@pow(2, 0)])", "[1180591620717411303424, 1.0]"],
  },
  "rand@int low high": { runs: "randomInteger", doc: "A random integer from `low` up to but without `high`." },
  "rand@shuffle list": { runs: "shuffle", doc: "The elements in a random order." },
  "rand@choose list": { runs: "choose", doc: "A random element. An empty list is an error." },
});

export const TEXT = group("fmt and widget", {
  ...family({ ...COLOURS, white: 37, gray: 30, grey: 30 }, (name, code) => style(name, `${code};1`)),
  ...family(COLOURS, (name, code) => style(`dark@${name}`, code)),
  ...family({ black: 30, bold: 1, underline: 4, invert: 7 }, style),
  "widget@create title text width height": {
    runs: "createWidget",
    doc: "A box of at least 5 by 3, in which the text wraps. It grows downwards if it must. Each code point is one column.",
  },
  "widget@add-horizontal widget others...": {
    runs: "addHorizontal",
    doc: "Strings with equal numbers of lines, side by side. Each line ends in a newline.",
  },
  "widget@add-vertical widget others...": {
    runs: "addVertical",
    doc: "Strings, trimmed, one above the other. Their first lines must be equally long.",
  },
});

export const SYSTEM = group("file, os, sh, date and time", {
  "file@read place": { runs: "readPath", scope: "reads", effect: "async", doc: "The text of a file." },
  "file@write place string": {
    ...REPLACES_FILE,
    runs: "writePath",
    scope: "reads",
    doc: "Creates or replaces a file.",
  },
  "file@append place string": {
    runs: "appendToPath",
    blocks: true,
    scope: "reads",
    doc: "Adds to a file, which it creates if need be.",
  },
  "os@name": computed("systemName", "The distribution, as one of the system names or `pop`."),
  "os@family": computed("systemFamily", "`linux`, `android`, `windows`, or `unix` for macOS and the others."),
  "os@version": computed("systemVersion", "The version of the distribution, or else of the kernel."),
  "sh@version": computed("atomVersion", "`[0, 1, 1]`, the version of the language."),
  "sh@exe": computed(
    "executable",
    "The absolute path by which `deli`, or the compiled file, was started, which may be a link. In an embedded script it is the host's main file, or Node if there is none.",
  ),
  "sh@dir": computed("executableFolder", "The folder of `sh@exe`."),
  "sh@prelude": computed("preludePath", "The path of `.atom-prelude` in the home folder."),
  date: {
    ...computed(
      "dateNow",
      "A table of today's `day`, `month`, `year`, `weekday` (Sunday is 0) and `str`, like `03/09/24`.",
    ),
    effect: "impure",
    fresh: true,
  },
  time: {
    ...computed("timeNow", "A table of the local `hour`, `minute`, `second` and `str`, like `9:05 PM`."),
    effect: "impure",
    fresh: true,
  },
});

export const GAMES = group("cards and chess", {
  "cards@deck": computed(
    "decks",
    "A table of lists of cards: `all aces jacks queens kings faces numbers spades hearts diamonds clubs`.",
  ),
  "cards@suites": computed("suitSigns", "A table of the signs of `spades hearts diamonds clubs`."),
  "cards@back": constant("\u{1f0a0}", "The back of a card, which is not a card."),
  "cards@suite card": { runs: "cardSuit", doc: "The sign of its suit." },
  "cards@value card": { runs: "cardValue", doc: "From 1 for an ace to 13 for a king." },
  "cards@name card": {
    runs: "cardName",
    doc: "Its name.",
    example: ["print(cards@name(cards@deck@queens[1]))", "queen of hearts"],
  },
  "cards@from-name name": { runs: "cardNamed", doc: "The card of that name, which may also begin with `2` to `10`." },
  "chess@white": computed("pieces", "A table of the white `king queen rook bishop knight pawn`.", "white"),
  "chess@black": computed("pieces", "The same for black.", "black"),
  "chess@space": constant(".", "The empty square."),
  ...family(
    { piece: "a piece", white: "a white piece", black: "a black piece", space: "not a piece" },
    (given, what) => [
      `chess@is-${given} string`,
      { runs: "isChess", given, predicate: true, doc: `Whether it is ${what}.` },
    ],
  ),
  "chess@create": {
    runs: "createBoard",
    effect: "pure",
    doc: "The opening position: 8 lists of 8 strings, from rank 8 down.",
  },
  "chess@flip board": { runs: "flipBoard", doc: "The rows in reverse order." },
  "chess@get board square": {
    runs: "pieceAt",
    doc: "What is on a square.",
    example: ['print(chess@get(chess@create(), "e1"))', "♔"],
  },
  "chess@add board square string": { runs: "addPiece", doc: "The board with the string on that square." },
  "chess@rm board square": { runs: "removePiece", doc: "The board with that square empty." },
  "chess@mv board from to": {
    runs: "movePiece",
    doc: "The board after a piece has moved to any square that its own side does not hold.",
  },
  "chess@fmt board": { runs: "formatBoard", doc: "The board as 8 lines of 8 characters." },
  "chess@print board": { runs: "printBoard", checkpoints: "flushing", doc: "Prints those lines." },
});
