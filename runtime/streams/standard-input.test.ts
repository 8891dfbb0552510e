// The script and its children share standard input.

import { expect } from "vitest";
import { bothWays, oneWay, printed, sequence } from "../../testing/trial.ts";

const TAKING_TURNS = `
  out in.line
  run sh -c 'read -r line; echo "$line"'
  run true
  out in.line
  for $l in in { out $l; if $l == "20000" { break } }
  run cat`;
const INPUT = sequence(1, 100_000);

/** Fails with EAGAIN if the descriptor does not block, as long as the input comes after the file `reading`. */
const READ = "touch reading; head -1";
const LATE_INPUT = "{ echo first; await reading; sleep 0.1; echo second; }";

for (const [kind, line] of Object.entries({ file: '"$@"', pipe: 'cat | "$@"' })) {
  bothWays(`children get exactly the rest of a ${kind}`, async (trial) => {
    const { stdout, stderr } = await trial.shell(line, TAKING_TURNS, { input: INPUT });
    expect([stdout === INPUT, stderr]).toEqual([true, ""]);
  });
}

bothWays("children get exactly the rest of a socket", async (trial) => {
  const running = await trial.start(TAKING_TURNS);
  running.child.stdin.end(INPUT);
  const { stdout, stderr } = await running.ended();
  expect([stdout === INPUT, stderr]).toEqual([true, ""]);
});

bothWays("lines that were typed ahead go to whoever reads next", async (trial) => {
  const script = `run await typed; out "1:", in.line; run sh -c 'test -t 0 && read -r l && echo "2:$l"'; out "3:", in.line`;
  const terminal = await trial.onTerminal(script);
  terminal.type("a\rb\rc\r");
  await terminal.waitFor("c\n");
  trial.write("typed", "");
  await terminal.waitFor("1:a\n2:b\n3:c\n");
  expect((await terminal.ended()).status).toBe(0);
});

oneWay("a script that does not read leaves its input to the next program", async (trial) => {
  expect(await trial.shell('echo rest | { "$@"; cat; }', "run true; out (run echo a)")).toEqual(printed("a\nrest\n"));
});

oneWay("a read that was called off takes nothing from the next child", async (trial) => {
  const script = `$j = async { in.line }; $j.kill; $j.wait; run sh -c 'touch reading; head -1'`;
  expect(await trial.shell('{ await reading; echo line; } | "$@"', script)).toEqual(printed("line\n"));
});

bothWays("a pipe still blocks for a child", async (trial) => {
  const script = `out in.line; run sh -c '${READ}'`;
  expect(await trial.shell(`${LATE_INPUT} | "$@"`, script)).toEqual(printed("first\nsecond\n"));
});

for (const [ending, code] of Object.entries({ ends: "", "is killed": "run sh -c 'kill -KILL $PPID'" })) {
  oneWay(`a pipe still blocks after the script ${ending}`, async (trial) => {
    const { stdout } = await trial.shell(`${LATE_INPUT} | { "$@"; ${READ}; }`, `out in.line; ${code}`);
    expect(stdout).toBe("first\nsecond\n");
  });
}

oneWay("a terminal still blocks after the script", async (trial) => {
  const terminal = await trial.onTerminal(await trial.inShell(`"$@"; echo next; head -1 | tr a-z A-Z`, "in.line"));
  terminal.typeLine("first");
  await terminal.waitFor("next\n");
  terminal.typeLine("second");
  await terminal.waitFor("SECOND\n");
  expect((await terminal.ended()).status).toBe(0);
});

oneWay("input that stays open holds up neither a command nor the end", async (trial) => {
  const running = await trial.start('out in.line; run true; out "end"');
  running.child.stdin.write("first\nunread\n");
  expect(await running.ended()).toEqual(printed("first\nend\n"));
});

oneWay("closed standard streams read as empty", async (trial) => {
  expect(await trial.shell('"$@" <&- 2>&-', 'err "x"; out type in.line; run cat')).toEqual(printed("None\n"));
});
