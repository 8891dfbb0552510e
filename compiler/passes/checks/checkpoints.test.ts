// A script that is only computing still handles signals. None of these computations ends by itself.

import { expect } from "vitest";
import { someOf } from "../../../testing/extent.ts";
import { KEYS } from "../../../testing/terminal.ts";
import { bothWays, oneWay } from "../../../testing/trial.ts";

const FUNCTIONS = `
  fib = { arg $n; if $n < 2 { return $n }; return ((fib ($n - 1)) + (fib ($n - 2))) }
  spin = { while true { } }
  $items = Array.seq 3000`;
const LOOPS = {
  "a loop": "while true { }",
  "a loop in a function": "spin",
  "nested loops over an Array": "for $a in $items { for $b in $items { for $c in $items { for $d in $items { } } } }",
  "nested callbacks": "$items.map { $items.map { $items.map { $items.filter { return false }; return 0 }; return 0 } }",
};
const COMPUTATIONS = { recursion: "fib 80", ...LOOPS };

/** What comes before the computation, and the output that must follow a signal during a loop. */
const SETTINGS = {
  "a plain script": ["", ""],
  "a script that has run a command": ["run true", ""],
  "a script with clean-up": ['defer { out "cleaned" }', "cleaned\n"],
};

for (const [computation, code] of someOf(Object.entries(COMPUTATIONS))) {
  for (const [setting, [prelude, farewell]] of Object.entries(SETTINGS)) {
    oneWay(`SIGTERM ends ${computation} in ${setting}`, async (trial) => {
      const running = await trial.start(`${FUNCTIONS}\n${prelude}\nout "ready"\n${code}`);
      await running.stdout.waitFor("ready\n");
      running.kill("SIGTERM");
      const { signal, stdout, stderr } = await running.ended();
      expect({ signal, stderr }).toEqual({ signal: "SIGTERM", stderr: "" });
      if (computation in LOOPS) expect(stdout).toBe(`ready\n${farewell}`);
    });
  }

  oneWay(`a trap runs during ${computation}`, async (trial) => {
    const prelude = 'defer { out "cleaned" }; trap SIGTERM { out "trapped"; exit 7 }';
    const running = await trial.start(`${FUNCTIONS}\n${prelude}\nout "ready"\n${code}`);
    await running.stdout.waitFor("ready\n");
    running.kill("SIGTERM");
    expect(await running.ended()).toMatchObject({ status: 7, stdout: "ready\ntrapped\ncleaned\n" });
  });
}

for (const [place, code] of Object.entries({
  "a job": 'async { out "ready"; spin }',
  "a block of a pipeline": 'run true | { out "ready"; spin }',
  "a line loop": "for $l in run yes ready { out $l; spin }",
  "a loop that reads a file": 'out "ready"; $f = open /dev/zero; $g = open > /dev/null; $g.out $f',
})) {
  oneWay(`SIGTERM cleans up after computing in ${place}`, async (trial) => {
    const running = await trial.start(`${FUNCTIONS}\ndefer { out "cleaned" }\n${code}`);
    await running.stdout.waitFor("ready\n");
    running.kill("SIGTERM");
    expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stdout: "ready\ncleaned\n" });
  });
}

bothWays("Ctrl-C ends recursion that follows a command", async (trial) => {
  const terminal = await trial.onTerminal(`${FUNCTIONS}\nrun true; out "ready"; fib 80`);
  await terminal.waitFor("ready\n");
  terminal.type(KEYS.ctrlC);
  expect((await terminal.ended()).signal).toBe("SIGINT");
});

oneWay("clean-up is due again once recursion has ended", async (trial) => {
  const running = await trial.start(`${FUNCTIONS}\ndefer { out "cleaned" }; out fib 10; run stay`);
  await trial.programsReady(1);
  running.kill("SIGTERM");
  expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stdout: "55\ncleaned\n" });
});

oneWay("a signal in the instant when the handlers come down ends the script, after clean-up", async (trial) => {
  const preload = `
    process.prependListener("removeListener", function once(name) {
      if (name !== "SIGINT") return;
      process.off("removeListener", once);
      process.kill(process.pid, "SIGTERM");
    });`;
  trial.write("preload.mjs", preload);
  const script = `${FUNCTIONS}\ndefer { out "cleaned" }; out fib 10; out "went on"`;
  const ended = await trial.script(script, { env: { NODE_OPTIONS: "--import=./preload.mjs" } });
  expect(ended).toMatchObject({ signal: "SIGTERM", stdout: "cleaned\n", stderr: "" });
});

// Each would take minutes to end by itself.
for (const [place, code] of someOf(
  Object.entries({
    "a parallel loop": 'async 4 for $i in (Array.seq 400000) { Path.write ./w "$i" }',
    "a parallel loop that only computes":
      'Path.write ./w ""; async 4 for $i in (Array.seq 400000) { $big.replace "a" "b" }',
    "a loop over an Array": 'for $i in $many { Path.write ./w "$i" }',
    "a loop in a function": 'f = { for $i in $many { Path.append ./w ""; Path.list . } }; f',
    "a callback": '$many.map { arg $i; Path.write ./w "$i" }',
  }),
)) {
  oneWay(`SIGTERM stops work on files in ${place}`, async (trial) => {
    const prelude = 'defer { out "cleaned" }; $many = Array.seq 4000000; $big = ("a").repeat 100000';
    const running = await trial.start(`${prelude}\n${code}\nout "went on"`);
    await trial.appears("w");
    running.kill("SIGTERM");
    expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stdout: "cleaned\n" });
  });
}
