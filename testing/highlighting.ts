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
    "$a «operator ??» «string ./x»; $o«operator ?.»«plain in»«operator ?.»«plain run» «constant 1»; $o«operator ?»[«variable $k»]«operator ?.»«plain 0»",
    "«constant 1»«operator ..»«constant 5» «variable $a»«operator ..»«variable $b» «constant 0»«operator ..<»«variable $n» «constant -1.5»«operator ..»«constant -0.5»",
    "$a[«constant 1»«operator ..»«constant -1»] $a.«plain 0»«operator ..»$a.«plain -1» f(1)«operator ..»«type Integer»($n)",
    "[«operator ...»«variable $a», «operator ...»[«constant 1»], «operator ...»«type Array».seq 3]; f(«operator ...»«variable $@»)",
    "«constant 2» «operator **» «constant 10»; $s «operator !~» «string r/x/»; $a «operator *=» 2; $a «operator /=» «constant 2»; $a «operator %=» 2",
    "f «operator -»«variable $a» «operator -»($a «operator -» 1) «flag -a» «variable $a-»«variable $b»",
    "«constant 100ms» «constant 5s» «constant 2m» «constant 3h» «constant 7d» «constant 1.5s» «constant -1s»«operator ..»«constant 1s»",
    "«constant 10KB» «constant 5MB» «constant 1GB» «constant 1TB» «constant 4KiB» «constant 2MiB» «constant 1.5GiB» «constant 1TiB»",
    "«constant 1_000» «constant 1e3» «constant 1e-3» «constant 0o755» «plain 0o8» «plain 5sec» «plain wait-5s» «plain sha-256»",
    "«string r/a.b/ims» «string r/[/#]/i».«plain in» «string r/a/» «plain is»",
    "cd «string ~»; f(«string ~», «string ~/notes»); cd «string ..»; [«string .», «string ../a», «string .../b»]; $s «operator =~» $t",
    '«string "a"».«plain in» [1].«plain pop» f(1).«plain out» $a.map { $n => $n }.«plain close»\n  .«plain match» «constant 1»\n.«plain run» «constant 2»',
    '«plain f»(«variable $a» «operator +» «constant 1», «string ./b», «flag -l») «keyword or» $s.«plain split»(«string ","»)',
    "run «plain sleep 5s 1..3 ~/a -»«variable $b» «plain ?? ... => f.{c,h} {} in»",
    'out "«variable ${o»«plain .in.b»«variable }»«string :»«variable ${a»[«constant 0»]«variable }»«string .c[1]"», «constant 1»',
    'out "${o[«string "}"»]«operator ?.»b[«variable $i» «operator +» 1]«variable }»«string  if"» «keyword or» $"""«variable ${a»[«constant 0»]}«string  if"""»',
    "run echo «plain --host=»«variable ${o»«plain .db.host»«variable }»«plain /1» «variable ${a»[«constant 0»]«variable }» «plain in»",
    'out "«escape \\x1b»«string [1m»«escape \\033»«string 3 \\xg \\08"» «string \'\\x1b\'» «string $"""\\033"""»',
    'run echo «variable $line».«plain split»(«string ","»).slice(«constant 1») «plain in» $a[1].pad(«constant 2») ($s).pad(«constant 3») «plain in»',
    "(run echo $f(«constant 1») «plain in» $f.len) «keyword or» run echo «variable $s»«plain .txt in»",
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
