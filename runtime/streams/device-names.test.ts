// /dev/stdin, /dev/stdout and /dev/stderr work for children and for the script, whatever the streams are.

import { expect } from "vitest";
import { bothWays, oneWay, printed } from "../../testing/trial.ts";

bothWays("children open them in pipelines and captures", async (trial) => {
  const script = `
    run echo a | cat /dev/stdin
    out (run sh -c 'echo b > /dev/stdout')
    redir in<Stream("c\\n") run cat /dev/stdin
    run true | sh -c 'sleep 0.05; cat /dev/stdin'
    out.write (quiet run sh -c 'echo d > /dev/stderr').err`;
  expect(await trial.script(script)).toEqual(printed("a\nb\nc\nd\n"));
});

bothWays("children open them when the script has sockets", async (trial) => {
  const running = await trial.start("run sh -c 'cat /dev/stdin > /dev/stdout; echo e > /dev/stderr'");
  running.child.stdin.end("in\n");
  expect(await running.ended()).toEqual({ ...printed("in\n"), stderr: "e\n" });
});

const SCRIPT = `
  $in = open /dev/stdin; out $in.line
  $out = open > /dev/stdout; $out.out "b"; close $out
  Path.write /dev/stdout "c\\n"
  Path.append /dev/stderr "e\\n"
  run echo d > /dev/stdout
  Path.write ./file "f\\n"; Path.copy ./file /dev/stdout
  Path.copy /dev/stdin ./file; out.write Path.read ./file
  out Path.read /dev/stdin`;
const EXPECTED = { ...printed("a\nb\nc\nd\nf\nrest\n\n"), stderr: "e\n" };

bothWays("the script opens them when they are sockets", async (trial) => {
  const running = await trial.start(SCRIPT);
  running.child.stdin.end("a\nrest\n");
  expect(await running.ended()).toEqual(EXPECTED);
});

oneWay("the script neither truncates nor replaces the files behind them", async (trial) => {
  expect(await trial.script(SCRIPT, { input: "a\nrest\n" })).toEqual(EXPECTED);
});

oneWay("writing to /dev/fd/3 keeps the file that the descriptor is open on", async (trial) => {
  const script = 'Path.write /dev/fd/3 "a\\n"';
  expect(await trial.shell('{ "$@"; echo b >&3; } 3>> log; cat log', script)).toEqual(printed("a\nb\n"));
});
