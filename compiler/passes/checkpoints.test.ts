// A script that is only computing hears signals. None of these computations ends by itself.

import { expect } from "vitest";
import { KEYS } from "../../testing/terminal.ts";
import { bothWays, oneWay } from "../../testing/trial.ts";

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
const COMPUTATIONS = { ...LOOPS, recursion: "fib 80" };

/** What comes before the computation, and the output that must follow a signal during a loop. */
const SETTINGS = {
  "a plain script": ["", ""],
  "a script that has run a command": ["run true", ""],
  "a script with clean-up": ['defer { out "cleaned" }', "cleaned\n"],
};

for (const [computation, code] of Object.entries(COMPUTATIONS)) {
  for (const [setting, [prelude, farewell]] of Object.entries(SETTINGS)) {
    oneWay(`SIGTERM ends ${computation} in ${setting}`, async (trial) => {
      const running = await trial.start(`${FUNCTIONS}\n${prelude}\nout "ready"\n${code}`);
      await running.stdout.waitFor("ready\n");
      running.kill("SIGTERM");
      // Node drops a signal that comes in the instant when the handlers are taken down, which is right after "ready".
      const again =
        prelude && !(farewell && computation in LOOPS) ? setInterval(() => running.kill("SIGTERM"), 200) : undefined;
      const { signal, stdout, stderr } = await running.ended().finally(() => clearInterval(again));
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
  const typing = setInterval(() => terminal.type(KEYS.ctrlC), 100);
  expect((await terminal.ended().finally(() => clearInterval(typing))).signal).toBe("SIGINT");
});

oneWay("clean-up is due again once recursion has ended", async (trial) => {
  const running = await trial.start(`${FUNCTIONS}\ndefer { out "cleaned" }; out fib 10; run stay`);
  await trial.programsReady(1);
  running.kill("SIGTERM");
  expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stdout: "55\ncleaned\n" });
});
