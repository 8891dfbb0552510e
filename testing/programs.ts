// Generated programs, which always end and are mostly right. A wrong type now and then tries the errors too.

import fc, { type Arbitrary } from "fast-check";

type Text = Arbitrary<string>;

/** A tagged template whose parts are generated. */
function text(strings: TemplateStringsArray, ...parts: Text[]): Text {
  return fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
}

const either = (choices: string): Text => fc.constantFrom(...choices.split(" "));
const several = (part: Text, separator: string): Text =>
  fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(separator));
const often = (arbitrary: Text, weight: number): { arbitrary: Text; weight: number } => ({ arbitrary, weight });

/** `leaf`, or what `grow` makes of smaller ones. */
function nested(depth: number, leaf: Text, grow: (inner: Text) => Text[]): Text {
  return depth === 0 ? leaf : fc.oneof(often(leaf, 3), ...grow(nested(depth - 1, leaf, grow)));
}

const INTEGER = fc.oneof(
  often(fc.integer({ min: -3, max: 9 }).map(String), 6),
  either("2147483647 -2147483648 4294967296 9007199254740991 -9007199254740993"),
);

function delish(): Text {
  const variable = either("$a $b $c");
  const odd = either('1.5 2.0 0x1F "s" "12" [1,2] [k:1] true none ./p');
  const value = (leaf: Text): Text =>
    nested(3, fc.oneof(often(leaf, 6), often(INTEGER, 5), odd), (inner) => [
      text`(${inner} ${either("+ + - * / % and xor")} ${inner})`,
      text`(${inner} + ${inner})`,
      text`(${inner} ${either("< <= == !=")} ${inner})`,
      text`${either("String Integer Decimal Boolean")}(${inner})`,
      text`[${inner}, ${inner}]`,
    ]);
  const plain = value(variable);
  const any = fc.oneof(
    often(plain, 5),
    text`(f ${plain} ${plain})`,
    text`${variable}.${either("len first sum json 0")}`,
  );
  const guarded = (statement: Text): Text => text`try { ${statement} } catch $e { out $e.message }`;
  const simple = guarded(
    fc.oneof(text`${variable} ${either("= = += -= |=")} ${any}`, text`out ${any}, " ${variable}"`),
  );
  const statement = nested(2, simple, (inner) => [
    text`if ${variable} { ${several(inner, "\n")} } else { ${inner} }`,
    text`for $i in Array.seq 3 { ${several(inner, "\n")}; ${either("$c=$i continue break")} }`,
    text`sub { ${inner} }`,
  ]);
  const body = value(either("$x $y $a"));
  return text`f = { arg $x; arg $y; if $x == ${INTEGER} { return ${body} }; return ${body} }
$a = ${INTEGER}; $b = ${INTEGER}; $c = ${fc.oneof(INTEGER, odd)}
${several(statement, "\n")}
${several(statement, "\n")}
out $a, " ", $b, " ", $c`;
}

function slosh(): Text {
  const variable = either("a b x");
  const leaf = fc.oneof(
    often(variable, 12),
    often(INTEGER, 5),
    often(either("0.5 2.0 -0.0 1e300 -1.25"), 8),
    either('"s" nil'),
  );
  const value = nested(3, leaf, (inner) => [
    text`(${either("+ - * + - * /")} ${inner} ${inner})`,
    text`(${either("+ - *")} ${inner} ${inner} ${variable})`,
    text`(if (${either("< = >=")} ${inner} ${inner}) ${inner} ${inner})`,
    text`(set! ${variable} ${inner})`,
    text`(let (x ${inner}) ${inner})`,
    text`(do (pr ${inner} " ") ${inner})`,
    text`(call/cc (fn (k) (+ 1 (if (< ${inner} 1) (k ${inner}) ${inner}))))`,
    text`((fn (x) ${inner}) ${inner})`,
  ]);
  const onward = text`(${either("p q r")} (- n 1) ${value} ${value})`;
  const tail = fc.oneof(
    often(onward, 4),
    text`(if (< x 1) ${onward} ${onward})`,
    text`(+ 1 ${onward})`,
    text`(do (vec-push! kept (fn () a)) ${onward})`,
    text`(apply ${either("p q r")} [(- n 1) a b])`,
    text`(let () (defer (pr "d" n)) ${onward})`,
  );
  const state = (name: string): Text =>
    text`(defn ${fc.constant(name)} (n a b) (let (x ${either("0.5 1.0 1")}) (if (< n 1) ${value} ${tail})))`;
  const start = either("0.0 1.5 2.0 0.25 3");
  const loop = text`(let (a ${start} b ${start} x ${start}) (dotimes 3 (set! ${variable} ${value})) (list a b x (type a)))`;
  const shown = text`(prn (get-error ${fc.oneof(loop, text`(${either("p q r")} 4 ${start} ${start})`)}))`;
  return text`(def kept []) (def q) (def r)
${state("p")}
${state("q")}
${state("r")}
${several(shown, "\n")}
${several(shown, "\n")}
(dotimes-i i (len kept) (pr (kept.~i) " "))`;
}

function atom(): Text {
  const variable = either("a b x");
  const leaf = fc.oneof(
    often(variable, 12),
    often(
      INTEGER.map((each) => `(${each})`),
      8,
    ),
    either("0.5 2.0"),
  );
  const value = nested(3, leaf, (inner) => [
    text`(${inner} ${either("+ - * + - * %")} ${inner})`,
    text`(${inner} ${either("< = >=")} ${inner}? ${inner} : ${inner})`,
    text`(x -> ${inner})(${inner})`,
    text`reduce(\\a,b -> ${inner}, ${inner}, [1, 2])`,
  ]);
  const statement = fc.oneof(
    text`${variable} := ${value}`,
    text`print(f(2, ${value}))`,
    text`for i in 0 to 3 { ${variable} := ${value} }`,
  );
  return text`a := 1; b := 2.5; x := 3;
fn f(n, x) { n < 1? ${value} : f(n - 1, ${value}) };
${several(statement, ";\n")};
print(a, b, x);`;
}

function flesh(): Text {
  const variable = either("a b x");
  const leaf = fc.oneof(
    often(variable, 12),
    often(INTEGER, 5),
    often(either("0.5 2.0 -0.0 1e300 -1.25"), 8),
    either('"s" () g g'),
  );
  const value = nested(3, leaf, (inner) => [
    text`(${either("add sub mul add sub mul div mod")} ${inner} ${inner})`,
    text`(${either("add sub mul min")} ${inner} ${inner} ${variable})`,
    text`(if (${either("lt? eq? gte?")} ${inner} ${inner}) ${inner} ${inner})`,
    text`(do (set ${either("a b x g")} ${inner}) ${inner})`,
    text`(do (${either("inc dec")} ${variable}) (print ${inner} " ") ${inner})`,
    text`(let ((x ${inner})) ${inner})`,
    text`(loop (if (lt? ${inner} 1) (break ${inner})) (break ${inner}))`,
    text`(try ${inner} (lambda (why) ${inner}))`,
    text`(reduce (lambda (a b) ${inner}) (list ${inner} 2) x)`,
  ]);
  const onward = text`(${either("p r s")} (sub n 1) ${value} ${value})`;
  const tail = fc.oneof(
    often(onward, 4),
    text`(if (lt? x 1) ${onward} ${onward})`,
    text`(add 1 ${onward})`,
    text`(do (set kept (cons kept (lambda () a))) ${onward})`,
    text`(apply ${either("p r s")} (list (sub n 1) a b))`,
    text`(try ${onward} (lambda (why) n))`,
  );
  const state = (name: string): Text =>
    text`(def ${fc.constant(name)} "" (n a b) (let ((x ${either("0.5 1.0 1")})) (if (lt? n 1) ${value} ${tail})))`;
  const start = either("0.0 1.5 2.0 0.25 3");
  const loop = text`(let ((a ${start}) (b ${start}) (x ${start}) (i 0))
  (while (lt? i 3) (inc i) (set ${variable} ${value})) (list a b x))`;
  const shown = text`(echo (try ${fc.oneof(loop, text`(${either("p r s")} 4 ${start} ${start})`)} string))`;
  return text`(def kept "" ()) (def g "" ${start})
${state("p")}
${state("r")}
${state("s")}
${several(shown, "\n")}
(echo g (map (lambda (each) (each)) kept))`;
}

function risp(): Text {
  const variable = either("a b x");
  const leaf = fc.oneof(often(variable, 12), often(INTEGER, 5), often(either("0.5 -0 1e300 nan g g"), 6));
  const value = nested(3, leaf, (inner) => [
    text`(${either("+ - * / mod")} ${inner} ${inner})`,
    text`(${either("+ - * /")} ${inner} ${inner} ${variable})`,
    text`(if (${either("< = >= eq?")} ${inner} ${inner}) ${inner} ${inner})`,
    text`(set! ${either("a b x g")} ${inner})`,
    text`(begin (def ${either("x g")} ${inner}) ${inner})`,
    text`(call/cc (fn (k) (+ 1 (if (< ${inner} 1) (k ${inner}) ${inner}))))`,
    text`((fn (x) ${inner}) ${inner})`,
    text`(car (map (fn (a) ${inner}) (list ${inner} 2)))`,
  ]);
  const onward = text`(${either("p q r")} (- n 1) ${value} ${value})`;
  const tail = fc.oneof(
    often(onward, 4),
    text`(if (< x 1) ${onward} ${onward})`,
    text`(+ 1 ${onward})`,
    text`(begin (set! kept (cons (fn () a) kept)) ${onward})`,
    text`(apply ${either("p q r")} (list (- n 1) a b))`,
    text`(+ (call/cc (fn (k) (begin (set! again k) a))) ${onward})`,
  );
  const state = (name: string): Text => text`(def ${fc.constant(name)} (fn (n a b) (if (< n 1) ${value} ${tail})))`;
  const start = either("0 1.5 2 0.25 3");
  const shown = fc.oneof(
    often(text`(${either("p q r")} 4 ${start} ${start})`, 3),
    text`(again ${either('1 2.5 1 2.5 "s"')})`,
  );
  return text`(def kept '()) (def g 1) (def x 2) (def again (fn (x) x))
${state("p")}
${state("q")}
${state("r")}
${several(shown, "\n")}
(cons g (map (fn (each) (each)) kept))`;
}

/** By the name that a script of the language has. */
export const PROGRAMS: Record<string, Text> = {
  "main.deli": delish(),
  "main.slosh": slosh(),
  "main.atom": atom(),
  "main.f": flesh(),
  "main.risp": risp(),
};
