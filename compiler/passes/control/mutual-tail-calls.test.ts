import { expect, test } from "vitest";
import { runBatch } from "../../../testing/batch.ts";
import { codeOf } from "../../../testing/compiling.ts";

const name = "main.slosh";
const PARITY = `(def odd)
(defn even (n) (if (= n 0) "even" (odd (- n 1) :extra)))
(defn odd (n unused) (if (= n 0) "odd" (even (- n 1))))`;

test("functions that tail-call each other become one loop", async () => {
  const code = await codeOf(`${PARITY} (prn (even 3))`, { name });
  expect(code).toMatch(/function evenOrOdd\(.*\s+try {\s+while \(true\)/);
  expect(code).not.toContain("tail(");
});

test("each can still be called by itself, also as a value", async () => {
  const text = `${PARITY} (prn (even 1000001) (odd 1000001 nil) (apply even [4]) (car (get-error (apply odd [1]))))`;
  expect(await runBatch([{ name, text }])).toMatchObject([{ stdout: "oddeveneven:rt\n" }]);
});

test("a closure keeps the arguments of its own call", async () => {
  const text = `(def kept []) (def pong)
    (defn ping (n) (vec-push! kept (fn () n)) (if (> n 0) (pong (- n 1))))
    (defn pong (n) (ping n))
    (ping 2)
    (prn (kept.0) (kept.1) (kept.2))`;
  expect(await runBatch([{ name, text }])).toMatchObject([{ stdout: "210\n" }]);
});
