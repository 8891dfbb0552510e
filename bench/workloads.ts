// The workloads that only compute.

export interface Workload {
  script: string;
  /** The last line that it must print. */
  answer: string;
  /** The original interpreter's whole-process time, in starts of `node empty.mjs`. */
  original?: number;
  /** The same work in `plain/`, with its arguments. */
  plain?: string[];
}

export const WORKLOADS: Workload[] = [
  { script: "delish/build.deli", answer: "832993", original: 21, plain: ["delish-build.mjs"] },
  { script: "delish/calls.deli", answer: "584153 65536", original: 27 },
  { script: "delish/loop.deli", answer: "960751021", original: 26, plain: ["delish-loop.mjs"] },
  { script: "delish/reshape.deli", answer: "24000 100 1363850", plain: ["delish-reshape.mjs"] },
  { script: "delish/sort.deli", answer: "48066", plain: ["delish-sort.mjs"] },
  { script: "atom/fib.atom", answer: "196418", original: 19 },
  { script: "atom/lists.atom", answer: "207014", original: 23 },
  { script: "atom/loop.atom", answer: "95178", original: 14, plain: ["atom-loop.mjs"] },
  { script: "atom/tables.atom", answer: "839634 1000", original: 24 },
  { script: "atom/scanner.atom", answer: "60000 80000 160000", plain: ["atom-scanner.mjs"] },
  { script: "slosh/closures.slosh", answer: "812503 160003", original: 19 },
  { script: "slosh/cons-escape.slosh", answer: "1400916", original: 23 },
  { script: "slosh/fib.slosh", answer: "832040", original: 17, plain: ["fib.mjs", "30"] },
  { script: "slosh/maps-strings.slosh", answer: "2197 4748456", original: 24 },
  { script: "slosh/polynomial.slosh", answer: "10271", original: 26, plain: ["slosh-polynomial.mjs"] },
  { script: "slosh/tail-calls.slosh", answer: "828 8000000", original: 19 },
  { script: "slosh/queens.slosh", answer: "724", plain: ["slosh-queens.mjs"] },
  { script: "risp/fib.risp", answer: "317811", original: 21, plain: ["fib.mjs", "28"] },
  { script: "risp/loops.risp", answer: "752474", original: 21, plain: ["risp-loops.mjs"] },
  { script: "flesh/collatz.f", answer: "35669725 442", plain: ["flesh-collatz.mjs"] },
  { script: "flesh/fib.f", answer: "9227465", plain: ["fib.mjs", "35"] },
];
