// Bytes on their way into and out of children.

import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { bothWays, oneWay, printed } from "../../../testing/trial.ts";

bothWays("feeding a child that does not read neither crashes nor hangs", async (trial) => {
  const script = `
    $big = ("line\\n").repeat 400000
    redir in<Stream($big) run true
    redir in<Stream($big) run head -1
    redir in<Stream($big) run sh -c 'exec <&-; echo closed'
    run true | { out $big } | true
    try { redir in<Stream($big) run no-such-program } catch $e { out $e.exit }`;
  expect(await trial.script(script)).toEqual(printed("line\nclosed\n127\n"));
});

bothWays("feeding nothing gives the end of input", async (trial) => {
  const script = 'redir in<Stream("") run cat; run true | { } | cat; $j = async run cat; out $j.wait.exit';
  expect(await (await trial.start(script)).ended()).toEqual(printed("0\n"));
});

oneWay("a child is fed and read at the same time", async (trial) => {
  const script = '$big = ("é€😀").repeat 400000; $r = redir in<Stream($big) run cat; out ($r.out == $big)';
  expect(await trial.script(script)).toEqual(printed("true\n"));
});

const BYTES = Buffer.from(Array.from({ length: 300_000 }, (_, index) => (255 - index) & 255));

bothWays("all 256 byte values pass unchanged", async (trial) => {
  const script = `
    run cat | cat > piped
    redir in<./piped out>./redirected run cat
    run cat piped | { out in } | head -c ${BYTES.length} > through-block
    $from = open ./piped; $to = open > ./copied; $to.out $from; close $to; run head -c ${BYTES.length} copied > copy
    run cat piped`;
  const running = await trial.start(script);
  const chunks: string[] = [];
  running.child.stdout.setEncoding("hex").on("data", (chunk) => chunks.push(chunk));
  running.child.stdin.end(BYTES);
  expect(await running.ended()).toMatchObject({ status: 0, stderr: "" });
  const intact = (name: string) => readFileSync(trial.path(name)).equals(BYTES);
  expect(["piped", "redirected", "through-block", "copy"].filter((name) => !intact(name))).toEqual([]);
  expect(chunks.join("") === BYTES.toString("hex")).toBe(true);
});

oneWay("a character that is split between two writes stays whole", async (trial) => {
  const script = `for $l in run sh -c 'printf "\\342\\202"; sleep 0.05; printf "\\254\\n"' { out $l }`;
  expect(await trial.script(script)).toEqual(printed("€\n"));
});
