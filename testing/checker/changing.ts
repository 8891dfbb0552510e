// Programs whose variables and collections change type as they run.
//
// The generator does not know the types. It leaves probes, `‹$x›`, and a first run shows what each of them finds. Each
// probe then becomes an operation that only such a value allows.

import { Dice, shapes } from "../dice.ts";

/** `turn` is true and false by turns, until it gives up. The checker cannot see through `is` and `put`. */
const PRELUDE = `$turns = 0
turn = { $turns += 1; return $turns % 2 == 0 and $turns < 30 }
is = { $value, $name => type($value) == $name }
put = { $to, $value =>
  if is($to, "Array") and $to { $to[0] = $value } else if is($to, "Array") or is($to, "Object") { $to.k = $value }
}
$x = 1; $y = "s"; $a = [1]; $b = ["s"]; $o = [k: 1]; $p = [k: "s"]; $e = []; $f = { $v => 1.5 }; $key = "k"`;

/**
 * What each capital stands for. `X` holds anything, `A` an Array with an item, `O` an Object with the key `k`, and `$f`
 * a Function. `$e` starts empty, and `$v` is an argument.
 */
const GRAMMAR: Record<string, string[]> = {
  X: shapes("$x ¦ $x ¦ $y"),
  A: shapes("$a ¦ $a ¦ $b"),
  O: shapes("$o ¦ $o ¦ $p"),
  L: shapes('1 ¦ "s" ¦ 1.5 ¦ true ¦ (./p) ¦ (2031-04-05T06:07:08Z) ¦ (none) ¦ [1] ¦ [k: 1]'),
  // A place to read.
  R: shapes(`
    X ¦ X ¦ X ¦ X ¦ (A[0]) ¦ (A[0]) ¦ A.last ¦ O.k ¦ O.k ¦ O.n ¦ (O[$key]) ¦ (O?.n) ¦ $e ¦ $e.k ¦ ($e[0]) ¦ (X[0]) ¦ X.k
    (A[0][0]) ¦ (A[0].k) ¦ O.k.k ¦ O.k.0 ¦ O.values.last ¦ (X?.k) ¦ (X ?? L) ¦ $v`),
  // A value.
  E: shapes(`
    L ¦ L ¦ L ¦ L ¦ L ¦ L ¦ X ¦ X ¦ A ¦ O ¦ $e ¦ (A[0]) ¦ O.k ¦ [E] ¦ [k: E] ¦ (X ?? E) ¦ (O?.n ?? E) ¦ (O.get("n", E))
    (if C { «E» } else { «E» }) ¦ (match (type(X)) { "String", "Integer" => { «X» }; else => { «E» } }) ¦ A.first
    (A.reduce(E) { $v, $w => «$w» }) ¦ (A.reduce(E) { $v, $w => «$v» })`),
  // An Array with an item.
  B: shapes(`
    A ¦ A ¦ [E] ¦ [E, E] ¦ (A + [E]) ¦ [...A, E] ¦ Array(A) ¦ A.reverse ¦ (A[0..0]) ¦ O.values ¦ (A.map({ $v => «E» }))
    (A.filter({ $v => «true» })) ¦ (A + O) ¦ ([] + A) ¦ Array(O) ¦ (Array(O)[0]) ¦ [...A] ¦ (A - [r/a/])`),
  // An Object with the key.
  D: shapes(`
    O ¦ O ¦ [k: E] ¦ [k: E, n: E] ¦ [...O, n: E] ¦ [...O] ¦ (O + [n: E])
    Object(O) ¦ (O - "n") ¦ [$key: E] ¦ ([:] + O)`),
  // An empty Array.
  Y: shapes(`
    [] ¦ ([1] - [1]) ¦ (A.slice(0, 0)) ¦ (A.filter({ $v => «false» })) ¦ (1..0)
    "".words ¦ [...[]] ¦ Array([]) ¦ Array(false) ¦ (A[9..9])`),
  C: shapes(`
    (turn()) ¦ (turn()) ¦ (not turn()) ¦ true ¦ X ¦ not X ¦ X == (none) ¦ X != (none) ¦ (type(X)) == "String"
    (type(X)) != "Integer" ¦ (type($e)) == "Object" ¦ (type(X)) == "Array" ¦ X and (turn()) ¦ (turn()) or X == (none)`),
  // A statement with no block.
  T: shapes(`
    X = E ¦ X = E ¦ X = E ¦ X = E ¦ X |= E ¦ A = B ¦ A = B ¦ O = D ¦ O = D ¦ A[0] = E ¦ A.0 = E ¦ A += [E] ¦ O.k = E
    O.n = E ¦ O[$key] = E ¦ O.$key = E ¦ O.n |= E ¦ [X, X] = B ¦ [k: X] = D
    [X, ...A] = [L, E] ¦ [n: X, ...O] = [n: L, k: E]
    $e = [] ¦ $e = Y ¦ [X, ...$e] = [E] ¦ $e = Y; put($e, E); ‹$e›; ‹$e.k›
    $e = Y; $x = $e; $x.k = E; ‹$e› ¦ put(X, E) ¦ put(O, E) ¦ put(A, E)
    put(A[0], E) ¦ put(O.k, E) ¦ O[0] = E; ‹O.0› ¦ O.0 = E; ‹(O["0"])›
    O.n = ({ => «E» }) ¦ $key = "n"; O[$key] = E; $key = "k"`),
  S: shapes(`
    T ¦ T ¦ T ¦ T ¦ T ¦ T ¦ T ¦ T ¦ if C { Z } ¦ if C { Z } else { Z } ¦ if C { Z } else if C { Z } ¦ C and X = E
    for $i in 1..3 { Z } ¦ for $i in 1..3 { Z; if C { Z; J }; Z } ¦ for $v in B { ‹$v›; Z } ¦ for X in B { Z }
    for $i, $v in D { ‹$i›; ‹$v›; Z } ¦ for [k: $v] in [(D)] { ‹$v›; Z } ¦ while turn() { Z } ¦ do { Z } while turn()
    do { Z; if C { J }; Z } while false ¦ while true { Z; if turn() { break }; if turn() { break }; Z; break }
    try { Z; if C { fail "planned" }; Z } catch $error { if $error.message != "planned" { exit 1 }; Z }
    sub { Z } ¦ sub { defer { Z }; Z } ¦ cd . { Z } ¦ cd . { defer { Z }; Z } ¦ push; local X = E; Z; pop
    for $i in 1..2 { if C { local $y = E }; ‹$y›; Z } ¦ for $i in 1..2 { local $y = E; ({ => $y = E; Z })(); ‹$y› }
    for $v in $e { ‹$v› } ¦ for $i, $v in $e { ‹$i›; ‹$v› } ¦ for [$v, $i] in Array(O) { ‹$v›; put($i, E) }
    $_ = (none)?[(if C { «X = L»; 0 } else { «X = L»; 1 })]
    match 1 { 1, (if C { «X = L»; 2 } else { «X = L»; 3 }) => { Z } }
    if (type($e)) == "Array" { put($e, E); ‹$e› } ¦ if X == (none) { Z; ‹X› }
    async { Z }; wait ¦ async 2 for $v in B { ‹$v›; Z } ¦ match (type(X)) { "String", "None" => { Z }; else => { Z } }
    $_ = A.map({ $v => ‹$v›; Z; «1» }) ¦ if is($x, "Integer") { «$x += 1.5» }
    if (type($x)) == "Array" and $x { «$x[0] = E» } ¦ if is($x, "Object") { «$x.k = E» }
    if is($e, "Object") or not $e { «$e.k = E» } ¦ if is($y, "Array") and not $y { «$y[$key] = E» }`),
  // What calls functions, which only the top level does, so that none is called from itself.
  F: shapes(`
    X = g(E) ¦ X = g(A) ¦ X = g(O) ¦ X = $f(E) ¦ $f = { $v => Z; «E» } ¦ A = A.map(g) ¦ A = A.map($f) ¦ ‹(g(E))›
    $o.m = $f; X = $o.m(E) ¦ X = [m: { arg $v; Z; «return E» }].m(E) ¦ change(A, O) ¦ if C and (g(E)) != (none) { Z }
    for $i in 1..2 { F; Z }`),
  J: shapes("break ¦ continue"),
  // Statements, and what they have led to.
  Z: shapes("«S»; ‹R› ¦ ‹R›; «S» ¦ «S»; «S»; ‹R›"),
};

/** Small ones, since the more a variable may be, the less the checker says of it. */
const PROGRAMS = [
  "Z\nZ\n‹R›; ‹R›; ‹R›",
  "«T»; «T»; «T»\nZ\n‹R›; ‹R›; ‹R›",
  `g = { arg $v; Z; if C { «return E» }; «return E» }
change = { $items: Array, $keyed: Object => «$items[0] = E»; «$keyed.k = E» }
«T»; «F»; ‹R›; ‹R›; ‹R›`,
];

/** What the capitals that nest turn into at the greatest depth. */
const LEAVES: Record<string, string> = { S: "T", E: "L", F: "T" };

function expand(form: string, dice: Dice, depth: number): string {
  return form.replace(/(?<![\w"])[A-Z](?![\w"])/g, (hole) => {
    const chosen = depth <= 0 && hole in LEAVES ? LEAVES[hole] : dice.among(GRAMMAR[hole]);
    return expand(chosen, dice, hole in LEAVES && chosen !== "T" ? depth - 1 : depth);
  });
}

/** A quarter are not `strict`, which changes whose variable a name is. */
export function changingProgram(number: number): string {
  const dice = new Dice(number);
  const text = expand(dice.among(PROGRAMS), dice, 1 + dice.below(2));
  return `${dice.below(4) ? "strict\n" : ""}${PRELUDE}; $v = true\n${text}`;
}

const PROBE = /‹(.*?)›/g;

/** Each probe prints its number, and the type that it finds or `failure`. */
export function withProbes(program: string): string {
  let count = 0;
  return program.replace(PROBE, (_, place) => {
    const label = `probe ${count++} `;
    return `try { out "${label}" + (type(${place})) } catch { out "${label}failure" }`;
  });
}

/** For each type, what a value of the others does not allow. */
const USES: Record<string, string> = {
  Integer: "Integer.hex(_)",
  Decimal: "(_).frac",
  String: "String.upper(_)",
  Boolean: "(_ xor true)",
  Path: "(_).ext",
  DateTime: "(_).unix",
  Array: "(_).reverse",
  Object: '(_ - "z" + [z: 1]).z',
};

/** `output` is what the program printed `withProbes`. With `isWrong`, the uses are for types that were not found. */
export function withUses(program: string, output: string, isWrong: boolean = false): string {
  let count = 0;
  return program.replace(PROBE, (_, place: string) => {
    const found = new Set(output.match(new RegExp(`(?<=^probe ${count++} )\\w+`, "gm")));
    if (found.size === 0 || found.has("failure")) return "$_ = 0";
    const types = Object.keys(USES).filter((type) => found.has(type) !== isWrong);
    const uses = (isWrong ? [types[count % types.length]] : types).map((type) => {
      const use = `«$_ = ${USES[type].replace("_", () => place)}»`;
      return found.size === 1 ? use : `if is(${place}, "${type}") { ${use} }`;
    });
    return uses.join("; ") || "$_ = 0";
  });
}
