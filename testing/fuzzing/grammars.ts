// Loose grammars, which put constructs together in ways that no fixture does. In a shape, `E` stands for an expression,
// `S` for a statement, `V` for one of the script's few names, `K` for a keyword, `W` for a keyword or a built-in,
// and `M` for what follows the last dot in a built-in's name.

import type { LanguageName } from "../../compiler/source/languages.ts";
import { shapes } from "../dice.ts";

export interface Grammar {
  /** It defines the names, so that what follows is not refused for using them. */
  script: string;
  /** What may stand first in a script, and changes how the rest is read. */
  modes?: string[];
  statements: string[];
  expressions: string[];
  leaves: string[];
}

function lisp(script: string, expressions: string, leaves: string): Grammar {
  const common =
    "(W) ¦ (W E) ¦ (W E E) ¦ (W E E E) ¦ (K E) ¦ (K E E) ¦ (K V E) ¦ (K (V) E) ¦ (E E) ¦ (V E) ¦ (if E E E)";
  const all = shapes(`${common}\n${expressions}`);
  return { script, statements: all, expressions: all, leaves: shapes(`V ¦ V ¦ W ¦ 1 ¦ -2.5 ¦ "s" ¦ ${leaves}`) };
}

export const GRAMMARS: Record<LanguageName, Grammar> = {
  delish: {
    script:
      "$x = 1; $y = [1]; $f = 2; x = { S }; y = { }\nf = { arg $x; for $y in $x { S } }\ntry { S } catch { }\nS\nS\n",
    modes: ["strict\n"],
    statements: shapes(`
      E ¦ $V = E ¦ $V += E ¦ $V |= E ¦ $V.$V = E ¦ $V.k -= E ¦ local $V = E ¦ env $V = E ¦ out E, E ¦ S; S ¦ S; S
      if E { S } elif E { S } else { S } ¦ while E { S } ¦ do { S } while E ¦ for $V in E { S } ¦ V = { S }
      for $V in run a { S } ¦ async E for $V in E { S } ¦ async { S } ¦ $V = async { S } ¦ sub { S } ¦ defer { S }
      try { S } catch $V { S } ¦ trap SIGINT { S } ¦ return E ¦ return ¦ break ¦ continue ¦ push; S; pop ¦ exit E
      run a (E) | { S } > $V ¦ timeout E retry E run a ¦ $V = quiet run V=$V a$V ¦ if run a or E { S } ¦ redir in<E run a
      $V = open > E ¦ close $V ¦ $V.out E ¦ arg $V: Integer |= 1 ¦ arg -v --V ¦ export $V = E ¦ export V = { S }
      $V = E + E ¦ $V = E * E - E ¦ $V = E ?? E ¦ $V = E..E ¦ $V = -$V ¦ $V = E or E ¦ out E % E == E ¦ return E ** E
      $V *= E ¦ $V /= E ¦ $V %= E ¦ $V[E] = E ¦ $V[E] += E ¦ $V[E].k |= E ¦ $V.k[E] *= E ¦ $V[E..E] = E ¦ V E -$V
      [$V, $V] = E ¦ [$V, ...$V] = E ¦ [k: $V, "s": [$V]] = E ¦ [k: $V, ...$V] = E ¦ local [$V, [V: $V]] = E
      for $V, $V in E { S } ¦ for [$V, $V] in E { S } ¦ for $V, [k: $V] in E { S } ¦ for $V in E..<E { S }
      for $V, $V in run a { S } ¦ async E for $V, [$V] in E { S } ¦ if E { S } else if E { S } ¦ if E { S }¶else { S }
      try { S }¶catch { S } ¦ $V = if E { S } else { S } ¦ match E { E => S; else => S } ¦ $V = match E { E => { S } }
      match E { E, E => { S }; r/a/ => S; 1..E => S } ¦ E or S ¦ E and S
      E and E or S ¦ run a or S ¦ run a and run a or S
      cd E ¦ cd E { S } ¦ V = { $V, $V: Integer => S } ¦ V = { => S; E }
      $V = { $V => S } ¦ V(E) { $V => S } ¦ $V.M(E) { S } ¦ V E { $V => S }
      $V = E +¶E ¦ $V =¶E ¦ out E,¶E ¦ $V = $V¶.M ¦ env $V ¦ env $V |= 1 ¦ arg $V: K ¦ arg --V: Function
      run a $V[E] \${V.k[0]}b $V.M(E) ¦ run a {b,c}$V ~/d ¦ fetch E ¦ strict ¦ match = { S } ¦ cd = { S }`),
    expressions: shapes(`
      (E + E) ¦ (E * E) ¦ (E K E) ¦ (E < E) ¦ (E and E) ¦ (not E) ¦ (E =~ E) ¦ [E, E] ¦ [V: E] ¦ [V: { S }] ¦ (V E)
      (V E --V=E) ¦ (W E) ¦ (W E E) ¦ (E).V ¦ (E).len ¦ K(E) ¦ "a$(E)" ¦ ($V.map { S }) ¦ ($V.reduce E V) ¦ (run a (E))
      js '$V' ¦ js 'await $V' ¦ js '{ V: $V }.V' ¦ js '() => ({ V } = $V)'
      js '($V) => $V' ¦ js '$V, function () { return arguments }'
      V(E, E) ¦ V() ¦ V(--V) ¦ V(...E) ¦ V(E).M ¦ W(E) ¦ W(E, ...E) ¦ $V(E) ¦ $V(E)(E) ¦ (E).M ¦ (E).M(E) ¦ $V.M(E, -l)
      $V[E] ¦ (E)[E] ¦ $V[E..E] ¦ $V[E..<E].M ¦ $V?.k ¦ (E)?.V.M ¦ $V?[E] ¦ $V?.M(E)[E] ¦ "s".M ¦ [E].M ¦ K(E + E)
      -$V ¦ -(E) ¦ (E ** E) ¦ (E / E) ¦ (E == E) ¦ (E !~ E) ¦ (E ?? E) ¦ (E or E) ¦ (E..E) ¦ (E..<E) ¦ (E¶+ E)
      [...E, E] ¦ [...E] ¦ [...E, k: E] ¦ [V: { $V => S }] ¦ ({ $V => S }) ¦ ({ => E }) ¦ ({ $V: K, $V => S; E })
      (E).map({ $V => E }) ¦ ($V.filter { $V => S }.len) ¦ ($V.reduce(E) { $V, $V => S }) ¦ (if E { S } else { E })
      (if E { E }) ¦ (match E { E => E; else => S }) ¦ (match (type $V) { "String" => E }) ¦ "\${V.k.M}" ¦ "\${V[E]}"`),
    leaves: shapes(`
      $V ¦ $V ¦ $V.0 ¦ $@ ¦ --V ¦ 1 ¦ -1 ¦ 0x1F ¦ 1.50 ¦ "s" ¦ "$V" ¦ ./p ¦ r/a/ ¦ true ¦ (none) ¦ in ¦ [:]
      $V ¦ $V ¦ $V[0] ¦ [] ¦ 100ms ¦ 2h ¦ 5MB ¦ 4KiB ¦ 1_000 ¦ 1e3 ¦ 0o17 ¦ r/\\p{L}./is ¦ ~ ¦ ~/p ¦ "\\x1b\\033"`),
  },
  atom: {
    script: "x := 1; fn f(x) { S }; macro y(f) { S };\nS;\nS",
    statements: shapes("E ¦ E ¦ V := E ¦ S; S ¦ E' E E ¦ fn V(V) { S } ¦ macro V() { S }"),
    expressions: shapes(`
      (V := E) ¦ (if E { S } else { S }) ¦ (while E { S }) ¦ (for V in E { S }) ¦ { S } ¦ (E ? E : E) ¦ (V -> E)
      (macro(V) -> E) ¦ (E + E) ¦ (E K E) ¦ (E = E) ¦ (E and E) ¦ (not E) ¦ (~ E) ¦ (E to E) ¦ [E, E] ¦ {"k": E} ¦ E@V
      E[E] ¦ E(E) ¦ V(E) ¦ W() ¦ W(E) ¦ W(E, E) ¦ is-err(E) ¦ map(E, E) ¦ unbind("V")`),
    leaves: shapes('V ¦ V ¦ V ¦ W ¦ CWD ¦ env ¦ 1 ¦ -2.5 ¦ 5kb ¦ "s" ¦ nil ¦ true ¦ / ¦ [] ¦ {}'),
  },
  slosh: lisp(
    "(def x 1) (def y [1]) (defn f (x) S)\nS\nS",
    `(let (V E V E) E) ¦ (let ([V % V := E & V] E) E) ¦ (let ({V E} E) E) ¦ (fn (V % V := E) E) ¦ (set! V E) ¦ (do E E)
     (loop (V) (E) E) ¦ (break E) ¦ (recur E) ¦ (return E) ¦ (block E) ¦ (return-from E) ¦ (defer E) ¦ (get-error E)
     (call/cc (fn (V) E)) ¦ (let-while (V E) (V E) E E) ¦ (defn V (V) E) ¦ (defmacro V (& V) E) ¦ (comp-time E)
     (comp-time (W E)) ¦ (comp-time (W E E)) ¦ (seq-for V in E E) ¦ (K (E E) (E)) ¦ [E E] ¦ {E E} ¦ (E . E) ¦ 'E
     \`(E ~E ~@E) ¦ "a{E}" ¦ $(a ~E)`,
    "nil ¦ #t ¦ :k ¦ \\c ¦ V.0 ¦ V.~V ¦ 'V ¦ [] ¦ {}",
  ),
  flesh: lisp(
    '(def x "" 1) (def f "" (x) S) (defmacro y "" (x) S)\nS\nS',
    `(let ((V E) ((V &rest V) E)) E) ¦ (lambda (V) E) ¦ (def V "" E) ¦ (def V "" (V) E) ¦ (def V) ¦ (set V E) ¦ (do E E)
     (loop E) ¦ (while E E) ¦ (break E) ¦ (try E E) ¦ (circuit E E) ¦ (q E) ¦ (qq (E (uq E) (splice E))) ¦ (K (E E) (E))
     (load-with ((stdout E)) (a E)) ¦ (pipe (a E) E) ¦ (y E)`,
    "() ¦ true ¦ (q V) ¦ ARGS ¦ CFG_RELISH_ENV",
  ),
  risp: lisp(
    "(def x 1) (def f (fn (x) S))\nS\nS",
    "(fn (V) E) ¦ (def V E) ¦ (set! V E) ¦ (begin E E) ¦ (if E E) ¦ (call/cc (fn (V) E)) ¦ (map E E) ¦ (apply E E) ¦ 'E",
    "'() ¦ true ¦ nan ¦ 'V",
  ),
};
