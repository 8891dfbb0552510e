// How each language should be highlighted, whatever the editor. `«kind text»` marks a piece of a sample.

import type { LanguageName } from "../compiler/source/languages.ts";

export type Kind =
  | "comment"
  | "string"
  | "escape"
  | "constant"
  | "operator"
  | "keyword"
  | "type"
  | "function"
  | "flag"
  | "variable"
  | "plain";

export interface Sample {
  text: string;
  marks: { kind: Kind; start: number; end: number }[];
}

function sample(marked: string): Sample {
  const marks: Sample["marks"] = [];
  let text = "";
  for (const [whole, kind, piece] of marked.matchAll(/«(\w+) ([^»]*)»|[^«]+/g)) {
    if (kind) marks.push({ kind: kind as Kind, start: text.length, end: text.length + piece.length });
    text += piece ?? whole;
  }
  return { text, marks };
}

export const SAMPLES: Record<LanguageName, Sample[]> = {
  delish: [
    "«keyword if» «variable $line-count» «operator >=» «constant 0xff» { «keyword out» «constant true» } «comment # it's so»",
    "«function is-odd» = { «keyword arg» «flag --dry-run»: «type Boolean» «operator |=» «constant false» }",
    "«plain index» «plain if-so» $r.«plain out» [«plain in»: «constant -1.5»] «constant ENOENT»",
    'out «string "a # »«escape \\"»«variable $name»«string .size »«variable ${b}»«string  $5"», «constant 1»',
    'out "$((«constant 1» «operator +» $a.index «string ")"»))«string  if"» «keyword and» 1',
    'out «string \'raw $x \\\'», «string """raw " $x»\n«string more"""», «constant 2»',
    '$t = «string $"""»\n  «variable $name»«string  \\n "»\n«string """»\n«keyword out» 1',
    "$p = «string ./a#b.txt»; $q = ($p «operator /» «string /etc»); $p «operator =~» «string r/it's \\/#/»",
    "$t = «constant 2031-04-05T06:07:08Z»",
    "«keyword quiet» «keyword run» git «plain push -f in a#b 12» «variable $dir» «operator 2>&1» «comment # why»",
    "if run test «plain it»«escape \\'»s «keyword and» run true { «keyword out» (run «plain for») «keyword or» 1 }",
    "run ls «operator |»\n  «plain env» \\\n  «plain out»\n«keyword out» 1",
    "run ls | { «keyword out» 1 } «operator |» «plain env -i»; «keyword pop»",
    'run echo (1 «keyword xor» 2) «plain in» «string "a;b"» «plain in»',
    "«keyword strict»\n  «keyword strict» «comment # why»\n«keyword strict»; out 1",
    "«plain strict» 1\nout «plain strict»\n«plain strict-mode»\nf(«plain strict», «flag --strict»)",
    "«keyword cd» «string ./sub» { $kind = «keyword match» «variable $name» { «keyword else» «operator =>» 1 } }",
    "$s.«plain match» $o.«plain cd» $o.«plain strict» [«plain match»: 1, «plain cd»: 2,\n«plain strict»: 3] «plain match-all»",
    "«function match» = { }; export «function cd» = { }\n«function strict» = { }",
    "run «plain cd match strict» \\\n«plain strict»",
    "«function f» = { «variable $a», «variable $b»: «type Integer», $o: «type Object» «operator =>» «variable $a» }",
    "{ «variable $f»: «type Function», $g:«type Function» «operator =>» «plain Function» }; { «operator =>» «constant 7» }",
    'match $x {\n  «string "a"», «string r/b$/» «operator =>» «keyword run» «plain make in 1»\n  «constant 2» => run «plain a»; «keyword else» => { run «plain if» } }\n«keyword out» 1',
    "match $x { 1 => run «plain env» }; «keyword pop»",
    'run «plain make» «keyword or» «plain fail» «string "x"» «constant 4»; run «plain test -d x» «keyword and» «keyword out» «constant 1»',
    "run a «keyword or» «keyword cd» «string ./b»; $p.exists «keyword or» «keyword return» «constant 1»",
  ].map(sample),
  atom: [
    '«keyword fn» «function is-odd»(n) { «keyword if» n «operator %» «constant 2» { «constant nil» } }; «comment # "so"»',
    'x «operator :=» «string "a # »«escape \\"»«string "»; «plain ./in.txt» «plain for-all» «constant 1.5e3» «keyword kb»',
  ].map(sample),
  slosh: [
    '(«keyword defn» f (x) («function g» «constant :key» «constant #t» «constant nil» «constant 1_000» «plain if»)) «comment ; "so"»',
    '(«function if-so» «string "n=»{(«function +» n «constant 1»)}«escape \\{»«string ;"» «escape \\"» «escape \\(» «plain x»)',
    '«comment #| a #| b |# c |#» «string #"|a"{b}|"» «string $(echo ")" (x))» «plain x»',
  ].map(sample),
  risp: [
    '(«keyword def» f («keyword fn» (x) («function if-so» «constant -1e3» «constant true» «plain 1+»))) «comment ; "so"»',
    '(f «string "a ; »«escape \\"»«string "» «plain if»)',
  ].map(sample),
  flesh: [
    '(«keyword def» f «string "it\'s ;"» (x) («keyword if» «constant true» «constant -1.5» «plain if»)) «comment ; "so"»',
    "(echo «string 'a \"'» «string `b`» «plain it's» «plain a#b» «plain 1a») «comment # it's so»\n(«keyword let» ())",
  ].map(sample),
};
