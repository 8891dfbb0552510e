// Losing the reader is a normal way to end.

import { expect } from "vitest";
import { bothWays, oneWay, printed } from "../../testing/trial.ts";

const CLEAN_UP = 'Path.temp; defer { out "unheard"; Path.append ./cleaned "once" }';
const WRITERS = {
  "the script": 'while true { out "y" }',
  "a child": "run yes",
  "a child's child": "run sh -c 'yes; exit $?'",
  "a block in a pipeline": "run yes | { for $l in in { out $l } }",
  "a line loop": "for $l in run yes { out $l }",
  "a command job": "async run yes; sleep 100",
  "a block job": 'async { while true { out "y" } }; sleep 100',
  "a loop that catches errors": 'while true { try { out "y" } catch { } }',
};

for (const [writer, code] of Object.entries(WRITERS)) {
  const ways = writer === "the script" ? bothWays : oneWay;

  ways(`\`| head -1\` ends ${writer} silently, after clean-up`, async (trial) => {
    const ended = await trial.shell('{ "$@"; echo $? > status; } | head -1', `${CLEAN_UP}\n${code}`);
    expect(ended).toEqual(printed("y\n"));
    expect([trial.read("status"), trial.read("cleaned"), trial.temporaryFiles()]).toEqual(["141\n", "once", []]);
  });
}

for (const writer of ["the script", "a child"] as const) {
  oneWay(`closing a socket ends ${writer} silently, after clean-up`, async (trial) => {
    const running = await trial.start(`${CLEAN_UP}\n${WRITERS[writer]}`);
    await running.stdout.waitFor("y\n");
    running.child.stdout.destroy();
    expect(await running.ended()).toMatchObject({ status: 141, stderr: "" });
    expect(trial.read("cleaned")).toBe("once");
  });
}

oneWay("a closed socket for errors stops only the commands that write to it", async (trial) => {
  const script = "for $i in Array.seq 2 { out (run yes >&2).exit; run echo next }";
  const running = await trial.start(script);
  running.child.stderr.destroy();
  expect(await running.ended()).toEqual(printed("141\nnext\n".repeat(2)));
});

oneWay("a reader that leaves during the last write gives status 141", async (trial) => {
  const script = 'defer { Path.write ./cleaned "" }; out ("y\\n").repeat 500000';
  const ended = await trial.shell('{ "$@"; echo $? > status; } | { read -r line; sleep 0.2; }', script);
  expect([ended, trial.read("status"), trial.exists("cleaned")]).toEqual([printed(""), "141\n", true]);
});

oneWay("a status of 141 can be caught like any other", async (trial) => {
  const script = "try { run sh -c 'exit 141' } catch $e { out $e.exit }";
  expect(await trial.shell('"$@" | cat', script)).toEqual(printed("141\n"));
});

bothWays("`yes | head -1` is silent and succeeds", async (trial) => {
  const script = `
    run yes | head -1
    out (run yes | cat | head -1)
    run yes | { out in.line }
    run true | { while true { out "y" } } | head -1
    for $l in run yes { out $l; break }`;
  expect(await trial.script(script)).toEqual(printed("y\n".repeat(5)));
  expect(await (await trial.start(script)).ended()).toEqual(printed("y\n".repeat(5)));
});
