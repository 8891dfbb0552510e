// Where there is no /proc, pipes are named pipes and descendants are found with ps.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { ROOT } from "../../testing/sandbox.ts";
import { bothWays, oneWay, printed } from "../../testing/trial.ts";

const env = { NODE_OPTIONS: `--import=${pathToFileURL(join(ROOT, "testing/without-proc.js"))}` };

oneWay("named pipes join stages, feed and capture, and leave nothing behind", async (trial) => {
  const script = `
    run yes | head -1
    out (run seq 50000 | { for $l in in { out $l } } | tail -1)
    redir in<Stream("fed\\n") run cat
    out in.line; run cat
    out (run true | sh -c 'test -p /dev/stdin && test -p /dev/stdout').exit`;
  const running = await trial.start(script, env);
  running.child.stdin.end("a\nb\n");
  expect(await running.ended()).toEqual(printed("y\n50000\nfed\na\nb\n0\n"));
  expect(trial.temporaryFiles()).toEqual([]);
});

oneWay("a temporary folder that is missing is named as the cause", async (trial) => {
  const { status, stderr } = await trial.script("run true | true", { env: { ...env, TMPDIR: trial.path("missing") } });
  expect(stderr).toContain(`cannot make a pipe in ${trial.path("missing")}: no such file or directory`);
  expect(status).toBe(1);
});

oneWay("a signal ends the descendants that ps lists", async (trial) => {
  const running = await trial.start("defer { out (run echo cleaned) }; run sh -c 'stay & stay & wait' | stay", env);
  await trial.programsReady(3);
  running.kill("SIGTERM");
  expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stdout: "cleaned\n", stderr: "" });
  expect([trial.survivors(), trial.temporaryFiles()]).toEqual([[], []]);
});

bothWays("neither bash nor ps nor anything else need be on PATH", async (trial) => {
  const script = "out (run /bin/echo a | /bin/cat); out (timeout 0.1 run /bin/sleep 100).exit";
  expect(await trial.script(script, { env: { PATH: trial.path("nothing") } })).toEqual(printed("a\n124\n"));
});

oneWay("named pipes and ps need no PATH either", async (trial) => {
  const script = "out (run /bin/echo a | /bin/cat); out (timeout 0.1 run /bin/sleep 100).exit";
  expect(await trial.script(script, { env: { ...env, PATH: trial.path("nothing") } })).toEqual(printed("a\n124\n"));
});
