// Starting `deli` and compiled scripts as programs, through their first lines.

import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { expect } from "vitest";
import { bothWays, printed, type Trial } from "../../../testing/trial.ts";

const SHELLS = [["sh"], ["bash", "--posix"], ["dash"], ["busybox", "sh"]].filter(
  ([program, ...args]) => spawnSync(program, [...args, "-c", "true"]).status === 0,
);

/** The words that start the script without naming Node. */
async function directly(trial: Trial, script: string): Promise<string[]> {
  trial.env.PATH = `${dirname(process.execPath)}:${trial.env.PATH}`;
  return (await trial.command(script)).slice(1);
}

bothWays("Node's own flags reach the script", async (trial) => {
  const args = ["--env-file", "x", "--env-file=y", "--env-file-if-exists=z", "--version", "-e", "--", "", "a b"];
  const words = await directly(trial, "out $@.json");
  for (const shell of [[], ...SHELLS]) {
    const { stdout, stderr } = await trial.run([...shell, ...words, ...args]);
    expect([JSON.parse(stdout), stderr]).toEqual([args.filter((arg) => arg !== "--"), ""]);
  }
});

bothWays("variables that a shell would drop reach the script's children", async (trial) => {
  const env = {
    "a.b": "1",
    "INPUT_DRY-RUN": "two\nlines=x\n",
    "BASH_FUNC_f%%": `() { '"$(touch x)" é\n}`,
    IFS: ":",
    PPID: "7",
  };
  const words = await directly(trial, `run node -p 'JSON.stringify(process.env)'`);
  for (const shell of process.platform === "linux" ? [[], ...SHELLS] : []) {
    const seen = JSON.parse((await trial.run([...shell, ...words], { env })).stdout);
    expect(seen).toMatchObject(env);
    expect(Object.keys(seen).filter((name) => name.startsWith("DELI"))).toEqual([]);
  }
  expect(trial.exists("x")).toBe(false);
});

bothWays("they need nothing in PATH but Node", async (trial) => {
  const words = await directly(trial, 'out "hi"');
  expect(await trial.run(words, { env: { PATH: dirname(process.execPath) } })).toEqual(printed("hi\n"));
});

bothWays("a closed standard output is an error, and /dev/null is none", async (trial) => {
  const words = await directly(trial, 'out "hi"');
  for (const shell of [[], ...SHELLS]) {
    const closed = await trial.run(["sh", "-c", '"$@" >&-', "sh", ...shell, ...words]);
    expect([closed.status, closed.stderr]).toEqual([1, expect.stringContaining("cannot write to standard output")]);
  }
  expect(await trial.run(["sh", "-c", '"$@" > /dev/null; "$@" 1<> /dev/null', "sh", ...words])).toEqual(printed(""));
});
