// Fixtures show that the code works. These show that a person would want to read it.

import { parse } from "acorn";
import { expect, test } from "vitest";
import { codeOf } from "../../testing/compiling.ts";

const SAMPLES: Record<string, string> = {
  functions: `
clamp = {
  arg $n
  arg --max |= 10
  if $n > --max { return --max } elif $n < 0 { return 0 }
  return $n
}
out "at most $(clamp 12 --max=11)"`,

  loops: `
$total = 0
for $word in ["a", "bb"] {
  if $word == "a" { continue }
  $total += $word.len
}
do { $total -= 1 } while $total > 0`,

  commands: `
arg $branch |= "main"
$sha = run git rev-parse $branch
if not quiet run git diff --quiet { fail "dirty at $sha" }
for $line in run git log --oneline | head -3 { out $line }`,

  cleanup: `
work = {
  local $file = Path.temp
  defer { err "done with $file" }
  try { $file.write "x" } catch $e { err $e.message }
}
work`,

  strict: `
strict
kind = { $name => match $name {
  "Makefile", "GNUmakefile" => "make"
  r/\\.ya?ml$/ => "yaml"
  else => fail "unknown: $name"
} }
for $i in 1..3 { out $i, kind("Makefile") }
for $name, $port in [web: 80] {
  $size = if $port < 1024 { err "needs root"; "low" } else if $port < 9000 { "middle" } else { "high" }
  cd ./site { run serve $name --$size or fail "no server" }
}`,

  names: `
$class = 1
$add = 2
$dry-run = true
main = { return ($class + $add) }
if $dry-run { out main }`,
};

const SLOSH_SAMPLES: Record<string, string> = {
  functions: `
(defmacro square (x) \`(* ~x ~x))
(defn fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(defn sum-squares (n total) (if (= n 0) total (sum-squares (- n 1) (+ total (square n)))))
(sh "echo" (fib 20) (sum-squares 10 0))`,

  escapes: `
(defn first-long (words)
  (defer (prn "searched"))
  (call/cc (fn (found) (seq-for word in words (when (> (len word) 3) (found word))) nil)))
(prn (get-error (first-long ["a" "long"])))`,
};

async function expectSnapshot(file: string, text: string, snapshot: string): Promise<void> {
  const source = text.trimStart();
  const code = await codeOf(source, { name: file });
  parse(code, { ecmaVersion: "latest", sourceType: "module" });
  await expect(`${source}\n\n=== emits ===\n\n${code}`).toMatchFileSnapshot(`emitted/${snapshot}.snap`);
}

test.for(Object.entries(SAMPLES))("emits Delish %s", ([name, text]) =>
  expectSnapshot("main.deli", text, `delish-${name}`),
);

test.for(Object.entries(SLOSH_SAMPLES))("emits slosh %s", ([name, text]) =>
  expectSnapshot("main.slosh", text, `slosh-${name}`),
);
