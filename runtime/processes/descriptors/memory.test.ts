// Streams take constant memory. Each script passes more bytes than it is allowed to hold.

import { expect } from "vitest";
import { FULL_ONLY, someOf } from "../../../testing/extent.ts";
import { oneWay } from "../../../testing/trial.ts";

const MAX_MEGABYTES = 150;
const LINES = 200_000;
const SOURCE = `yes (("x").repeat 999) | head -${LINES}`;
const SLOW_COUNT = "sh -c 'sleep 0.5; wc -l'";
const PEAK = "err js 'process.resourceUsage().maxRSS'";

function expectBounded({ stdout, stderr }: { stdout: string; stderr: string }) {
  expect(Number(stdout), stderr).toBe(LINES);
  expect(Number(stderr) / 1024).toBeLessThan(MAX_MEGABYTES);
}

for (const [what, code] of someOf(
  Object.entries({
    "a line loop": `$n = 0; for $l in run ${SOURCE} { $n += 1 }; out $n`,
    "a pipeline": `run ${SOURCE} | wc -l`,
    "a block that copies to a slow reader": `run ${SOURCE} | { out in } | sh -c 'sleep 0.5; grep -c x'`,
    "a block that loops for a slow reader": `run ${SOURCE} | { for $l in in { out $l } } | ${SLOW_COUNT}`,
    "a block that only writes": `run true | { for $i in Array.seq ${LINES} { out ("x").repeat 999 } } | ${SLOW_COUNT}`,
    "a block that writes between waits": `$line = ("x").repeat 999; $megabyte = ("$line\\n").repeat 1000
    run true | { for $i in Array.seq 200 { out.write $megabyte; sleep 0 } } | sh -c 'sleep 1; wc -l'`,
    "a quiet command's errors": `quiet run sh -c 'head -c 200000000 /dev/zero >&2'; out ${LINES}`,
  }),
)) {
  oneWay(`${what} takes constant memory`, async (trial) => expectBounded(await trial.script(`${code}\n${PEAK}`)));
}

oneWay(
  "a redirection, and a line loop over its file, take constant memory",
  async (trial) => {
    const script = `run ${SOURCE} > big; $f = open ./big; $n = 0; for $l in $f { $n += 1 }; out $n; ${PEAK}`;
    expectBounded(await trial.script(script));
  },
  FULL_ONLY,
);

oneWay(
  "handing the rest of the input to a child takes constant memory",
  async (trial) => {
    const line = `yes "$(printf %0999d 0)" | head -${LINES + 1} | "$@"`;
    expectBounded(await trial.shell(line, `in.line; run ${SLOW_COUNT}; ${PEAK}`));
  },
  FULL_ONLY,
);

oneWay(
  "writing to a slow pipe takes constant memory",
  async (trial) => {
    const script = `defer { ${PEAK} }; for $l in run ${SOURCE} { out $l }`;
    expectBounded(await trial.shell(`"$@" | ${SLOW_COUNT}`, script));
  },
  { ...FULL_ONLY, way: "run" },
);

oneWay("a child's output to a slow socket takes constant memory", async (trial) => {
  const running = await trial.start(`run ${SOURCE}; ${PEAK}`);
  let characters = 0;
  const output = running.child.stdout.removeAllListeners("data").pause();
  setTimeout(() => output.on("data", (text) => (characters += text.length)).resume(), 500);
  const { stderr } = await running.ended();
  expectBounded({ stdout: String(characters / 1000), stderr });
});
