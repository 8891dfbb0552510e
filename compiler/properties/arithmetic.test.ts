// Arithmetic agrees with a model in BigInt, above all where a JavaScript number changes its form or runs out.

import fc, { type Arbitrary } from "fast-check";
import { describe, expect, test } from "vitest";
import { runBatch } from "../../testing/batch.ts";
import { scaled } from "../../testing/extent.ts";
import { sample } from "../../testing/sampling.ts";

/** Undefined stands for an error. */
type Operation<T> = (left: T, right: T) => T | undefined;

/** In the templates, `A` and `B` are operands. */
interface Model<T> {
  title: string;
  name: string;
  numbers: Arbitrary<T>;
  operations: Record<string, Operation<T>>;
  /** Each returns a Boolean. */
  tests: Record<string, (left: T, right: T) => boolean>;
  literal(value: T): string;
  shown(value: T): string;
  /** Prints `A`, or `error`. */
  print: string;
  /** Prints `E`, or `error`, with `A`, `B` and `C` in the local variables `a`, `b` and `c`. */
  printWithLocals: string;
  variable(name: string): string;
  /** The number that the string `A` spells, which the compiler cannot know. */
  parsed: string;
}

const EDGES = [0n, 2n ** 16n, 2n ** 31n, 2n ** 32n, 94906266n, 3037000500n, 2n ** 52n, 2n ** 53n, 2n ** 63n, 2n ** 64n];
const INTEGERS = fc
  .tuple(fc.constantFrom(0n, 0n, ...EDGES), fc.bigInt({ min: -2n, max: 2n }), fc.constantFrom(1n, -1n))
  .map(([edge, offset, sign]) => sign * (edge + offset));

const abs = (value: bigint): bigint => (value < 0n ? -value : value);
const add: Operation<bigint> = (a, b) => a + b;
const subtract: Operation<bigint> = (a, b) => a - b;
const multiply: Operation<bigint> = (a, b) => a * b;
const divide: Operation<bigint> = (a, b) => (b === 0n ? undefined : a / b);
const remainder: Operation<bigint> = (a, b) => (b === 0n ? undefined : a % b);
const min: Operation<bigint> = (a, b) => (b < a ? b : a);
const max: Operation<bigint> = (a, b) => (b > a ? b : a);
const less = (a: bigint, b: bigint): boolean => a < b;
const atMost = (a: bigint, b: bigint): boolean => a <= b;
const equal = (a: bigint, b: bigint): boolean => a === b;
const throughFloat: Operation<bigint> = (a, b) => BigInt(Number(a) + Number(b));

const fits = (value: bigint): boolean => BigInt.asIntN(64, value) === value;
const in64Bits = (value: bigint | undefined): bigint | undefined => (fits(value ?? 0n) ? value : undefined);

const EXACT = { numbers: INTEGERS, literal: String, shown: String, variable: (name: string) => name };

const DELISH = {
  name: "main.deli",
  print: 'try { out A } catch { out "error" }',
  printWithLocals: 'try { local $a = A; local $b = B; local $c = C; out E } catch { out "error" }',
  variable: (name: string) => `$${name}`,
};

const INTEGER_MODELS: Model<bigint>[] = [
  {
    ...EXACT,
    ...DELISH,
    title: "Delish's Integers",
    numbers: INTEGERS.filter(fits),
    operations: {
      "(A + B)": (a, b) => in64Bits(a + b),
      "(A - B)": (a, b) => in64Bits(a - b),
      "(A * B)": (a, b) => in64Bits(a * b),
      "(A / B)": (a, b) => in64Bits(divide(a, b)),
      "(A % B)": remainder,
      "(A and B)": (a, b) => a & b,
      "(A or B)": (a, b) => a | b,
      "(A xor B)": (a, b) => a ^ b,
      "(A nand B)": (a, b) => ~(a & b),
      "(A shl B)": (a, b) => BigInt.asIntN(64, a << (b & 63n)),
      "(A shr B)": (a, b) => a >> (b & 63n),
      "(not A)": (a) => ~a,
      "((A).abs)": (a) => in64Bits(abs(a)),
      "(((A).hex + B).dec)": (a, b) => in64Bits(a + b),
      "(([A, B]).sum)": (a, b) => in64Bits(a + b),
      "(([A, B]).max)": max,
    },
    tests: { "(A < B)": less, "(A <= B)": atMost, "(A == B)": equal, "(Decimal(A) == B)": equal },
    parsed: 'Integer(((A).split " ").first)',
  },
  {
    ...EXACT,
    title: "slosh's Ints",
    name: "main.slosh",
    operations: {
      "(+ A B)": add,
      "(- A B)": subtract,
      "(* A B)": multiply,
      "(/ A B)": divide,
      "(% A B)": remainder,
      "(rem-euclid A B)": (a, b) => (b === 0n ? undefined : ((a % b) + abs(b)) % abs(b)),
      "(- A)": (a) => -a,
      "(abs A)": abs,
      "(min A B)": min,
      "(apply * [A B 1])": multiply,
      "(let (n A) (inc! n B))": add,
      "(let (n A) (dec! n))": (a) => a - 1n,
      "(->int A)": (a) => a,
      "(->int (+ (->float A) B))": throughFloat,
    },
    tests: {
      "(< A B)": less,
      "(<= A B)": atMost,
      "(= A B)": equal,
      "(== A B)": equal,
      "(hash-haskey? {A 1} B)": equal,
    },
    print: '(let (v (get-error A)) (prn (if (err? v) "error" v)))',
    printWithLocals: '(let (v (get-error (let (a A b B c C) E))) (prn (if (err? v) "error" v)))',
    parsed: "(read A)",
  },
  {
    ...EXACT,
    title: "Atom's integers",
    name: "main.atom",
    operations: {
      "(A + B)": add,
      "(A - B)": subtract,
      "(A * B)": multiply,
      "(A / B)": divide,
      "(A % B)": remainder,
      "(neg A)": (a) => -a,
      "inc(A)": (a) => a + 1n,
      "sum([A, B])": add,
      "prod([A, B])": multiply,
      "sort([A, B])[0]": min,
      "math@pow(A, 2)": (a) => a * a,
      "to-int(to-float(A) + B)": throughFloat,
    },
    tests: { "(A < B)": less, "(A <= B)": atMost, "(A = B)": equal },
    print: 'if is-err(print(A)) { print("error") };',
    printWithLocals: 'if is-err({ a := A; b := B; c := C; print(E) }) { print("error") };',
    parsed: "to-int(A)",
  },
  {
    ...EXACT,
    title: "Flesh's integers",
    name: "main.f",
    operations: {
      "(add A B)": add,
      "(sub A B)": subtract,
      "(mul A B)": multiply,
      "(div A B)": divide,
      "(mod A B)": remainder,
      "(sub A)": (a) => -a,
      "(abs A)": abs,
      "(max A B)": max,
      "(exp A 2)": (a) => a * a,
      "(apply add (A B 0))": add,
      "(let ((n A)) (inc n) n)": (a) => a + 1n,
      "(let ((n A)) (dec n) n)": (a) => a - 1n,
      "(int (add (float A) B))": throughFloat,
    },
    tests: { "(lt? A B)": less, "(lte? A B)": atMost, "(eq? A B)": equal },
    print: '(echo (try A (lambda (why) "error")))',
    printWithLocals: '(echo (try (let ((a A) (b B) (c C)) E) (lambda (why) "error")))',
    parsed: "(int A)",
  },
];

/** Every Risp number is a double, so each step is the exact result, rounded. */
const rounded = (value: bigint): bigint => BigInt(Number(value));

const RISP: Model<bigint> = {
  ...EXACT,
  title: "Risp's whole numbers",
  name: "main.risp",
  numbers: INTEGERS.map(rounded),
  operations: {
    "(+ A B)": (a, b) => rounded(a + b),
    "(- A B)": (a, b) => rounded(a - b),
    // Adding 0 turns -0, which BigInt lacks, into 0.
    "(+ 0 (* A B))": (a, b) => rounded(a * b),
    "(+ 0 (mod A (max 1 B)))": (a, b) => rounded(((a % max(1n, b)!) + max(1n, b)!) % max(1n, b)!),
    "(abs A)": abs,
    "(min A B)": min,
    "(round A)": (a) => a,
  },
  tests: { "(< A B)": less, "(<= A B)": atMost, "(= A B)": equal },
  shown: (value) => Number(value).toLocaleString("en", { useGrouping: false }),
  print: "A",
  printWithLocals: "((fn (a b c) E) A B C)",
  parsed: "(string->number A)",
};

type Decimal = [digits: bigint, scale: number];

const ten = (power: number): bigint => 10n ** BigInt(power);

/** The digits of both at the larger of their scales, and that scale. */
function aligned([a, scaleOfA]: Decimal, [b, scaleOfB]: Decimal): [bigint, bigint, number] {
  const scale = Math.max(scaleOfA, scaleOfB);
  return [a * ten(scale - scaleOfA), b * ten(scale - scaleOfB), scale];
}

function onDigits<R>(work: (a: bigint, b: bigint, scale: number) => R): (left: Decimal, right: Decimal) => R {
  return (left, right) => work(...aligned(left, right));
}

/** A fraction, cut off at a scale of at most 18. */
function cut(numerator: bigint, denominator: bigint, wanted: number): Decimal | undefined {
  const scale = Math.min(wanted, 18);
  return denominator === 0n ? undefined : [(numerator * ten(scale)) / denominator, scale];
}

function decimalText([digits, scale]: Decimal): string {
  const fraction = String(abs(digits) % ten(scale)).padStart(scale, "0");
  return `${digits < 0n ? "-" : ""}${abs(digits) / ten(scale)}.${fraction}`;
}

const DECIMALS: Model<Decimal> = {
  ...DELISH,
  title: "Delish's Decimals",
  numbers: fc.tuple(INTEGERS, fc.constantFrom(1, 1, 2, 3, 9, 15, 18)),
  operations: {
    "(A + B)": onDigits((a, b, scale) => [a + b, scale]),
    "(A - B)": onDigits((a, b, scale) => [a - b, scale]),
    "(A * B)": onDigits((a, b, scale) => cut(a * b, ten(2 * scale), 2 * scale)),
    "(A / B)": onDigits((a, b, scale) => cut(a, b, 2 * scale + 1)),
    "(A % B)": onDigits((a, b, scale) => (b === 0n ? undefined : [a % b, scale])),
    "((A).abs)": ([a, scale]) => [abs(a), scale],
    "((A).round 1)": ([a, scale]) => [(a * 20n + (a < 0n ? -1n : 1n) * ten(scale)) / (2n * ten(scale)), 1],
    "Decimal(Integer(A))": ([a, scale]) => (fits(a / ten(scale)) ? [a / ten(scale), 0] : undefined),
    "(A + 9007199254740993)": ([a, scale]) => [a + 9007199254740993n * ten(scale), scale],
    "(2147483648 * A)": ([a, scale]) => cut(2147483648n * a, ten(scale), 2 * scale),
  },
  tests: { "(A < B)": onDigits(less), "(A <= B)": onDigits(atMost), "(A == B)": onDigits(equal) },
  literal: decimalText,
  shown: decimalText,
  parsed: 'Decimal(((A).split " ").first)',
};

function fill(template: string, parts: Record<string, string>): string {
  return template.replace(/\b[ABCE]\b/g, (letter) => parts[letter]);
}

/** Lines of a script, each with what it must print. Chaining two operations tests the first result's representation. */
function problemsOf<T>(model: Model<T>): Arbitrary<[line: string, answer: string][]> {
  const { numbers, operations, tests, literal, shown, print, printWithLocals, variable, parsed } = model;
  const [inner, outer] = [operations, { ...operations, ...tests }].map((table) =>
    fc.constantFrom(...Object.keys(table)),
  );
  return fc
    .tuple(inner, outer, numbers, numbers, fc.option(numbers, { freq: 5 }))
    .map(([first, second, a, b, other]) => {
      const middle = operations[first](a, b);
      // A number is too seldom compared with itself by chance.
      const c = other ?? (middle !== undefined && second in tests ? middle : a);
      const result = middle === undefined ? undefined : (operations[second] ?? tests[second])(middle, c);
      const answer = result === undefined ? "error" : typeof result === "boolean" ? String(result) : shown(result);
      const expression = ([A, B, C]: string[]): string => fill(second, { A: fill(first, { A, B }), B: C });
      const literals = [a, b, c].map(literal);
      const hidden = literals.map((text) => fill(parsed, { A: `"${text}"` }));
      const [A, B, C] = literals;
      const lines = [
        fill(print, { A: expression(literals) }),
        fill(print, { A: expression(hidden) }),
        fill(printWithLocals, { A, B, C, E: expression(["a", "b", "c"].map(variable)) }),
      ];
      return lines.map((line) => [line, answer]);
    });
}

describe.for<Model<bigint> | Model<Decimal>>([...INTEGER_MODELS, RISP, DECIMALS])("$title", (model) => {
  test("as literals, in variables, and read at run time", async () => {
    const problems = sample(problemsOf(model as Model<unknown>), scaled(100)).flat();
    const text = problems.map(([line]) => `${line}\n`).join("");
    const [{ stdout, stderr }] = await runBatch([{ name: model.name, text }]);
    expect(stderr).toBe("");
    const printed = stdout.split("\n");
    const wrong = problems.map(([line, answer], index) => ({ line, answer, printed: printed[index] }));
    expect(wrong.filter(({ answer, printed }) => answer !== printed).slice(0, 5)).toEqual([]);
  });
});
