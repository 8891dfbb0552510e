// Output is whole, in order with that of children, and never held back.

import { expect } from "vitest";
import { someOf } from "../../testing/extent.ts";
import { bothWays, ON_LINUX, oneWay, printed, sequence } from "../../testing/trial.ts";

/** Enough lines to be buffered, and to fill a pipe or a socket. */
const count = (first: number, last: number) => `$i = ${first}; while $i <= ${last} { out $i; $i += 1 }`;
const MIXED = `${count(1, 60_000)}\nrun seq 60001 120000\nerr 120001\nrun sh -c 'echo 120002 >&2'\n${count(120_003, 180_000)}`;
const FIB = "fib = { arg $n; if $n < 2 { return $n }; return ((fib ($n - 1)) + (fib ($n - 2))) }";
const SLOW_READER = "{ await started; sleep 0.2; cat; }";

for (const [ending, status] of someOf([
  ["", 0],
  ["exit 3", 3],
  ['fail "broken" 4', 4],
] as const)) {
  bothWays(`a slow pipe gets everything in order when the status is ${status}`, async (trial) => {
    const script = `run touch started\n${MIXED}\n${ending}`;
    const { stdout } = await trial.shell(`{ "$@" 2>&1; echo $? > status; } | ${SLOW_READER}`, script);
    const lines = sequence(1, 180_000);
    expect(stdout.startsWith(lines)).toBe(true);
    expect(stdout.slice(lines.length)).toMatch(status === 4 ? /^\S+ error: broken/ : /^$/);
    expect(trial.read("status")).toBe(`${status}\n`);
  });
}

bothWays("a slow socket gets everything in order", async (trial) => {
  const running = await trial.start(await trial.inShell('exec "$@" 2>&1', `run touch started\n${MIXED}\nexit 3`));
  running.child.stdout.pause();
  await trial.appears("started");
  const trickle = setInterval(() => running.child.stdout.read(), 30);
  await running.exited().finally(() => clearInterval(trickle));
  running.child.stdout.resume();
  const { status, stdout } = await running.ended();
  expect([status, stdout === sequence(1, 180_000)]).toEqual([3, true]);
});

oneWay("a socket gets each command's output before what follows it, whatever else is writing", async (trial) => {
  const script = `
    $noise = async { run sh -c 'while echo noise; do sleep 0.001; done' }
    for $i in Array.seq 40 { run echo $i; out "after $i" }
    $noise.kill`;
  const { stdout, ...rest } = await (await trial.start(script)).ended();
  const lines = stdout.replaceAll("noise\n", "");
  expect({ ...rest, stdout: lines }).toEqual(printed(sequence(1, 40).replace(/\d+/g, "$&\nafter $&")));
});

oneWay("a child that leaves a socket's pipe non-blocking does not harm the next", async (trial) => {
  const script = `run (js 'process.execPath') -e 'process.stdout; process.kill(process.pid, "SIGKILL")'`;
  const running = await trial.start(`try { ${script} } catch { }\nrun seq 300000`);
  const { status, stdout, stderr } = await running.ended();
  expect([status, stderr, stdout === sequence(1, 300_000)]).toEqual([0, "", true]);
});

oneWay("one write that is larger than the pipe stays ahead of JavaScript's and a child's", async (trial) => {
  const script = `run touch started; out ("x").repeat 300000; js 'console.log("js")'; out ("y").repeat 300000; run echo child`;
  const { stdout } = await trial.shell(`"$@" | ${SLOW_READER}`, script);
  expect(stdout.replace(/x+|y+/g, (run) => `${run.length}`)).toBe("300000\njs\n300000\nchild\n");
});

oneWay("a pipe that another process has made non-blocking loses nothing", async (trial) => {
  const unblock = `"$1" -e 'process.stdout; process.kill(process.pid, "SIGKILL")'`;
  const script = `Path.write ./started ""\n${count(1, 60_000)}`;
  const { stdout } = await trial.shell(`{ ${unblock}; "$@"; } | ${SLOW_READER}`, script);
  expect(stdout === sequence(1, 60_000)).toBe(true);
});

oneWay("a file that takes both outputs gets them in order", async (trial) => {
  await trial.shell('"$@" > log 2>&1', MIXED);
  expect(trial.read("log") === sequence(1, 180_000)).toBe(true);
});

for (const [activity, code] of someOf(
  Object.entries({
    sleeps: "sleep 100",
    "reads its input": "in.line",
    "runs a command": "run sleep 100",
    loops: "while true { $i += 1 }",
    recurses: `${FIB}; fib 60`,
  }),
)) {
  oneWay(`nothing is held while the script ${activity}`, async (trial) => {
    const running = await trial.start(`${count(1, 5000)}\nout.write "so far"\n${code}`);
    await running.stdout.waitFor("so far");
    expect(running.stdout.text).toBe(`${sequence(1, 5000)}so far`);
  });
}

bothWays("a terminal gets each piece at once", async (trial) => {
  const terminal = await trial.onTerminal(`${count(1, 1500)}\nout.write "so far"\n${FIB}; fib 60`);
  await terminal.waitFor("so far");
  expect(terminal.text).toBe(`${sequence(1, 1500)}so far`);
});

oneWay(
  "a full disk under standard output is an error, and clean-up runs",
  async (trial) => {
    const { status, stderr } = await trial.shell('"$@" > /dev/full', 'defer { run touch cleaned }\nout "lost"');
    expect(stderr).toMatch(/main.deli:2:1: error: cannot write to standard output: no space left on device/);
    expect([status, trial.exists("cleaned")]).toEqual([1, true]);
  },
  ON_LINUX,
);

oneWay("a size limit that only the last buffered lines pass is an error", async (trial) => {
  const { status, stderr } = await trial.shell('ulimit -f 20; "$@" > log', count(1, 2400));
  expect(stderr).toContain("cannot write to standard output: file too large");
  expect(status).toBe(1);
});

oneWay(
  "a full disk under a stream or a redirection can be caught",
  async (trial) => {
    const script = `
    try { $s = open > /dev/full; $s.out "x"; close $s } catch $e { out $e.error }
    try { Path.append /dev/full "x" } catch $e { out $e.error }
    try { quiet run echo x > /dev/full } catch $e { out $e.exit }
    try { run echo x | { out in.line } | cat > /dev/full 2> /dev/null } catch $e { out $e.exit }
    try { redir out>/dev/full run echo x | { out in.line } } catch $e { out $e.error }`;
    expect(await trial.script(script)).toEqual(printed("ENOSPC\nENOSPC\n1\n1\nENOSPC\n"));
  },
  ON_LINUX,
);

oneWay(
  "a failure keeps its status when it cannot be reported",
  async (trial) => {
    expect((await trial.shell('"$@" 2> /dev/full', 'fail "broken" 7')).status).toBe(7);
  },
  ON_LINUX,
);
