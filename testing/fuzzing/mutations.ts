// New inputs from old. Most changes keep the brackets balanced, since a text that does not parse tries only the parser.

import fc, { type Arbitrary } from "fast-check";
import { Dice } from "../dice.ts";
import type { Corpus, Input } from "./corpus.ts";

/** What parsers and emitters are apt to trip over. */
export const ODDITIES = [
  ..."()[]{}\"'`\\$#;:,.|&~@?%=<>-/*\n\t\r \0\u00a0\u2028\u201c\ufeff\u0301é😀",
  ...'""" $""" ${ $( #| |# #; #% #" ~@ .~ \\u{ \\u{110000} \\u{d800} \\x r/ r/(/ */ <!-- := -> 2>&1 &rest'.split(" "),
  ..."0 -0 -0.0 08 0x 1e999 1. 9007199254740993 -9223372036854775808 2031-02-30T25:00:00 nil () [] {}".split(" "),
  ..."__proto__ constructor toString then class await arguments eval undefined default main at k".split(" "),
];

const OPENERS = "([{";
const CLOSERS = ")]}";

type Range = [start: number, end: number];

/** Makes every choice of one mutation. */
class Chooser extends Dice {
  constructor(
    number: number,
    readonly corpus: Corpus,
  ) {
    super(number);
  }

  /** A word, or a pair of brackets with what is between them. */
  part(tokens: string[], wanted = /^[^\s)\]}]/): Range {
    const start = this.among([...tokens.keys()].filter((index) => wanted.test(tokens[index]))) ?? 0;
    return [start, endOfPart(tokens, start)];
  }

  word(tokens: string[]): Range {
    return this.part(tokens, /^[\w$]|^".+/);
  }

  group(tokens: string[]): Range {
    return this.part(tokens, /^[([{]/);
  }

  /** From the start of a line to the end of the one on which its brackets close. */
  statement(tokens: string[]): Range {
    const start = this.among([...tokens.keys()].filter((index) => index === 0 || tokens[index - 1] === "\n")) ?? 0;
    let end = start;
    while (end < tokens.length && tokens[end] !== "\n") end = endOfPart(tokens, end);
    return [start, end + 1];
  }

  /** This script or, as often, another. */
  donor(tokens: string[]): string[] {
    return this.below(2) ? tokens : this.among(this.corpus.scripts).tokens;
  }
}

/** Past the token at `start`, or past its partner if it is an opening bracket. */
export function endOfPart(tokens: string[], start: number): number {
  let end = start;
  for (let depth = 0; end === start || (depth > 0 && end < tokens.length); end++)
    depth += Number(OPENERS.includes(tokens[end])) - Number(CLOSERS.includes(tokens[end]));
  return end;
}

function replace(tokens: string[], [start, end]: Range, others: string[]): string[] {
  return [...tokens.slice(0, start), ...others, ...tokens.slice(end)];
}

/** Fills the holes of one of the grammar's shapes. */
function invent(shape: string, choose: Chooser, depth: number): string {
  const { grammar, keywords, words } = choose.corpus;
  return shape.replace(/\b[ESKWMV]\b/g, (hole) => {
    if (hole === "K" || hole === "W") return choose.among(hole === "K" ? keywords : words);
    if (hole === "M") return choose.among(words.filter((word) => word.includes("."))).replace(/.*\./, "");
    if (hole === "V") return choose.among(["x", "y", "f"]);
    const isLeaf = depth <= 0 || choose.below(4) === 0;
    const shapes = hole === "S" && !isLeaf ? grammar.statements : isLeaf ? grammar.leaves : grammar.expressions;
    return invent(choose.among(shapes), choose, depth - 1);
  });
}

type Mutation = (tokens: string[], choose: Chooser) => string[];
type Unit = "part" | "word" | "group" | "statement";

const UNITS: Unit[] = ["part", "word", "group", "statement"];

function borrow(tokens: string[], choose: Chooser, unit: Unit): string[] {
  const donor = choose.donor(tokens);
  return donor.slice(...choose[unit](donor));
}

function mutationsOf(unit: Unit): Mutation[] {
  return [
    (tokens, choose) => replace(tokens, choose[unit](tokens), []),
    (tokens, choose) => replace(tokens, choose[unit](tokens), borrow(tokens, choose, unit)),
    (tokens, choose) => {
      const [start] = choose[unit](tokens);
      return replace(tokens, [start, start], [...borrow(tokens, choose, unit), " "]);
    },
  ];
}

const MUTATIONS: Mutation[] = [
  ...UNITS.flatMap(mutationsOf),
  (tokens, choose) => replace(tokens, choose.word(tokens), borrow(tokens, choose, "group")),
  (tokens, choose) => replace(tokens, choose.word(tokens), [choose.among(choose.corpus.words)]),
  (tokens, choose) => replace(tokens, choose.part(tokens), [choose.among(ODDITIES)]),
  (tokens, choose) => {
    const at = choose.below(tokens.length + 1);
    return replace(tokens, [at, at], [choose.among(ODDITIES)]);
  },
  (tokens, choose) => replace(tokens, choose.group(tokens), [invent("E", choose, 2)]),
  (tokens, choose) => replace(tokens, choose.statement(tokens), [invent("S\n", choose, 3)]),
  function rename(tokens, choose) {
    const old = tokens[choose.word(tokens)[0]] ?? "";
    const name = choose.among(choose.below(2) ? ODDITIES : choose.corpus.words);
    return tokens.map((token) => (token !== old ? token : old.startsWith("$") ? `$${name}` : name));
  },
  function wrap(tokens, choose) {
    const unit = choose.among(["group", "statement"] as const);
    const [inner, outer] = [choose[unit](tokens), borrow(tokens, choose, unit)];
    return replace(tokens, inner, replace(outer, choose[unit](outer), tokens.slice(...inner)));
  },
  (tokens, choose) => [...choose.among(choose.corpus.scripts).tokens, ...tokens],
  (tokens, choose) => tokens.slice(0, choose.below(tokens.length)),
];

/** The same corpus and number always give the same input. */
export function mutant(corpus: Corpus, number: number): Input {
  const choose = new Chooser(number, corpus);
  const kind = choose.among(["program", "program", "module", "main"] as const);
  const mode = choose.among(["", ...(corpus.grammar.modes ?? [])]);
  if (choose.below(3) === 0)
    return { name: corpus.name, text: mode + invent(corpus.grammar.script, choose, 1 + choose.below(4)), kind };
  const script = choose.among(corpus.scripts);
  let { tokens } = script;
  for (let left = choose.among([1, 1, 1, 2, 2, 3, 6]); left > 0; left--)
    tokens = choose.among(MUTATIONS)(tokens, choose);
  const text = tokens.join("");
  return { name: corpus.name, text: text.startsWith(mode) ? text : mode + text, files: script.files, kind };
}

export function mutants(corpus: Corpus): Arbitrary<Input> {
  return fc.noBias(fc.noShrink(fc.integer())).map((number) => mutant(corpus, number));
}
