// A fatal signal runs clean-up once, leaves no child behind, and ends the script by that signal.

import { expect } from "vitest";
import { someOf } from "../../../testing/extent.ts";
import { KEYS } from "../../../testing/terminal.ts";
import { until } from "../../../testing/transcript.ts";
import { bothWays, oneWay, printed, type Trial } from "../../../testing/trial.ts";

const CLEAN_UP = `Path.temp -d; defer { out "bye"; run sh -c 'printf once >> cleaned' }`;
const BUSY = `${CLEAN_UP}
  async run stay
  async { run stay | { run stay } }
  run sh -c 'stay & stay; true'`;

function expectCleanedUp(trial: Trial) {
  expect([trial.read("cleaned"), trial.survivors(), trial.temporaryFiles()]).toEqual(["once", [], []]);
}

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  bothWays(`${signal} stops commands, jobs and their descendants`, async (trial) => {
    const running = await trial.start(BUSY);
    await trial.programsReady(5);
    running.kill(signal);
    expect(await running.ended()).toMatchObject({ signal, stdout: "bye\n", stderr: "" });
    expectCleanedUp(trial);
  });
}

bothWays("Ctrl-C stops them too, and also what a shell had in the background", async (trial) => {
  // Closing the terminal would end what the script has left behind, so a shell keeps it open.
  const terminal = await trial.onTerminal(
    await trial.inShell('set -m; trap : INT; "$@"; echo "ended $?"; read l', BUSY),
  );
  await trial.programsReady(5);
  terminal.type(KEYS.ctrlC);
  await terminal.waitFor(/^\^Cbye\n+ended 130\n/);
  expectCleanedUp(trial);
});

oneWay("Ctrl-C lets a child clean up, and spares what an earlier command left running", async (trial) => {
  const child = 'trap "echo tidied; exit 1" INT; echo ready; while :; do sleep 0.01; done';
  const script = `run sh -c 'stubborn &'; run await pids; sleep 0.05; run sh -c '${child}'`;
  const terminal = await trial.onTerminal(script);
  await terminal.waitFor("ready\n");
  terminal.type(KEYS.ctrlC);
  expect((await terminal.ended()).signal).toBe("SIGINT");
  expect([terminal.text, trial.survivors().length]).toEqual(["ready\n^Ctidied\n", 1]);
});

oneWay("Ctrl-C at a prompt cleans up", async (trial) => {
  const terminal = await trial.onTerminal(`${CLEAN_UP}; prompt "name? "`);
  await terminal.waitFor("name? ");
  terminal.type(KEYS.ctrlC);
  expect((await terminal.ended()).signal).toBe("SIGINT");
  expectCleanedUp(trial);
});

oneWay("clean-up that prints goes on after the terminal has been closed", async (trial) => {
  const terminal = await trial.onTerminal(
    'defer { out "bye"; err "bye"; Path.write ./cleaned "once" }; async run stay; sleep 100',
  );
  await trial.programsReady(1);
  terminal.hangUp();
  expect((await terminal.ended()).signal).toBe("SIGHUP");
  expectCleanedUp(trial);
});

oneWay("a signal to the whole process group is not taken for the child's failure", async (trial) => {
  const script = `${CLEAN_UP}; if not run sh -c 'kill -TERM 0' { out "went on" }`;
  const running = await trial.start(script);
  expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stdout: "bye\n", stderr: "" });
});

oneWay("a child that ignores SIGTERM is killed before clean-up", async (trial) => {
  const running = await trial.start("defer { out (quiet run sh -c 'kill -0 $(cat pids)').ok }; run stubborn");
  await trial.programsReady(1);
  running.kill("SIGTERM");
  expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stdout: "false\n" });
});

for (const [activity, code] of someOf(
  Object.entries({
    "opens a named pipe": "run mkfifo fifo; async run stay; $f = open ./fifo",
    "waits to try again": "async run stay; retry 100 run false",
    "captures a grandchild that keeps writing": "out (run sh -c '(sleep 0.1; exec chatter) &')",
    "runs passes in parallel": "async 2 for $i in Array.seq 100 { run stay }",
    "catches errors": "while true { try { run stay } catch { } }",
  }),
)) {
  oneWay(`a signal is heard while the script ${activity}`, async (trial) => {
    const running = await trial.start(`${CLEAN_UP}\n${code}`);
    await trial.programsReady(1);
    running.kill("SIGTERM");
    expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stdout: "bye\n", stderr: "" });
    expect(trial.read("cleaned")).toBe("once");
  });
}

for (const [writer, code] of Object.entries({
  "the script": 'async run sh -c "sleep 0.3; exec stay"; while true { out "line" }',
  "a child": "run sh -c 'yes & sleep 0.3; stay'",
})) {
  for (const [kind, line] of Object.entries({ socket: 'exec "$@"', pipe: 'mkfifo fifo; exec "$@" 1<> fifo' })) {
    oneWay(`a signal is heard while ${writer} writes to a ${kind} that nobody reads`, async (trial) => {
      const running = await trial.start(await trial.inShell(line, `${CLEAN_UP}\n${code}`));
      running.child.stdout.pause();
      await trial.programsReady(1);
      running.kill("SIGTERM");
      expect((await running.exited()).signal).toBe("SIGTERM");
      expectCleanedUp(trial);
    });
  }
}

for (const [ending, code] of Object.entries({
  "a normal end": "",
  "another signal": "run sh -c 'kill -TERM $PPID; exec stay'",
})) {
  oneWay(`a signal during the clean-up after ${ending} lets it finish`, async (trial) => {
    const running = await trial.start(
      `defer { out "last" }; defer { out "first"; run await go; out "second" }; ${code}`,
    );
    await running.stdout.waitFor("first\n");
    running.kill("SIGINT");
    trial.write("go", "");
    const signal = code ? "SIGTERM" : "SIGINT";
    expect(await running.ended()).toMatchObject({ signal, stdout: "first\nsecond\nlast\n", stderr: "" });
  });
}

oneWay("a second signal ends clean-up that hangs, with its descendants and temporary files", async (trial) => {
  const running = await trial.start(`Path.temp; defer { run sh -c 'stubborn & stubborn' }; out "ready"; sleep 100`);
  await running.stdout.waitFor("ready\n");
  running.kill("SIGTERM");
  await trial.programsReady(2);
  running.kill("SIGINT");
  expect((await running.exited()).signal).toBe("SIGTERM");
  await until(() => trial.survivors().length === 0);
  expect(trial.temporaryFiles()).toEqual([]);
});

oneWay("a trap runs for each signal and stops nothing", async (trial) => {
  const running = await trial.start(`trap SIGTERM { out "trapped" }; run sh -c 'echo ready; await go; echo done'`);
  for (const cue of ["ready\n", "trapped\n"]) {
    await running.stdout.waitFor(cue);
    running.kill("SIGTERM");
  }
  await running.stdout.waitFor("trapped\n");
  trial.write("go", "");
  expect(await running.ended()).toMatchObject({ status: 0, stdout: "ready\ntrapped\ntrapped\ndone\n" });
});

for (const [ending, status] of [
  ["exit 3", 3],
  ['fail "broken"', 1],
] as const) {
  oneWay(`\`${ending}\` stops the jobs too`, async (trial) => {
    const running = await trial.start(`${CLEAN_UP}; async run sh -c 'stay; true'; run await pids; ${ending}`);
    expect((await running.ended()).status).toBe(status);
    expectCleanedUp(trial);
  });
}

for (const [when, script, status] of [
  [
    "a deferred block waits",
    'trap SIGTERM { exit 3 }; defer { run sh -c "kill \\$PPID; sleep 0.1"; out "cleaned" }',
    3,
  ],
  [
    "a deferred block waits, after `exit`",
    'trap SIGTERM { exit 3 }; defer { run sh -c "kill \\$PPID"; out "cleaned" }; exit 5',
    3,
  ],
  [
    "the last deferred block ends",
    'trap SIGTERM { sleep 0.1; exit 3 }; defer { out "cleaned"; run sh -c "kill \\$PPID" }',
    3,
  ],
  ["a deferred block computes", `trap SIGTERM { exit 3 }; defer { js 'process.kill(process.pid)'; out "cleaned" }`, 3],
  [
    "a deferred block waits, and then exits",
    'trap SIGTERM { exit 3 }; defer { run sh -c "kill \\$PPID; sleep 0.1"; out "cleaned"; exit 4 }',
    4,
  ],
] as const) {
  oneWay(`the status after a trap's \`exit\` while ${when}`, async (trial) => {
    expect(await trial.script(script)).toEqual({ ...printed("cleaned\n"), status });
  });
}
