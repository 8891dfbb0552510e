// Commands that do not end by themselves, and what commands leave running.

import { expect } from "vitest";
import { until } from "../../testing/transcript.ts";
import { bothWays, oneWay, printed, type Trial } from "../../testing/trial.ts";

/** Through `start`, so that whatever is left is ended with the test. */
async function outputOf(trial: Trial, script: string): Promise<string> {
  await (await trial.start(await trial.inShell('exec "$@" > output 2>&1', script))).exited();
  return trial.read("output");
}

bothWays("a timeout ends a pipeline in a job, with its blocks and descendants", async (trial) => {
  const script = `
    $j = async { return timeout 0.5 run sh -c 'stay & stay' | { defer { err "block" }; run stay } | stay }
    out $j.wait.exit`;
  expect(await outputOf(trial, script)).toBe("block\n124\n");
  expect(trial.survivors()).toEqual([]);
});

oneWay("a timeout in a block of a pipeline in a job fails only that stage", async (trial) => {
  const script = "$j = async run echo a | { out in.line; timeout 0.2 run stay } | cat; $r = $j.wait; out $r.exit, $r";
  expect(await outputOf(trial, script)).toBe("124a\n");
  expect(trial.survivors()).toEqual([]);
});

oneWay("a timeout kills what ignores SIGTERM, and finds orphans", async (trial) => {
  expect(await outputOf(trial, "out (timeout 0.5 run sh -c '(stubborn &); stubborn').exit")).toBe("124\n");
  expect(trial.survivors()).toEqual([]);
});

oneWay("a timeout ends a stopped child, a busy block and the opening of a named pipe", async (trial) => {
  const script = `
    out (timeout 0.1 run sh -c 'kill -STOP $$').exit
    out (timeout 0.1 run true | { while true { } }).exit
    run mkfifo fifo; out (timeout 0.1 run cat < fifo).exit`;
  expect(await trial.script(script)).toEqual(printed("124\n".repeat(3)));
});

oneWay("a timeout holds while nobody reads the script's socket", async (trial) => {
  const running = await trial.start("timeout 1.5 run sh -c 'trap \"touch ended; exit\" TERM; yes & wait'");
  running.child.stdout.pause();
  await trial.appears("ended");
  running.child.stdout.resume();
  expect((await running.ended()).status).toBe(124);
});

bothWays("a silent grandchild that holds the pipe delays nothing for long, and lives", async (trial) => {
  const script = "out (run sh -c 'stay & echo a'); for $l in run sh -c 'stay & echo b' { out $l }";
  expect(await outputOf(trial, script)).toBe("a\nb\n");
  await trial.programsReady(2);
  expect(trial.survivors()).toHaveLength(2);
});

for (const [use, code] of Object.entries({
  "a capture": "out (timeout 0.4 run sh -c 'echo a; chatter &').exit",
  "a capture that cannot find it": "out (timeout 0.4 run sh -c 'echo a; env -i \"PATH=$PATH\" chatter &').exit",
  "a line loop": "try { for $l in timeout 0.4 run sh -c 'chatter &' { } } catch $e { out $e.exit }",
})) {
  oneWay(`a grandchild that keeps writing does not outlast the timeout of ${use}`, async (trial) => {
    expect(await outputOf(trial, code)).toBe("124\n");
  });
}

oneWay("the time that a line loop's body takes after the command has ended does not count", async (trial) => {
  const script = "for $l in timeout 1 run seq 2 { out $l; sleep 0.6 }";
  expect(await trial.script(script)).toEqual(printed("1\n2\n"));
});

oneWay("leaving a line loop, and killing a job, end the descendants too", async (trial) => {
  const script = `
    for $l in run sh -c 'stay & await pids; echo a; wait' { break }
    $j = async run sh -c 'stay & touch started; wait'
    run await started; $j.kill; $j.wait; out "done"`;
  expect(await outputOf(trial, script)).toBe("done\n");
  await until(() => trial.survivors().length === 0);
});
