// Long scripts leave nothing over.

import { expect } from "vitest";
import { FULL_ONLY } from "../../testing/extent.ts";
import { oneWay, type Trial } from "../../testing/trial.ts";

const LISTENERS = "process.eventNames().reduce((sum, name) => sum + process.listenerCount(name), 0)";
const CENSUS = `census = {
  $counts = [
    descriptors: js 'process.getBuiltinModule("fs").readdirSync("/dev/fd").length',
    listeners: js '${LISTENERS}',
    heap: js '(gc(), process.memoryUsage().heapUsed)',
    children: (run sh -c 'ps -A -o ppid= | grep -cw $PPID').text,
  ]
  out $counts.json
}`;

/** A few empty pipes are kept for the next commands. */
const SPARE_PIPES = 14;

/** Runs `round` a little, so that what is made once has been made, and then a lot. */
async function expectNothingLeft(trial: Trial, round: string, times: number, line = 'exec "$@"') {
  const script = `${CENSUS}\nround = { arg $times\n${round}\n}\nround 2; census; round ${times}; census`;
  const words = await trial.inShell(`ulimit -n 256; node=$1; shift; set -- "$node" --expose-gc "$@"; ${line}`, script);
  const running = await trial.start(words);
  await new Promise((closed) => running.child.on("close", closed));
  const { status, stdout, stderr } = await running.ended();
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const [before, after] = stdout
    .trim()
    .split("\n")
    .map((text) => JSON.parse(text));
  expect(after.descriptors).toBeLessThanOrEqual(before.descriptors + SPARE_PIPES);
  expect(after.heap).toBeLessThan(before.heap + 3_000_000);
  expect([after.listeners, after.children, trial.temporaryFiles()]).toEqual([before.listeners, "1", []]);
}

const WITHOUT_SOCKETS = '"$@" < /dev/null > output 2> errors; status=$?; cat output; cat errors >&2; exit $status';

// One script for both, since starting a process is what takes the time. A round is 20 commands and 5 jobs.
oneWay(
  "5,000 commands, 1,000 of them in jobs 8 at a time, leave nothing under `ulimit -n 256`",
  async (trial) => {
    const round = `for $i in Array.seq $times {
    for $k in Array.seq 14 { run true }
    assert ((run echo a) == "a")
    run true | true
    run true < /dev/null > file
    if run false { fail "false succeeded" }
    if run no-such-program { fail "it was found" }
    for $l in run echo a { }
  }
  async 8 for $i in Array.seq ($times * 5) { assert ((run echo $i) == String($i)) }`;
    await expectNothingLeft(trial, round, 200, WITHOUT_SOCKETS);
  },
  { ...FULL_ONLY, timeout: 900_000 },
);

oneWay(
  "commands that are cut short or cannot start leave nothing, also with sockets",
  async (trial) => {
    const round = `for $i in Array.seq $times {
    for $l in run yes { break }
    redir in<Stream("text") quiet run true
    run yes | { in.line } | true
    try { run true | true > missing/file } catch { }
    assert ((timeout 0.001 run sleep 100).exit == 124)
    $j = async run sleep 100; $j.kill; $j.wait
  }`;
    await expectNothingLeft(trial, round, 20);
  },
  FULL_ONLY,
);

oneWay("running out of descriptors is an error that the script can recover from", async (trial) => {
  const script = `
    $jobs = []
    try { for $i in Array.seq 200 { $j = async run sleep 100 | cat; $jobs += $j } } catch $e { out $e.error }
    for $j in $jobs { $j.kill; try { $j.wait } catch { } }
    out (run echo recovered | cat)`;
  const { stdout, stderr } = await trial.shell('ulimit -n 64; exec "$@"', script);
  expect({ stdout, stderr }).toEqual({ stdout: "EMFILE\nrecovered\n", stderr: "" });
});
